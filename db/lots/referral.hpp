// When the counts are not the whole story, an engineer decides the lot.
#pragma once

#include <vector>

#include "db/lots/unit.hpp"

namespace db {

/// A class that the counts do not reject, although its failures would.
struct Referral {
    specs::Severity severity = specs::Severity::major;
    bool had_rejected = false;  ///< failures that were taken back had rejected it; otherwise they lie beyond its sample
    Text text;
};

/// The class's units, by Unit::earliest_position, up to the one with which their failures reject the lot. They are
/// held against the class's own plan within its sample, and beyond it against the plan of the larger sample. Empty when
/// they never do.
std::vector<const Unit*> rejecting_units(const Lot& lot, const std::vector<Unit>& units, specs::Severity severity);

std::vector<Referral> referrals_of(const Lot& lot, const std::vector<Unit>& units, const specs::LotTally& tally);

/// "S1, S2 and S5", or the first few "and 12 more".
Text serials_text(const std::vector<const Unit*>& units);

}  // namespace db
