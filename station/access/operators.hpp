// What the station remembers of each operator. Names match in any letter case and width.
#pragma once

#include <optional>
#include <string>

#include "db/database.hpp"
#include "specs/language/language.hpp"

namespace station {

/// The language that this operator last chose at this station, if any.
std::optional<specs::Language> language_of(db::Database& database, const std::string& operator_name);

/// An empty name stands for the station while no one is signed in.
void set_language(db::Database& database, const std::string& operator_name, specs::Language language);

}  // namespace station
