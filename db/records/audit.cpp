#include "db/records/audit.hpp"

#include <map>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"

namespace db {

void log_act(Database& database, const AuditEntry& entry) {
    append(database.connection(), "audit_log",
           {{"id", new_id()},
            {"who", entry.who},
            {"act", entry.act},
            {"subject", entry.subject},
            {"detail", entry.detail},
            {"station", database.station()},
            {"recorded_at", now()}});
}

std::vector<AuditEntry> audit_log(Database& database, int limit) {
    std::vector<AuditEntry> entries;
    for (Query row(database.connection(), "SELECT * FROM audit_log ORDER BY seq DESC LIMIT ?", {limit}); row.next();) {
        entries.push_back({row.text("who"), row.text("act"), row.text("subject"), row.text("detail"),
                           row.text("station"), row.time("recorded_at")});
    }
    return entries;
}

void add_account(Database& database, const Account& account) {
    append(database.connection(), "accounts",
           {{"id", new_id()},
            {"name", account.name},
            {"name_key", name_key(account.name)},
            {"password_hash", null_if_empty(account.password_hash)},
            {"changed_by", account.changed_by},
            {"version",
             database.connection().integer("SELECT coalesce(max(version), 0) + 1 FROM accounts WHERE name_key = ?",
                                           {name_key(account.name)})},
            {"recorded_at", now()}});
}

std::vector<Account> accounts(Database& database) {
    // Every station must find the same row the latest. Those without a version were never shared.
    std::map<std::string, Account> by_name;
    for (Query row(database.connection(),
                   "SELECT * FROM accounts WHERE id NOT IN left_out ORDER BY version, iif(version IS NULL, seq, 0), "
                   "recorded_at, id");
         row.next();) {
        by_name[row.text("name_key")] = {row.text("name"), row.text("password_hash"), row.text("changed_by"),
                                         row.time("recorded_at")};
    }
    std::vector<Account> latest;
    for (auto& [key, account] : by_name) {
        latest.push_back(std::move(account));
    }
    return latest;
}

bool has_joined_a_plant(Database& database) {
    return database.connection().integer("SELECT joined OR EXISTS (SELECT 1 FROM sync_marks) FROM identity") != 0;
}

}  // namespace db
