#include "station/cli/commands.hpp"

namespace station::cli {

std::vector<Command> all_commands() {
    // In the order that --help lists them.
    const std::vector<std::vector<Command>> groups{
        // Testing
        demo_commands(),
        testing_commands(),

        // The operator station
        gui_commands(),

        // Parts and sampling
        spec_commands(),
        judging_commands(),

        // Lots and records
        lot_commands(),
        unit_commands(),
        switching_commands(),
        results_commands(),
        database_commands(),
        engineer_commands(),

        // Reports
        report_commands(),

        // The bench
        doctor_commands(),

        // Calibration
        calibration_commands(),

        // The program itself
        manual_commands(),
    };
    std::vector<Command> commands;
    for (const auto& group : groups) {
        commands.insert(commands.end(), group.begin(), group.end());
    }
    return commands;
}

}  // namespace station::cli
