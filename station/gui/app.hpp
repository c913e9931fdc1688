#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "station/gui/window/window.hpp"
#include "station/settings.hpp"

namespace station::gui {

struct StationOptions {
    std::filesystem::path database;
    Settings settings;
    bool simulated = false;
    std::string operator_name;                ///< asked for when empty
    std::optional<specs::Language> language;  ///< to start in; otherwise the operator's, or the settings'
    WindowOptions window;
    std::function<bool()> interrupted;  ///< true ends the program at once, with the power off
};

/// Runs the operator's station until its window is closed. Throws specs::Error when there can be no window.
void run_station(const StationOptions& options);

}  // namespace station::gui
