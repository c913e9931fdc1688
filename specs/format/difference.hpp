#pragma once

#include <string>
#include <vector>

#include "specs/part.hpp"

namespace specs {

struct Difference {
    std::string what;    ///< "Table Point defect, row 3"
    std::string before;  ///< empty when it was added
    std::string after;   ///< empty when it was removed
    bool operator==(const Difference&) const = default;
};

/// Empty only when the parts are equal.
std::vector<Difference> differences(const Part& before, const Part& after);

}  // namespace specs
