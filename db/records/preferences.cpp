#include "db/records/preferences.hpp"

#include <algorithm>

#include "db/names.hpp"
#include "db/sqlite/query.hpp"

namespace db {

std::optional<specs::Language> stored_language(Database& database, std::string_view operator_name) {
    Query row(database.connection(), "SELECT language FROM operator_languages WHERE name_key = ?",
              {name_key(operator_name)});
    const std::string name = row.next() ? row.text("language") : "";
    const auto* const found =
        std::ranges::find(specs::all_languages, name, [](specs::Language language) { return name_of(language); });
    return found == specs::all_languages.end() ? std::nullopt : std::optional(*found);
}

void store_language(Database& database, std::string_view operator_name, specs::Language language) {
    database.connection().run("INSERT OR REPLACE INTO operator_languages VALUES (?, ?)",
                              {name_key(operator_name), name_of(language)});
}

}  // namespace db
