#include "station/cli/commands.hpp"

#include <algorithm>
#include <iterator>

namespace station::cli {

std::vector<Command> all_commands() {
    std::vector<Command> commands;
    // In the order that --help lists them.
    for (const auto group :
         {demo_commands,     testing_commands,  eye_commands,     gui_commands,     spec_commands,
          judging_commands,  lot_commands,      unit_commands,    change_commands,  switching_commands,
          supplier_commands, delivery_commands, results_commands, recheck_commands, database_commands,
          sync_commands,     engineer_commands, report_commands,  doctor_commands,  calibration_commands,
          study_commands,    known_commands,    manual_commands}) {
        std::ranges::move(group(), std::back_inserter(commands));
    }
    return commands;
}

}  // namespace station::cli
