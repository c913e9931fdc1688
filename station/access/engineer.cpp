#include "station/access/engineer.hpp"

#include <fmt/core.h>
#include <sodium.h>

#include <algorithm>
#include <array>
#include <optional>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/records/audit.hpp"
#include "db/sync/sync.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace station {
namespace {

constexpr std::size_t longest_password = 1024;

std::string engineers_name(std::string_view typed) {
    return db::required_name(typed, "The engineer's name");
}

std::optional<db::Account> active_account(db::Database& database, std::string_view name) {
    for (db::Account& account : db::accounts(database)) {
        if (!account.password_hash.empty() && db::name_key(account.name) == db::name_key(name)) {
            return std::move(account);
        }
    }
    return std::nullopt;
}

db::Account existing_account(db::Database& database, std::string_view name) {
    std::optional<db::Account> account = active_account(database, name);
    if (!account) {
        throw specs::Error(tr("There is no engineer {}. The engineers are {}.", specs::in_quotes(name),
                              specs::join_words(engineer_names(database))));
    }
    return std::move(*account);
}

/// Argon2id at libsodium's interactive cost, 64 MB, which a Raspberry Pi can spare. Spaces at the ends do not count,
/// since no one can see them in a hidden field or a file.
std::string hashed(std::string_view typed) {
    const std::string password = specs::trim(typed);
    const auto characters = std::ranges::count_if(password, [](unsigned char c) { return (c & 0xc0) != 0x80; });
    if (static_cast<std::size_t>(characters) < shortest_password || password.size() > longest_password) {
        throw specs::Error(
            tr("A password needs at least {} characters, and at most {} bytes.", shortest_password, longest_password));
    }
    db::start_sodium();
    std::array<char, crypto_pwhash_STRBYTES> hash{};
    if (crypto_pwhash_str(hash.data(), password.data(), password.size(), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                          crypto_pwhash_MEMLIMIT_INTERACTIVE) != 0) {
        throw specs::Error(tr("There is too little free memory to set a password. Close other programs."));
    }
    return hash.data();
}

bool matches(const db::Account& account, std::string_view typed) {
    const std::string password = specs::trim(typed);
    db::start_sodium();
    return !password.empty() && password.size() <= longest_password &&
           crypto_pwhash_str_verify(account.password_hash.c_str(), password.data(), password.size()) == 0;
}

}  // namespace

Engineer::Engineer(std::string name, std::string password_hash)
    : name_(std::move(name)), password_hash_(std::move(password_hash)) {}

Engineer Engineer::sign_in(db::Database& database, std::string_view name, std::string_view password) {
    const std::optional<db::Account> account = active_account(database, engineers_name(name));
    if (account && matches(*account, password)) {
        return {account->name, account->password_hash};
    }
    // An unknown name stays out of the log: it is often the password, typed into the wrong field.
    db::log_act(database,
                {account ? account->name : "", "sign_in_refused", "", account ? "wrong password" : "no such engineer"});
    throw specs::Error(tr("The engineer's name or password is wrong. Nothing was changed, and the attempt is logged."));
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
    Engineer first(engineers_name(name), hashed(password));
    db::Transaction transaction(database);
    if (!engineer_names(database).empty()) {
        throw specs::Error(tr("This station already has an engineer, who can add others."));
    }
    db::add_account(database, {first.name_, first.password_hash_, first.name_});
    first.log(database, "add_engineer", first.name_, "the first account");
    transaction.commit();
    return first;
}

void Engineer::log(db::Database& database, std::string_view act, std::string_view subject,
                   std::string_view detail) const {
    const std::optional<db::Account> account = active_account(database, name_);
    if (!account || account->password_hash != password_hash_) {
        throw specs::Error(tr("The account of {} has changed since the password was given. Sign in again.", name_));
    }
    db::log_act(database, {name_, std::string(act), std::string(subject), std::string(detail)});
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
    const db::Account account{engineers_name(name), hashed(password), by.name()};
    db::Transaction transaction(database);
    if (active_account(database, account.name)) {
        throw specs::Error(tr("There is already an engineer {}.", specs::in_quotes(account.name)));
    }
    by.log(database, "add_engineer", account.name, "");
    db::add_account(database, account);
    transaction.commit();
}

void change_password(db::Database& database, const Engineer& by, std::string_view name, std::string_view password) {
    const std::string hash = hashed(password);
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
           fmt::format("{}{}", document.simulated ? "(simulated) " : "", document.reason));
    transaction.commit();
    return document;
}

}  // namespace station
