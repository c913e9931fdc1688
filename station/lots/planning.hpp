// Which plan a lot gets, and whether it may be a resubmission. Opening and correcting a lot share these.
#pragma once

#include "db/lots/lot.hpp"

namespace station {

/// Sets the standard and each class's strictness from the supplier's history, and the plan from those. Throws
/// specs::Error when sampling is discontinued.
void plan_by_history(db::Database& database, db::Lot& lot, const specs::Sampling& sampling);

/// Sets the plan for the lot's quantity, by the standard and the strictness that it has.
void plan_for_quantity(db::Lot& lot, specs::Sampling sampling);

/// Throws specs::Error unless `lot` can be what came back of `earlier`: the same goods, no more of them, and once.
void require_resubmission(db::Database& database, const db::Lot& earlier, const db::Lot& lot);

/// The first submission and each later one that was not cancelled, oldest first.
std::vector<db::Lot> submissions_of(db::Database& database, const db::Lot& any);

}  // namespace station
