// A lot as rows of its ledgers, and back. This is the stored format.
#pragma once

#include "db/lots/lot.hpp"
#include "db/sqlite/query.hpp"

namespace db {

/// The columns that `lots` and `lot_corrections` share: what can be corrected, with the plan that follows from it.
Row details_row(const Lot& lot);
void read_lot_details(const Query& row, Lot& lot);

/// Those of `lot_closures`, `lot_rulings` and `lot_standings`.
Row tally_row(const specs::LotTally& tally);
specs::LotTally read_tally(const Query& row);

/// Those of `lot_closures` and `lot_rulings`.
Row closure_row(const Closure& closure);
Closure read_closure(const Query& row);

/// Those of `lot_corrections` and `lot_rulings`.
Row change_row(const LotChange& change);
LotChange read_change(const Query& row);

Row joined_rows(Row first, const Row& second);

}  // namespace db
