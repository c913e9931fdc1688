#include "station/access/engineer.hpp"

#include <fmt/core.h>

#include <optional>

#include "db/names.hpp"
#include "db/records/audit.hpp"
#include "db/sync/sync.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/access/accounts.hpp"

namespace station {
namespace {

std::string engineers_name(std::string_view typed) {
    return db::required_name(typed, tr("The engineer's name"));
}

}  // namespace

Engineer::Engineer(std::string name, std::string password_hash)
    : name_(std::move(name)), password_hash_(std::move(password_hash)) {}

Engineer Engineer::sign_in(db::Database& database, std::string_view name, std::string_view password) {
    const std::optional<db::Account> account = active_account(database, engineers_name(name));
    if (account && is_password_of(*account, password)) {
        return {account->name, account->password_hash};
    }
    // An unknown name stays out of the log: it is often the password, typed into the wrong field.
    db::log_act(database, {account ? account->name : "", "sign_in_refused", "",
                           account ? tr("wrong password") : tr("no such engineer")});
    throw specs::Error(tr(
        "The engineer's name or password is wrong. Nothing was changed, and the attempt is logged. If the password is "
        "lost, another engineer can set a new one, or the computer's administrator with `sudo lcdqc engineer reset`."));
}

Engineer Engineer::create_first(db::Database& database, std::string_view name, std::string_view password) {
    require_own_engineers(database);
    return create(database, name, password);
}

Engineer Engineer::create_first_of_plant(db::Database& database, const db::ServerOptions& server, std::string_view name,
                                         std::string_view password) {
    if (!db::owns_server(server)) {
        throw specs::Error(
            tr("Only the owner of the server's schema can make the plant's first engineer. Connect as that user."));
    }
    return create(database, name, password);
}

Engineer Engineer::create(db::Database& database, std::string_view name, std::string_view password) {
    Engineer first(engineers_name(name), hashed_password(password));
    db::Transaction transaction(database);
    if (!engineer_names(database).empty()) {
        throw specs::Error(tr("This station already has an engineer, who can add others."));
    }
    db::add_account(database, {first.name_, first.password_hash_, first.name_});
    first.log(database, "add_engineer", first.name_, tr("the first account"));
    transaction.commit();
    return first;
}

void Engineer::log(db::Database& database, std::string_view act, const db::Remark& subject,
                   const db::Remark& detail) const {
    const std::optional<db::Account> account = active_account(database, name_);
    if (!account || account->password_hash != password_hash_) {
        throw specs::Error(tr("The account of {} has changed since the password was given. Sign in again.", name_));
    }
    db::log_act(database, {name_, std::string(act), subject.words, detail.words});
}

void require_own_engineers(db::Database& database) {
    if (db::has_joined_a_plant(database) && engineer_names(database).empty()) {
        throw specs::Error(tr(
            "This station has joined a plant, so its engineers are the plant's, and it has received none. Sync again. "
            "If the plant has none yet, the server's owner makes the first: `lcdqc engineer add NAME --server "
            "ADDRESS`."));
    }
}

std::vector<std::string> engineer_names(db::Database& database) {
    std::vector<std::string> names;
    for (const db::Account& account : db::accounts(database)) {
        if (!account.password_hash.empty()) {
            names.push_back(account.name);
        }
    }
    return names;
}

void add_engineer(db::Database& database, const Engineer& by, std::string_view name, std::string_view password) {
    const db::Account account{engineers_name(name), hashed_password(password), by.name()};
    db::Transaction transaction(database);
    if (active_account(database, account.name)) {
        throw specs::Error(tr("There is already an engineer {}.", specs::in_quotes(account.name)));
    }
    by.log(database, "add_engineer", account.name, "");
    db::add_account(database, account);
    transaction.commit();
}

void change_password(db::Database& database, const Engineer& by, std::string_view name, std::string_view password) {
    const std::string hash = hashed_password(password);
    db::Transaction transaction(database);
    const db::Account account = existing_account(database, name);
    by.log(database, "change_password", account.name, "");
    db::add_account(database, {account.name, hash, by.name()});
    transaction.commit();
}

void retire_engineer(db::Database& database, const Engineer& by, std::string_view name) {
    db::Transaction transaction(database);
    const db::Account account = existing_account(database, name);
    if (engineer_names(database).size() == 1) {
        throw specs::Error(tr("{} is the last engineer. Add another first.", account.name));
    }
    by.log(database, "retire_engineer", account.name, "");
    db::add_account(database, {account.name, "", by.name()});
    transaction.commit();
}

db::Document save_document(db::Database& database, const Engineer& by, db::Document document) {
    db::Transaction transaction(database);
    document.author = by.name();
    document = db::add_document(database, std::move(document));
    by.log(database, fmt::format("save_{}", name_of(document.kind)),
           document.subject.empty() ? document.station : document.subject,
           document.simulated ? tr("(simulated) {}", document.reason) : document.reason);
    transaction.commit();
    return document;
}

}  // namespace station
