// Sharing records with the plant's server. Rows never change and have ids of their own, so a sync only adds to each
// side what it lacks, and may be cut off or repeated at any point.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "db/sync/server.hpp"

namespace db {

/// Rows that were new to the other side, by ledger. Wordings are part of their records, and are not counted.
struct SyncReport {
    std::map<std::string, std::int64_t> sent;
    std::map<std::string, std::int64_t> received;
    std::vector<std::string> engineers_left_out;  ///< this station's own, which gave way to the plant's when it joined
};

/// Told after each batch that the server has committed.
using SyncProgress = std::function<void(const SyncReport& so_far)>;

enum class Fetch {
    shared,      ///< what every bench needs: specs, engineers, suppliers, lots and their decisions, switching acts
    everything,  ///< also every unit with its evidence, for the quality office
};

/// Sends all that this station has recorded. It holds the station's write lock only to store what it has already
/// fetched, never while it waits for the server.
SyncReport synchronise(Database& database, const ServerOptions& options, const SyncProgress& progress = {},
                       Fetch what = Fetch::shared);

/// Fills a new database with what the stations of these names have sent, as its own, or else leaves it empty.
SyncReport restore_station(Database& database, const ServerOptions& options, const std::vector<std::string>& names);

/// Whether that address gives the rights of the schema's owner.
bool owns_server(const ServerOptions& options);

}  // namespace db
