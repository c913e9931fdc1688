// Where a lot stands. It is worked out from the records each time, so screen, report and restart all agree.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/lots/lot.hpp"
#include "db/lots/outcome.hpp"
#include "db/records/revisions.hpp"

namespace db {

struct Unit {
    std::string serial;
    int position = 0;                    ///< in the sample, from 1, by its first judged test; 0 while untested
    std::vector<ResultSummary> results;  ///< oldest first, errors included
    Outcome outcome;

    const ResultSummary& standing() const { return results[outcome.standing]; }
};

struct LotStatus {
    Lot lot;
    Spec spec;
    std::vector<Unit> units;  ///< by position, then the untested; empty for a remote lot

    /// A unit that still owes something is not `inspected`, but a failure is among the `defectives` at once.
    /// `tally.decision` is reject as soon as the lot is lost.
    specs::LotTally tally;
    int units_tested = 0;      ///< with a judged test, those beyond the sample too
    int first_pass_units = 0;  ///< of those
    int units_owing = 0;       ///< in the sample, and waiting for a review or operator checks
    int units_to_test = 0;     ///< of the sample, with no judged test yet

    const Unit* unit(std::string_view serial) const;  ///< null when it has no result in this lot
};

LotStatus lot_status(Database& database, const Lot& lot);
LotStatus lot_status(Database& database, std::string_view name_or_id);

/// What the units come to now. For a closed lot, `tally` is the one recorded at closing, and this must agree.
specs::LotTally recount(const LotStatus& status);

/// "31 of 50 units done, with 2 major defectives (Ac 1, Re 2) and ...".
std::string describe_counts(const LotStatus& status);

/// The same after the decision: "Rejected: 31 of 50 units done, ...".
std::string describe(const LotStatus& status);

}  // namespace db
