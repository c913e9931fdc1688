// Tells presses of the pedal and closings of the lid from the bouncing of their switches.
#pragma once

#include <algorithm>
#include <chrono>
#include <optional>

namespace station::gui {

class PedalSwitch {
public:
    static constexpr std::chrono::milliseconds between_readings{20};

    /// True for the reading that begins a press. A pedal that is held, or is down from the start, gives no more.
    bool begins_press(bool down) {
        const bool begins = down && readings_up_ == readings_until_released;
        readings_up_ = down ? 0 : std::min(readings_up_ + 1, readings_until_released);
        return begins;
    }

private:
    static constexpr int readings_until_released = 5;

    int readings_up_ = 0;
};

class LidSwitch {
public:
    /// True for the reading that finds the lid closed, after it was open for long enough to change the module.
    bool ends_change_of_module(bool closed, std::chrono::steady_clock::time_point now) {
        if (!closed) {
            open_since_ = open_since_.value_or(now);
            return false;
        }
        const bool changed = open_since_ && now - *open_since_ >= quickest_change;
        open_since_.reset();
        return changed;
    }

private:
    static constexpr std::chrono::seconds quickest_change{1};

    std::optional<std::chrono::steady_clock::time_point> open_since_;
};

}  // namespace station::gui
