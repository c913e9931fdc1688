// What a part's serials look like, as a mask such as "SN####-@*": # is a digit, @ a letter, ? any one character and *
// any run of them. A backslash makes the next character stand for itself, and | separates alternatives.
#pragma once

#include <string_view>

#include "specs/part.hpp"

namespace specs {

/// Letter case and the width of characters do not matter. True when the part has no pattern.
bool fits_serial_pattern(const Part& part, std::string_view serial);

/// Throws Error on a mask that cannot be what was meant, such as one with an empty alternative.
void check_serial_pattern(std::string_view pattern);

}  // namespace specs
