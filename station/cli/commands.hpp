// The table of commands. Each function is defined in the source file of its name.
#pragma once

#include <vector>

#include "station/cli/command.hpp"

namespace station::cli {

std::vector<Command> all_commands();

// Testing
std::vector<Command> demo_commands();
std::vector<Command> testing_commands();

// The operator station
std::vector<Command> gui_commands();

// Parts and sampling
std::vector<Command> spec_commands();
std::vector<Command> judging_commands();

// Lots and records
std::vector<Command> lot_commands();
std::vector<Command> unit_commands();
std::vector<Command> switching_commands();
std::vector<Command> results_commands();
std::vector<Command> database_commands();
std::vector<Command> engineer_commands();

// Reports
std::vector<Command> report_commands();

// The bench
std::vector<Command> doctor_commands();

// Calibration
std::vector<Command> calibration_commands();

// The program itself
std::vector<Command> manual_commands();

}  // namespace station::cli
