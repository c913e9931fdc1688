#include "station/gui/widgets/search.hpp"

#include <glib.h>

#include <sstream>

#include "specs/support/strings.hpp"
#include "station/gui/window/keyboard.hpp"
#include "station/gui/window/language.hpp"

namespace station::gui {

bool matches(const std::vector<Text>& texts, const std::string& query) {
    if (query.empty()) {
        return true;
    }
    const Text all = specs::joined(texts, " ");
    const std::string searched = specs::lower_case(specs::plain_text(all.english() + " " + shown(all)));
    std::istringstream wanted(specs::lower_case(specs::plain_text(query)));
    for (std::string word; wanted >> word;) {
        if (searched.find(word) == std::string::npos) {
            return false;
        }
    }
    return true;
}

bool search_field(const Name& name, std::string& query, const FieldStyle& style) {
    const bool is_free = !last_focus() && !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId);
    if (is_free) {
        type_into(query);
    }
    text_field(name, query, style);
    const bool had_keys = !query.empty() && (is_free || ImGui::IsItemDeactivated());
    const std::optional<std::string> scanned = had_keys ? scan_ended() : std::nullopt;
    query = scanned.value_or(query);
    return scanned.has_value();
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
