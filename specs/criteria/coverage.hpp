#pragma once

#include <string>
#include <vector>

#include "specs/part.hpp"

namespace specs {

struct CoverageNote {
    std::size_t row = 0;  ///< from 0; for a gap, the row above it in size
    Text message;
};

/// Gaps and overlaps between a table's rows, and rows that take nothing. Rows that only have upper bounds are a
/// ladder, in which each takes what the earlier ones leave, and not an overlap. Throws Error on a row that is wrong.
std::vector<CoverageNote> coverage_notes(const Part& part, const Table& table);

}  // namespace specs
