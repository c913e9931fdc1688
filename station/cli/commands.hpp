// The table of commands. Each function is defined in the file of its name in commands/.
#pragma once

#include <vector>

#include "station/cli/command.hpp"

namespace station::cli {

std::vector<Command> all_commands();

std::vector<Command> calibration_commands();
std::vector<Command> change_commands();
std::vector<Command> database_commands();
std::vector<Command> delivery_commands();
std::vector<Command> demo_commands();
std::vector<Command> doctor_commands();
std::vector<Command> engineer_commands();
std::vector<Command> eye_commands();
std::vector<Command> gui_commands();
std::vector<Command> judging_commands();
std::vector<Command> known_commands();
std::vector<Command> lot_commands();
std::vector<Command> manual_commands();
std::vector<Command> recheck_commands();
std::vector<Command> report_commands();
std::vector<Command> results_commands();
std::vector<Command> spec_commands();
std::vector<Command> study_commands();
std::vector<Command> supplier_commands();
std::vector<Command> switching_commands();
std::vector<Command> sync_commands();
std::vector<Command> testing_commands();
std::vector<Command> unit_commands();

}  // namespace station::cli
