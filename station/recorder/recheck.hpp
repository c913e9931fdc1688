// Kept frames through today's program, spec, calibration and approval sample. Nothing is recorded.
#pragma once

#include <vector>

#include "db/records/results.hpp"
#include "station/recorder/frame_store.hpp"

namespace station {

struct Recheck {
    db::ResultSummary recorded;
    db::ResultSummary today;  ///< its verdict, severity and reasons
    Text problem;             ///< why it could not be judged again

    bool changed() const {
        return problem.empty() && (today.verdict != recorded.verdict || today.severity != recorded.severity);
    }
};

/// The kept recordings of results that match, the oldest first.
std::vector<FrameStore::Entry> recordings_to_recheck(db::Database& database, const FrameStore& store,
                                                     const db::ResultFilter& filter);

/// The unit's earlier tests and the marks on the lens count as they did then. Throws nothing.
Recheck recheck(db::Database& database, const FrameStore::Entry& kept);

}  // namespace station
