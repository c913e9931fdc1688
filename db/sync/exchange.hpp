// What the two directions of a sync share.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "db/sqlite/query.hpp"
#include "db/sync/sync.hpp"

namespace db {

constexpr int batch_rows = 50;  // a cut loses little work, and a test never waits long for the station's write lock
constexpr std::int64_t seal_modulus = 1LL << 36;  // keeps the sum of a hundred million seals within 64 bits

/// How far one side's ledger has been copied. `proof` shows that the rows up to `seq` are still those that were copied:
/// after a restore from a backup it fails, and the ledger is gone through again.
struct Mark {
    std::int64_t seq = 0;
    std::int64_t proof = 0;
};

/// One sync in progress.
struct Exchange {
    Database& database;
    Server server;
    SyncReport report;
    bool has_additions = false;  ///< see prepare_additions()

    bool server_has(std::string_view ledger) const {
        return has_additions || (ledger != "wordings" && ledger != "check_pictures");
    }

    Connection& local() { return database.connection(); }

    std::vector<Row> local_rows(const std::string& sql, std::vector<Value> values = {}) {
        std::vector<Row> rows;
        for (Query query(local(), sql, std::move(values)); query.next();) {
            rows.push_back(query.row());
        }
        return rows;
    }
};

// In sending.cpp.
void send_all(Exchange& exchange, const SyncProgress& progress);
std::vector<std::string> lots_with_unsent_closures(Exchange& exchange);

// In fetching.cpp.
void fetch_all(Exchange& exchange, Fetch what);
void fetch_station(Exchange& exchange, const std::vector<std::string>& names);

/// In joining.cpp. Settles whether this station's own engineers become the plant's, before anything is fetched.
void join_plant(Exchange& exchange);

}  // namespace db
