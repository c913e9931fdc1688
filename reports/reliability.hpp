// The same serials before and after a stress: no new defect may show, and the current must stay within bounds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/records/result.hpp"
#include "db/records/revisions.hpp"

namespace reports {

struct ReliabilityRequest {
    std::string part;
    std::string test;                  ///< the stress, as ResultSummary::condition; empty for all
    std::vector<std::string> serials;  ///< empty for all
    std::optional<bool> simulated;     ///< when absent: real tests, or simulated ones if there are no others
};

struct CurrentChange {
    specs::Quantity quantity = specs::Quantity::logic_current;
    double before = 0;
    double after = 0;
    bool within = true;
};

struct UnitComparison {
    std::string serial;
    std::string test;
    std::optional<db::Result> before;
    std::optional<db::Result> after;
    std::vector<std::size_t> new_findings;  ///< of `after`: they count, and are new or have grown
    std::vector<CurrentChange> currents;
    specs::Verdict verdict = specs::Verdict::review;  ///< review while the comparison is incomplete
    std::vector<Text> reasons;
};

/// Either test may be missing.
UnitComparison compare_tests(const specs::Part& part, std::optional<db::Result> before,
                             std::optional<db::Result> after);

struct Reliability {
    db::Spec spec;
    bool simulated = false;
    std::vector<UnitComparison> units;  ///< by test, then by serial
    specs::Verdict verdict = specs::Verdict::review;
};

Reliability reliability(db::Database& database, const ReliabilityRequest& request);

/// The verdict in a sentence.
Text describe(const Reliability& report);

}  // namespace reports
