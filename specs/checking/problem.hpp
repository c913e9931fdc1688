#pragma once

#include <string>
#include <vector>

#include "specs/language/text.hpp"

namespace specs {

/// A mistake in a spec, or something that may be one.
struct Problem {
    bool error = true;  ///< otherwise a warning, which does not keep the part from use
    std::string key;    ///< "geometry.dot", "table[2].rows[1].when"; positions count from 1
    Text message;
    std::string file;  ///< empty when the part did not come from a file
    int line = 0;
    bool operator==(const Problem&) const = default;
};

/// "x.toml:12: geometry.dot: the dot is wider than its pitch".
Text describe(const Problem& problem);

bool has_errors(const std::vector<Problem>& problems);

/// The first few errors, a line each.
Text describe_errors(const std::vector<Problem>& problems);

}  // namespace specs
