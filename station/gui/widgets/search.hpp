#pragma once

#include <string>
#include <vector>

#include "station/gui/widgets/controls.hpp"

namespace station::gui {

/// Whether each word of the query is in one of the texts, in English or as shown, in any letter case and width.
bool matches(const std::vector<Text>& texts, const std::string& query);

/// A text_field() that also gets what is typed into no other field, so it needs no click. A scan replaces the query;
/// returns whether one just did.
bool search_field(const Name& name, std::string& query, const FieldStyle& style);

/// Edits a query with the keys that no field is taking: characters, Backspace, and Esc to clear it.
void type_into(std::string& query);

}  // namespace station::gui
