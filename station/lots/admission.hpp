// Which tests a lot takes. Whatever it takes counts in it, so the rest is refused before anything is judged.
#pragma once

#include "db/lots/lot.hpp"
#include "db/records/result.hpp"

namespace station {

/// Throws specs::Error for a test by the wrong method, of a known sample, or of one unit more than the lot has.
void admit_to_lot(db::Database& database, const db::Lot& lot, const db::ResultSummary& test);

/// Throws specs::Error when these files' frames are another unit's in any lot, or came from the simulator.
void require_own_frames(db::Database& database, const db::Result& test);

}  // namespace station
