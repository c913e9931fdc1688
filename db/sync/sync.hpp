// Sharing records with the plant's server. Rows never change and have ids of their own, so a sync only adds to each
// side what it lacks, and may be cut off or repeated at any point.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "db/database.hpp"
#include "db/sync/server.hpp"

namespace db {

/// Rows that were new to the other side, by ledger.
struct SyncReport {
    std::map<std::string, std::int64_t> sent;
    std::map<std::string, std::int64_t> received;
};

/// Told after each batch that the server has committed.
using SyncProgress = std::function<void(const SyncReport& so_far)>;

/// Sends all but the engineers' accounts; fetches spec revisions, closed lots and switching acts. It holds the
/// station's write lock only to store what it has already fetched, never while it waits for the server.
SyncReport synchronise(Database& database, const ServerOptions& options, const SyncProgress& progress = {});

}  // namespace db
