// Finding accounts and hashing their passwords. Only station/access/ uses these.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "db/records/audit.hpp"

namespace station {

std::optional<db::Account> active_account(db::Database& database, std::string_view name);

/// Throws specs::Error, listing the engineers, when there is none of that name.
db::Account existing_account(db::Database& database, std::string_view name);

/// Throws specs::Error for one that is too short or too long.
std::string hashed_password(std::string_view typed);

bool is_password_of(const db::Account& account, std::string_view typed);

}  // namespace station
