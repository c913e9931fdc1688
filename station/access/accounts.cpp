#include "station/access/accounts.hpp"

#include <sodium.h>

#include <array>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "specs/support/strings.hpp"
#include "station/access/engineer.hpp"

namespace station {
namespace {

constexpr std::size_t longest_password = 1024;

}  // namespace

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
                              specs::list_and(verbatim(engineer_names(database)))));
    }
    return std::move(*account);
}

// Argon2id at libsodium's interactive cost, 64 MB, which a Raspberry Pi can spare. Spaces at the ends do not count,
// since no one can see them in a hidden field or a file.
std::string hashed_password(std::string_view typed) {
    const std::string password = specs::trim(typed);
    if (specs::character_count(password) < shortest_password || password.size() > longest_password) {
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

bool is_password_of(const db::Account& account, std::string_view typed) {
    const std::string password = specs::trim(typed);
    db::start_sodium();
    return !password.empty() && password.size() <= longest_password &&
           crypto_pwhash_str_verify(account.password_hash.c_str(), password.data(), password.size()) == 0;
}

}  // namespace station
