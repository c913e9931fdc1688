#pragma once

#include "db/sync/sync.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/postgres.hpp"

namespace tests {

/// Two benches and their server.
struct Plant {
    db::SyncReport sync(Workshop& station, const db::SyncProgress& progress = {}) const {
        return db::synchronise(station.database, server, progress);
    }

    void sync_both() {
        sync(one);
        sync(two);
        sync(one);
    }

    std::vector<db::Row> ask(const std::string& sql) const { return db::Server(server).run(sql); }
    std::int64_t number(const std::string& sql) const {
        return db::integer_in(ask("SELECT (" + sql + ") AS n").at(0), "n");
    }
    std::int64_t rows(const std::string& from) const { return number("SELECT count(*) FROM lcdqc." + from); }

    static void record_full_results(Workshop& station, int count) {
        db::Transaction transaction(station.database);
        for (int unit = 0; unit < count; ++unit) {
            db::Result result = full_result(station.spec, "");
            db::record(station.database, result);
        }
        transaction.commit();
    }

    Postgres& postgres = Postgres::shared();
    db::ServerOptions server{postgres.new_database()};
    Workshop one{"bench 1"};
    Workshop two{"bench 2"};
};

}  // namespace tests
