#pragma once

#include <chrono>
#include <string>

#include "station/gui/dialogs/dialogs.hpp"

namespace station::gui {

/// Notices a scan that no field took, says so, and keeps a slow scanner's Enter from working a button.
class StrayScan {
public:
    void before_drawing(Dialogs& dialogs);
    void after_drawing(Dialogs& dialogs);

private:
    void refuse(Dialogs& dialogs, const std::string& scan);

    std::string text_;  ///< typed into nothing
    std::chrono::steady_clock::time_point last_typed_;
};

}  // namespace station::gui
