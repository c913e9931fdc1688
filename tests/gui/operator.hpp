// What an operator does again and again, and a look at the records that result.
#pragma once

#include <string>

#include "db/database.hpp"
#include "tests/gui/station_window.hpp"

namespace tests {

/// The shipped part with the smallest glass, and so the quickest to simulate.
inline const std::string small_part_number = "FB16109-GCNN";

/// From the Test page's first screen, to READY.
void open_lot(StationWindow& window, const std::string& name, int quantity, const std::string& part = small_part_number,
              const std::string& first_word = "READY");
void test_without_lot(StationWindow& window, const std::string& part = small_part_number);

/// Gives the simulator's next modules the defect with this label, or none.
void plant(StationWindow& window, const std::string& label = "");

/// One scan and one key.
void pass_unit(StationWindow& window, const std::string& serial);

/// Makes an xdg-open that moves its file to ~/viewed.pdf the only program on the PATH, and returns its place.
std::filesystem::path give_viewer(Program& program);

std::filesystem::path database_file_of(const Program& program);

}  // namespace tests
