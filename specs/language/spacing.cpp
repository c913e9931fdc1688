#include "specs/language/spacing.hpp"

#include <glib.h>

#include <string_view>

namespace specs {
namespace {

enum class Script { latin, chinese, chinese_sign, other };

Script script_of(std::string_view text) {
    const gunichar first = text.empty() ? 0 : g_utf8_get_char_validated(text.data(), std::ssize(text));
    if (g_unichar_validate(first) == FALSE) {
        return Script::other;
    }
    if (g_unichar_iswide(first) == TRUE) {
        return g_unichar_isalpha(first) == TRUE ? Script::chinese : Script::chinese_sign;
    }
    return g_unichar_isalnum(first) == TRUE || first == '%' ? Script::latin : Script::other;
}

Script script_at_end(std::string_view text) {
    const char* const end = text.data() + text.size();
    const char* const last = text.empty() ? nullptr : g_utf8_find_prev_char(text.data(), end);
    return last == nullptr ? Script::other : script_of({last, end});
}

bool is_wide(Script script) {
    return script == Script::chinese || script == Script::chinese_sign;
}

}  // namespace

std::string join_chinese(const std::vector<std::string>& pieces) {
    std::string all;
    for (std::string_view piece : pieces) {
        const bool space_before = all.ends_with(' ');
        const bool space_after = piece.starts_with(' ');
        const Script left = script_at_end(std::string_view(all).substr(0, all.size() - (space_before ? 1 : 0)));
        const Script right = script_of(piece.substr(space_after ? 1 : 0));
        if (is_wide(left) && is_wide(right)) {
            all.resize(all.size() - (space_before ? 1 : 0));
            piece.remove_prefix(space_after ? 1 : 0);
        } else if (!space_before && !space_after &&
                   ((left == Script::latin && right == Script::chinese) ||
                    (left == Script::chinese && right == Script::latin))) {
            all += ' ';
        }
        all += piece;
    }
    return all;
}

}  // namespace specs
