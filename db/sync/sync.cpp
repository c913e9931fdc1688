#include "db/sync/sync.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/lots/history.hpp"
#include "db/sync/exchange.hpp"
#include "db/sync/server_schema.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

void require_known(Server& server, const std::vector<std::string>& names) {
    std::vector<std::string> known;
    for (const Row& row :
         server.run("SELECT station FROM lcdqc.sync_marks UNION SELECT station FROM lcdqc.results ORDER BY station")) {
        known.push_back(std::get<std::string>(value_in(row, "station").held));
    }
    for (const std::string& name : names) {
        if (std::ranges::count(known, name) == 0) {
            throw specs::Error(tr("The server has no records of a station {}. It knows {}.", specs::in_quotes(name),
                                  known.empty() ? tr("none") : specs::list_and(verbatim(known))));
        }
    }
}

}  // namespace

SyncReport synchronise(Database& database, const ServerOptions& options, const SyncProgress& progress, Fetch what) {
    Exchange exchange{database, Server(options)};
    prepare_server(exchange.server);
    exchange.has_additions = prepare_additions(exchange.server);
    join_plant(exchange);
    fetch_all(exchange, what);
    publish_standings(database);
    send_all(exchange, progress);
    return exchange.report;
}

SyncReport restore_station(Database& database, const ServerOptions& options, const std::vector<std::string>& names) {
    Exchange exchange{database, Server(options)};
    prepare_server(exchange.server);
    exchange.has_additions = prepare_additions(exchange.server);
    require_known(exchange.server, names);
    Transaction whole(database);
    if (database.connection().integer("SELECT EXISTS (SELECT 1 FROM lots) OR EXISTS (SELECT 1 FROM results)") != 0) {
        throw specs::Error(tr(
            "{} already has lots or results. Restore into a new file: move this one away, or give another with --db.",
            database.path().string()));
    }
    join_plant(exchange);
    fetch_station(exchange, names);
    whole.commit();
    return exchange.report;
}

bool owns_server(const ServerOptions& options) {
    Server server(options);
    return owns_schema(server);
}

}  // namespace db
