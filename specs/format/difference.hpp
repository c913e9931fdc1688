#pragma once

#include <vector>

#include "specs/part.hpp"

namespace specs {

struct Difference {
    Text what;    ///< "Table Point defect, row 3"
    Text before;  ///< empty when it was added
    Text after;   ///< empty when it was removed
    bool operator==(const Difference&) const = default;
};

/// Empty only when the parts are equal.
std::vector<Difference> differences(const Part& before, const Part& after);

}  // namespace specs
