#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "specs/part.hpp"

namespace station {

/// Operator checks as they are answered in words. A check is named in any letter case.
struct TypedAnswers {
    std::vector<std::string> ok;
    std::vector<std::string> not_ok;
    std::vector<std::string> flaws;  ///< "Glass chip: X=1.2 Y=0,4 mm"; a check may have several
    std::string note;                ///< goes with each answer but OK
};

using Assignments = std::vector<std::pair<std::string, std::string>>;

/// The symbols and values of "X=1.2, Y = 0,4 mm"; nothing when the text has another form.
std::optional<Assignments> split_assignments(std::string typed);

/// One answer for each check named. Throws specs::Error for an unknown check or size, or a check answered two ways.
std::vector<specs::OperatorAnswer> parse_answers(const specs::Part& part, const TypedAnswers& typed);

}  // namespace station
