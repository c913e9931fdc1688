// The lots of a supplier, of a part, or of both.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/lots/history.hpp"
#include "db/records/revisions.hpp"

namespace reports {

struct HistoryRequest {
    std::string supplier;  ///< empty for all
    std::string part;      ///< empty for all
    std::optional<db::Time> from;
    std::optional<db::Time> before;
    std::optional<bool> simulated;  ///< when absent: real lots, or simulated ones if there are no others
};

/// One supplier's deliveries of one part.
struct SourceHistory {
    db::Source source;
    specs::Sampling sampling;   ///< of the newest lot's revision
    std::vector<db::Lot> lots;  ///< those of the period, open ones too, oldest first
    db::History switching;      ///< as it stands today, whatever the period
};

struct SupplyHistory {
    HistoryRequest request;
    bool simulated = false;
    std::vector<SourceHistory> sources;  ///< by supplier, then by part
};

SupplyHistory supply_history(db::Database& database, const HistoryRequest& request);

}  // namespace reports
