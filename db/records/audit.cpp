#include "db/records/audit.hpp"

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
            {"recorded_at", now()}});
}

std::vector<Account> accounts(Database& database) {
    std::vector<Account> latest;
    for (Query row(database.connection(),
                   "SELECT * FROM accounts WHERE seq IN (SELECT max(seq) FROM accounts GROUP BY name_key) "
                   "ORDER BY name_key");
         row.next();) {
        latest.push_back(
            {row.text("name"), row.text("password_hash"), row.text("changed_by"), row.time("recorded_at")});
    }
    return latest;
}

}  // namespace db
