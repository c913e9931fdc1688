// Where a lot stands. It is worked out from the records each time, so screen, report and restart all agree.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "db/lots/referral.hpp"
#include "db/records/revisions.hpp"

namespace db {

struct LotStatus {
    Lot lot;
    Spec spec;
    std::vector<Unit> units;  ///< by position, then the untested and the void

    /// A unit that still owes something is not `inspected`, but a failure is among the `defectives` at once.
    /// `tally.decision` is reject as soon as the lot is lost, and is not accept while there is a referral.
    specs::LotTally tally;
    int units_tested = 0;             ///< with a judged test, those beyond the sample too
    int first_pass_units = 0;         ///< of those
    int units_owing = 0;              ///< in the sample, and waiting for a review or operator checks
    int units_to_test = 0;            ///< of the sample, with no judged test yet
    std::vector<Referral> referrals;  ///< of an open lot
    std::string like_rejected;        ///< an earlier lot with its order number and date code, which was rejected

    const Unit* unit(std::string_view serial) const;  ///< null when it has no result in this lot
    std::vector<const Unit*> units_where(const std::function<bool(const Unit&)>& holds) const;
    std::vector<const Unit*> failed_units() const;

    /// Only an engineer may close it.
    bool is_referred() const { return !referrals.empty() && tally.decision != specs::LotDecision::reject; }

    /// No further test is needed: the plan has decided, or an engineer can.
    bool can_be_decided() const {
        return tally.decision != specs::LotDecision::undecided || (is_referred() && tally.remaining == 0);
    }
};

LotStatus lot_status(Database& database, const Lot& lot);
LotStatus lot_status(Database& database, std::string_view name_or_id);

/// What a closed lot's units would come to if it were open.
LotStatus status_if_open(Database& database, Lot lot);

/// When the failure came that rejected the lot, or else when its sample was last tested or answered.
Time time_of_decision(const LotStatus& status);

/// The tally of an open lot in which the classes of these referrals, and so the lot, have been decided that way.
specs::LotTally with_referrals_decided(specs::LotTally tally, const std::vector<Referral>& referrals,
                                       specs::LotDecision decision);

/// The plan's counts, without referrals. For a closed lot, `tally` is the one recorded at closing, and this must agree.
specs::LotTally recount(const LotStatus& status);

/// "31 of 50 units done, with 2 major defectives (Ac 1, Re 2) and ...".
Text describe_counts(const LotStatus& status);

/// The same after the decision: "Rejected: 31 of 50 units done, ...".
Text describe(const LotStatus& status);

}  // namespace db
