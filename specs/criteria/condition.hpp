// The `when` of a row: comparisons joined by "and" and "or", as in "L <= 3 and W <= 0.03 or 0.1 < d <= dot/2".
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "specs/criteria/criteria.hpp"

namespace specs {

/// A number, or a multiple of a size.
struct Term {
    double factor = 1;
    std::string symbol;  ///< empty for a number
};

/// `lesser` is below `greater`; every other relation is made of this one.
struct Comparison {
    Term lesser;
    Term greater;
    bool or_equal = false;
};

/// Holds when every comparison of any one alternative does.
struct Condition {
    std::vector<std::vector<Comparison>> alternatives;
};

/// `symbols` are the sizes that it may name, in any letter case. Throws Error.
Condition parse_condition(std::string_view typed, const std::vector<std::string>& symbols);

/// Compares after rounding to 0.000001. `sizes` must have each symbol that the condition names.
bool holds(const Condition& condition, const OperatorAnswer::Sizes& sizes);

/// What the rows of a check may name: its sizes, and d when L and W are among them.
std::vector<std::string> symbols_of(const OperatorCheck& check);

}  // namespace specs
