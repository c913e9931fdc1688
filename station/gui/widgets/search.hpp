#pragma once

#include <string>

#include "specs/language/text.hpp"

namespace station::gui {

/// Whether the words hold every word of the query, in English or as shown, in any letter case and width.
bool matches(const Text& words, const std::string& query);

/// Edits a query with the keys that no field is taking: characters, Backspace, and Esc to clear it.
void type_into(std::string& query);

}  // namespace station::gui
