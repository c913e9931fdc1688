// One line for a person, the same on screen and in the terminal.
#pragma once

#include <string>

#include "specs/finding.hpp"
#include "specs/measurement.hpp"

namespace station {

/// "black spot, d 0.230 ± 0.008 mm, x 12.41, y 7.90 mm", "open circuit, columns 64 to 127".
std::string describe(const specs::Finding& finding);

/// "logic current 1.02 ± 0.05 mA".
std::string describe(const specs::Measurement& measurement);

}  // namespace station
