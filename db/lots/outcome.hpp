// What the tests of one unit come to, once retests, operator checks, reviews and overrides are weighed.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "db/records/result.hpp"

namespace db {

enum class UnitState {
    untested,     ///< nothing but station errors and aborted tests
    in_review,    ///< waits for the operator's decision or a retest
    checks_open,  ///< the station passed it; operator checks are unanswered
    passed,
    failed,
    voided,  ///< each of its tests is void, so there is no such unit
};

std::string_view name_of(UnitState state);  ///< as in JSON: "checks_open"
Text label_of(UnitState state);             ///< for a person: "operator checks open"

struct Outcome {
    UnitState state = UnitState::untested;
    std::optional<specs::Severity> severity;  ///< when failed: the worst class
    std::size_t standing = 0;                 ///< the index of the result that counts
    std::vector<specs::Reason> reasons;       ///< why it is not passed; `findings` index those of that result

    std::vector<specs::OperatorAnswer> answers;  ///< the one that stands for each check
    /// What the unit still owes. A minor failure can owe too, where the answer could make it a major one.
    std::vector<std::string> unanswered;
    bool needs_review = false;

    bool needs_retest_reason = false;  ///< a later test was better, but has no reason and so does not count
    bool overruled = false;
    bool first_pass = false;  ///< passed, without ever having failed for more than dirt

    /// Each class that it stands or has stood failed in. Only an engineer's override takes one out, or the station when
    /// it finds that the mark was dirt.
    std::set<specs::Severity> has_failed_as;
    bool cleared_by_wipe = false;  ///< the station saw the marks that had failed it go

    /// Nothing is owed, so the unit's place in the sample is filled.
    bool settled() const { return is_tested() && unanswered.empty() && !needs_review; }
    bool is_tested() const { return state != UnitState::untested && state != UnitState::voided; }

    /// An operator took a failure back: by a retest, by another answer or by voiding it.
    bool taken_back() const { return !has_failed_as.empty() && *has_failed_as.rbegin() > severity; }

    /// As lamps and exit statuses have it. There is none while operator checks are open.
    std::optional<specs::Verdict> verdict() const;
};

/// `results` are the tests of one unit, oldest first; one result alone gives its own outcome.
Outcome outcome_of(const specs::Part& part, const std::vector<ResultSummary>& results);

}  // namespace db
