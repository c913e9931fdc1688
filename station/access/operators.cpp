#include "station/access/operators.hpp"

#include "db/names.hpp"
#include "db/records/preferences.hpp"

namespace station {

std::optional<specs::Language> language_of(db::Database& database, const std::string& operator_name) {
    return db::stored_language(database, db::clean_name(operator_name, tr("The operator's name")));
}

void set_language(db::Database& database, const std::string& operator_name, specs::Language language) {
    // Choosing the same again must not wait for a writer.
    if (language_of(database, operator_name) != language) {
        db::store_language(database, db::clean_name(operator_name, tr("The operator's name")), language);
    }
}

}  // namespace station
