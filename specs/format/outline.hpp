#pragma once

#include <string>
#include <vector>

#include "specs/part.hpp"

namespace specs {

/// One value of a part, in words.
struct Statement {
    Text what;   ///< unique in a valid part: "Dot size", "Table Point defect, row 3"
    Text value;  ///< "0.48 x 0.48 mm"
    bool assumed = false;
};

/// Everything that a part says but its translations, in the order of its file.
std::vector<Statement> outline(const Part& part);

/// One line for each value that no engineer has confirmed: "Dot size: 0.48 x 0.48 mm".
std::vector<Text> assumptions(const Part& part);

/// Those of assumptions() that these reasons rest on: the limits, rows and checks that they name. With `of_a_lot`, the
/// values that its plan came from too.
std::vector<Text> assumptions_behind(const Part& part, const std::vector<Reason>& reasons, bool of_a_lot = false);

}  // namespace specs
