// The language that the window speaks. Only the window's thread may use these.
#pragma once

#include <string>

#include "specs/language/text.hpp"

namespace station::gui {

specs::Language language();
void speak(specs::Language wanted);

/// The words in that language. The widgets do this themselves.
std::string shown(const Text& words);

}  // namespace station::gui
