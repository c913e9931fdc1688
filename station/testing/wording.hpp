// One line for a person, the same on screen and in the terminal.
#pragma once

#include <string_view>

#include "specs/finding.hpp"
#include "specs/language/text.hpp"
#include "specs/measurement.hpp"

namespace station {

/// "black spot, d 0.230 ± 0.008 mm, x 12.41, y 7.90 mm", "open circuit, columns 64 to 127".
Text describe(const specs::Finding& finding);

/// "logic current 1.02 ± 0.05 mA".
Text describe(const specs::Measurement& measurement);

/// In English, and for a pattern of the user's own, it is the name itself.
Text label_of_pattern(std::string_view name);

}  // namespace station
