// A retest after a wipe is matched to the unit's earlier tests: what went was dirt, and what stayed counts.
#pragma once

#include <optional>
#include <vector>

#include "db/database.hpp"
#include "db/records/result.hpp"

namespace station {

/// Whether a typed reason for a retest says that the glass was wiped. Such a reason excuses no more than a wipe does.
bool speaks_of_wiping(const Text& reason);

/// Whether the test ended in "wipe and test again", or the same for the lens.
bool asks_for_cleaning(const std::vector<specs::Reason>& reasons);

/// Whether anything that stands against the test could be dirt.
bool may_be_dirty(const db::Result& test);

/// The tests of one unit that came before another, without their pictures.
class UnitPast {
public:
    /// `test` may be recorded, or about to be. Outside a lot, the unit is the same serial within the last day.
    UnitPast(db::Database& database, const db::ResultSummary& test);

    /// Whether the last test asked for a wipe, or broke off after one. This test then counts as wiped.
    bool expects_wipe() const;

    /// The last one that was judged; null when there is none.
    const db::Result* last() const;

    /// Sets the sighting of each finding, and returns whether the glass has been seen before a wipe at all.
    bool recognise(std::vector<specs::Finding>& findings, bool wiped) const;

    /// The worst earlier failure that `now` no longer has, although no wipe can mend it.
    std::optional<specs::Reason> beyond_wiping(const specs::Part& part, const db::Result& now) const;

    /// The findings of the last test that a wipe could have taken away, unless a person has accepted them.
    std::vector<specs::Finding> marks_before_wipe() const;

private:
    std::vector<db::Result> tests_;  ///< the newest first
};

/// A mark that mattered in the last test, and what the wipe made of it.
struct WipedMark {
    std::size_t before = 0;            ///< its index there
    std::optional<std::size_t> after;  ///< absent when it went
};

std::vector<WipedMark> wiped_marks(const db::Result& before, const db::Result& after);

/// For a result that is `wiped`. If only dirt went, it replaces the earlier test and needs no reason. If a lasting
/// fault went too, "wiped" is no reason for that, and is removed. Returns what to tell the operator.
std::vector<Text> account_for_wipe(const specs::Part& part, const UnitPast& past, db::Result& result);

}  // namespace station
