#include "db/records/audit.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"

namespace db {

Text label_of_act(std::string_view act) {
    constexpr std::array labels{phrase_in("act", "add_engineer"),       phrase_in("act", "change_password"),
                                phrase_in("act", "reset_password"),     phrase_in("act", "retire_engineer"),
                                phrase_in("act", "sign_in_refused"),    phrase_in("act", "save_spec"),
                                phrase_in("act", "set_check_picture"),  phrase_in("act", "remove_check_picture"),
                                phrase_in("act", "save_calibration"),   phrase_in("act", "save_approval_sample"),
                                phrase_in("act", "save_known_samples"), phrase_in("act", "find_exposure"),
                                phrase_in("act", "change_settings"),    phrase_in("act", "override"),
                                phrase_in("act", "concession"),         phrase_in("act", "close_lot"),
                                phrase_in("act", "lot_correction"),     phrase_in("act", "lot_disposition"),
                                phrase_in("act", "lot_sort"),           phrase_in("act", "lot_settlement"),
                                phrase_in("act", "approve_reduced"),    phrase_in("act", "restore_normal"),
                                phrase_in("act", "corrective_action"),  phrase_in("act", "supplier_add"),
                                phrase_in("act", "supplier_merge"),     phrase_in("act", "supplier_split"),
                                phrase_in("act", "supplier_standard")};
    const auto* const found = std::ranges::find(labels, act, &Phrase::id);
    return found == labels.end() ? verbatim(act) : Text(*found);
}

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
        entries.push_back({row.text("who"), row.text("act"), row.words("subject"), row.words("detail"),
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

std::vector<Account> account_history(Database& database) {
    // The order must be the same at every station. Rows without a version are older, and were never shared.
    std::vector<Account> states;
    for (Query row(database.connection(),
                   "SELECT * FROM accounts WHERE id NOT IN left_out ORDER BY version, iif(version IS NULL, seq, 0), "
                   "recorded_at, id");
         row.next();) {
        states.push_back(
            {row.text("name"), row.text("password_hash"), row.text("changed_by"), row.time("recorded_at")});
    }
    return states;
}

std::vector<Account> accounts(Database& database) {
    std::map<std::string, Account> by_name;
    for (const Account& state : account_history(database)) {
        by_name[name_key(state.name)] = state;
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
