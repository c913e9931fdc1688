#pragma once

#include <string_view>
#include <vector>

#include "specs/part.hpp"

namespace specs {

/// The parts built into the program, ordered by number.
const std::vector<Part>& shipped_parts();

/// Letter case and spaces around the number do not matter. Throws Error, listing those there are.
const Part& shipped_part(std::string_view number);

}  // namespace specs
