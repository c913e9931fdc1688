// A module can fail at every size within the uncertainties although no one rule is sure to be broken: eight spots that
// each belong to a row of four or to a row of three. This looks for a way out.
#pragma once

#include <vector>

#include "specs/judging/rule_book.hpp"

namespace specs {

/// For one finding, the sets of rules that it may fall under; the first is for its measured size and its own kind.
using Possibilities = std::vector<RuleSet>;

/// Rules of which one is broken, wherever its findings fall.
struct JointBreach {
    RuleSet rules;
    std::vector<std::size_t> findings;
};

/// The joint breaches among `doubtful` rules, each of which holds for the findings that are sure to fall under it. A
/// search that grows too long gives up and reports nothing, which leaves the module to review.
std::vector<JointBreach> find_joint_breaches(const RuleBook& book, const RuleSet& doubtful,
                                             const std::vector<Finding>& findings,
                                             const std::vector<Possibilities>& possibilities);

}  // namespace specs
