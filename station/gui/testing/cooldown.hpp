#pragma once

#include <chrono>

#include "station/gui/window/window.hpp"

namespace station::gui {

/// Nobody changes, wipes or inspects a module in under a second, so a press that soon is a slip of the hand or foot.
class Cooldown {
public:
    void start() { ends_ = std::chrono::steady_clock::now() + std::chrono::seconds(1); }
    void end() { ends_ = {}; }

    /// Ask while drawing: the window is drawn again when the second is up.
    bool is_over() const {
        if (std::chrono::steady_clock::now() >= ends_) {
            return true;
        }
        wake_at(ends_);
        return false;
    }

private:
    std::chrono::steady_clock::time_point ends_;
};

}  // namespace station::gui
