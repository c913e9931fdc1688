// Who may do what. A function that needs an engineer takes an Engineer, and only a right password makes one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "db/names.hpp"
#include "db/records/documents.hpp"

namespace db {
struct ServerOptions;
}

namespace station {

constexpr std::size_t shortest_password = 8;

/// Proof that an engineer's password was given. Keep it no longer than the acts that it was given for.
class Engineer {
public:
    /// Takes about a tenth of a second. Throws specs::Error, and logs the attempt, when name or password is wrong.
    static Engineer sign_in(db::Database& database, std::string_view name, std::string_view password);

    /// Makes the first account. There is no default one. Throws once any exists, or the station has joined a plant.
    static Engineer create_first(db::Database& database, std::string_view name, std::string_view password);

    /// The same for a plant that has no engineer, just after a sync. Only the owner of its server may.
    static Engineer create_first_of_plant(db::Database& database, const db::ServerOptions& server,
                                          std::string_view name, std::string_view password);

    const std::string& name() const { return name_; }

    /// Logs an act, in the caller's transaction. Throws if the account has since been retired or its password changed.
    void log(db::Database& database, std::string_view act, const db::Remark& subject, const db::Remark& detail) const;

private:
    Engineer(std::string name, std::string password_hash);

    static Engineer create(db::Database& database, std::string_view name, std::string_view password);

    std::string name_;
    std::string password_hash_;
};

/// Throws specs::Error, saying what to do, where create_first() would be refused for the plant's sake.
void require_own_engineers(db::Database& database);

/// Empty until Engineer::create_first().
std::vector<std::string> engineer_names(db::Database& database);

void add_engineer(db::Database& database, const Engineer& by, std::string_view name, std::string_view password);

/// One's own, or that of a colleague who has forgotten it.
void change_password(db::Database& database, const Engineer& by, std::string_view name, std::string_view password);

/// The last engineer cannot be retired.
void retire_engineer(db::Database& database, const Engineer& by, std::string_view name);

/// Stores a calibration or an approval sample in the engineer's name, and logs it.
db::Document save_document(db::Database& database, const Engineer& by, db::Document document);

}  // namespace station
