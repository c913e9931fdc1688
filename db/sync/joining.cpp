// Whose engineers count. Anyone can make a new database with an engineer in it, so a station brings its own only
// where the plant has none and the server's owner syncs it, or when it had joined before engineers were shared.
#include <algorithm>

#include "db/names.hpp"
#include "db/records/audit.hpp"
#include "db/sync/exchange.hpp"
#include "db/sync/server_schema.hpp"

namespace db {

void join_plant(Exchange& exchange) {
    Connection& local = exchange.local();
    const std::vector<Row> of_plant = exchange.server.run("SELECT id, name_key FROM lcdqc.accounts");
    const auto is_here = [&](const Row& row) {
        return local.integer("SELECT 1 FROM accounts WHERE id = ? AND id NOT IN left_out", {value_in(row, "id")}) != 0;
    };
    const bool joined = local.integer("SELECT joined FROM identity") != 0;
    if (joined && (of_plant.empty() || accounts(exchange.database).empty() || std::ranges::any_of(of_plant, is_here))) {
        return;
    }
    const bool trusted =
        (of_plant.empty() && owns_schema(exchange.server)) ||
        !exchange.server.run("SELECT FROM lcdqc.founders WHERE file = $1", {exchange.database.file_id()}).empty();

    Transaction transaction(exchange.database);
    const std::vector<Account> own = accounts(exchange.database);
    local.run_script("UPDATE identity SET joined = 1; INSERT OR IGNORE INTO left_out SELECT id FROM accounts");
    if (!trusted && !own.empty()) {
        local.run(
            "INSERT OR IGNORE INTO left_out SELECT id FROM switching_acts UNION SELECT id FROM suppliers UNION SELECT "
            "id FROM check_pictures");
        // Going through them again takes back those that the plant does have.
        local.run("DELETE FROM sync_marks WHERE ledger IN ('switching_acts', 'suppliers', 'check_pictures')");
    }
    local.run("DELETE FROM sync_marks WHERE ledger = 'accounts'");
    for (const Account& account : own) {
        const auto has_the_name = [key = name_key(account.name)](const Row& row) {
            return std::get<std::string>(value_in(row, "name_key").held) == key;
        };
        if (account.password_hash.empty()) {
            continue;
        }
        if (trusted && std::ranges::none_of(of_plant, has_the_name)) {
            add_account(exchange.database, account);
        } else {
            exchange.report.engineers_left_out.push_back(account.name);
        }
    }
    transaction.commit();
}

}  // namespace db
