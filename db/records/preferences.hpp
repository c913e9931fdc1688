// What operators have chosen at this station. These are no records: they are overwritten, and not sent to the server.
#pragma once

#include <optional>
#include <string_view>

#include "db/database.hpp"
#include "specs/language/language.hpp"

namespace db {

/// Nothing, too, for a language that only a later release knows.
std::optional<specs::Language> stored_language(Database& database, std::string_view operator_name);

void store_language(Database& database, std::string_view operator_name, specs::Language language);

}  // namespace db
