#include <fmt/core.h>

#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/gui/app.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {
namespace {

gui::WindowOptions window_in(const Arguments& arguments) {
    constexpr int least_side = 600;
    constexpr int most_side = 16'384;
    gui::WindowOptions window{.full_screen = arguments.has("--full-screen")};
    if (arguments.has("--window")) {
        const std::string size = specs::lower_case(arguments.text("--window"));
        const std::size_t by = size.find('x');
        if (by == std::string::npos) {
            throw specs::Error(fmt::format("--window takes a size such as 1366x768, not {}.", specs::in_quotes(size)));
        }
        window.width = static_cast<int>(specs::parse_whole_number(size.substr(0, by), least_side, most_side));
        window.height = static_cast<int>(specs::parse_whole_number(size.substr(by + 1), least_side, most_side));
    }
    return window;
}

Answer run_gui(const Arguments& arguments) {
    // Opening the database here refuses a bad file in words, before there is a window.
    CommandBench station(arguments);
    gui::StationOptions options{.database = arguments.database(),
                                .settings = station.settings(),
                                .simulated = arguments.has("--sim"),
                                .operator_name = arguments.text("--operator"),
                                .window = window_in(arguments),
                                .interrupted = stop_signalled};
    if (arguments.has("--language")) {
        options.language = specs::parse_language(arguments.text("--language"));
    }
    if (options.simulated) {
        options.settings.transfer = vision::Transfer::by_depth;  // the settings' curve is the real camera's
    }
    catch_stop_signals();
    gui::run_station(options);
    return {};
}

}  // namespace

std::vector<Command> gui_commands() {
    return {{"gui", "Open the operator's station",
             with_settings_option(
                 {{"--sim", "", "Use the simulator in place of the fixture"},
                  {"--operator", "NAME", "Who is testing; otherwise the window asks"},
                  {"--language", "L", "en, zh-CN or zh-TW (default: the operator's last, or the settings')"},
                  {"--full-screen", "", "Cover the whole screen"},
                  {"--window", "SIZE", "The window's size, such as 1366x768 (default: the desktop's)"}}),
             run_gui}};
}

}  // namespace station::cli
