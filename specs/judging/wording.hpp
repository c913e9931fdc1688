// Reasons in words that a person can check against the picture and the datasheet.
#pragma once

#include <vector>

#include "specs/judging/escape.hpp"
#include "specs/judging/rule_book.hpp"

namespace specs {

/// "3 black spots of 0.15 to 0.20 mm; Point defect row 3 allows 2".
Text word_breach(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings);

/// For a rule that is broken at some of the sizes within the uncertainties.
Text word_doubt(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings);

Text word_joint_breach(const std::vector<Rule>& rules, const JointBreach& breach, const std::vector<Finding>& findings);

/// Of a rule about how defects lie, when they were found by eye and have no positions.
Text word_unplaced(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings);

}  // namespace specs
