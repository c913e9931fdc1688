#include "station/gui/widgets/search.hpp"

#include <glib.h>

#include <sstream>

#include "specs/support/strings.hpp"
#include "station/gui/window/keyboard.hpp"
#include "station/gui/window/language.hpp"

namespace station::gui {

bool matches(const Text& words, const std::string& query) {
    const std::string searched = specs::lower_case(specs::plain_text(words.english() + " " + shown(words)));
    std::istringstream wanted(specs::lower_case(specs::plain_text(query)));
    for (std::string word; wanted >> word;) {
        if (searched.find(word) == std::string::npos) {
            return false;
        }
    }
    return true;
}

void type_into(std::string& query) {
    query += query.empty() && is_only_space_typed() ? "" : typed();
    if (!query.empty() && pressed(Key::backspace)) {
        const char* const last = g_utf8_find_prev_char(query.data(), query.data() + query.size());
        query.resize(last == nullptr ? 0 : static_cast<std::size_t>(last - query.data()));
    }
    if (!query.empty() && pressed(Key::escape)) {
        query.clear();
    }
}

}  // namespace station::gui
