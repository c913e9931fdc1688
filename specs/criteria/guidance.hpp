// What the operator is shown beside a check by eye.
#pragma once

#include <optional>
#include <vector>

#include "specs/part.hpp"

namespace specs {

/// The short things that the module is held against: the check's own `criterion`, the viewing direction, the nominal
/// sizes, and the rows that judge a flaw, with the part's constants worked out. Empty when the instruction says all.
/// Throws Error on a row that check_part() would refuse.
std::vector<Text> criteria_of(const Part& part, const OperatorCheck& check);

/// The check's own `drawing`. Without that key, a check with the name and sizes of a shipped one has its drawing.
CheckDrawing drawing_of(const Part& part, const OperatorCheck& check);

/// The viewing direction as an hour from 1 to 12. Nothing when the spec does not name exactly one.
std::optional<int> viewing_hour(const Part& part);

}  // namespace specs
