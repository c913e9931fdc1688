#include "station/access/password_reset.hpp"

#include <fmt/core.h>

#include <map>

#include "db/names.hpp"
#include "db/records/audit.hpp"
#include "db/sync/sync.hpp"
#include "station/access/accounts.hpp"

namespace station {
namespace {

/// Starts the Account::changed_by of a reset: "root:alice@bench 1". Accounts reach every station, and the log does not.
constexpr std::string_view reset_mark = "root:";

}  // namespace

void require_administrator(const Administrator& by) {
    if (by.effective_uid != 0) {
        throw specs::Error(tr(
            "Only the computer's administrator can reset a password: run this with sudo. An engineer who knows their "
            "own password can set a colleague's with `lcdqc engineer password NAME`."));
    }
}

void require_resettable(db::Database& database, const Administrator& by, std::string_view name,
                        const db::ServerOptions* server) {
    require_administrator(by);
    if (db::has_joined_a_plant(database)) {
        if (server == nullptr || !db::owns_server(*server)) {
            throw specs::Error(tr(
                "This station has joined a plant, so the account is the whole plant's. Ask another engineer to set the "
                "password, or give --server with the login of the owner of the server's schema. Nothing was changed."));
        }
        // Otherwise a change that another station has made meanwhile could outrank the reset.
        db::synchronise(database, *server);
    } else if (server != nullptr) {
        throw specs::Error(tr("This station has not joined a plant. Leave --server out."));
    }
    if (db::accounts(database).empty()) {
        throw specs::Error(
            tr("The database {} has no engineer. Is it the station's? Give that with --db.", database.path().string()));
    }
    existing_account(database, name);
}

void reset_password(db::Database& database, const Administrator& by, std::string_view name, std::string_view password,
                    const db::ServerOptions* server) {
    require_resettable(database, by, name, server);
    const std::string login = db::required_name(by.login, verbatim("The administrator's login name"));
    const std::string hash = hashed_password(password);
    db::Transaction transaction(database);
    const db::Account account = existing_account(database, name);
    db::log_act(database, {login, "reset_password", account.name, tr("as the computer's administrator")});
    db::add_account(database, {account.name, hash, fmt::format("{}{}@{}", reset_mark, login, database.station())});
    transaction.commit();
    if (server == nullptr) {
        return;
    }
    try {
        db::synchronise(database, *server);
    } catch (const specs::Error& problem) {
        throw specs::Error(
            tr("The password is reset here, and reaches the plant with the next sync. {}", problem.text()));
    }
    if (existing_account(database, name).password_hash != hash) {
        throw specs::Error(tr("Another station changed that password at the same moment, and its change holds."));
    }
}

std::vector<Text> password_reset_notes(db::Database& database) {
    std::map<std::string, db::Account> latest;
    for (const db::Account& state : db::account_history(database)) {
        if (state.password_hash.empty()) {
            latest.erase(db::name_key(state.name));
        } else if (state.changed_by.starts_with(reset_mark)) {
            latest[db::name_key(state.name)] = state;
        }
    }
    std::vector<Text> notes;
    notes.reserve(latest.size());
    for (const auto& [key, reset] : latest) {
        notes.push_back(tr("The password of {} was reset by the administrator {} on {}.", reset.name,
                           reset.changed_by.substr(reset_mark.size()), db::local_minute_text(reset.time)));
    }
    return notes;
}

}  // namespace station
