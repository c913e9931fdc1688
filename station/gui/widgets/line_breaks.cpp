#include "station/gui/widgets/line_breaks.hpp"

#include <glib.h>

namespace station::gui {
namespace {

gunichar first_of(std::string_view words) {
    return g_utf8_get_char_validated(words.data(), std::ssize(words));
}

bool may_start_line(gunichar character) {
    const GUnicodeBreakType type = g_unichar_break_type(character);
    return type != G_UNICODE_BREAK_CLOSE_PUNCTUATION && type != G_UNICODE_BREAK_CLOSE_PARANTHESIS &&
           type != G_UNICODE_BREAK_EXCLAMATION && type != G_UNICODE_BREAK_NON_STARTER &&
           type != G_UNICODE_BREAK_INFIX_SEPARATOR && character != U'”';
}

bool may_end_line(gunichar character) {
    return g_unichar_break_type(character) != G_UNICODE_BREAK_OPEN_PUNCTUATION && character != U'“';
}

bool may_break_between(std::string_view before, std::string_view after) {
    if (after.starts_with(' ')) {
        // A size stays in one piece with its uncertainty and its unit.
        return !before.ends_with("±") && !after.starts_with(" ±") && !after.starts_with(" mm");
    }
    const char* const last = g_utf8_find_prev_char(before.data(), after.data());
    const gunichar left = last == nullptr ? ' ' : first_of({last, after.data()});
    const gunichar right = first_of(after);
    return g_unichar_validate(left) == TRUE && g_unichar_validate(right) == TRUE &&
           (g_unichar_iswide(left) == TRUE || g_unichar_iswide(right) == TRUE) && left != ' ' && may_end_line(left) &&
           may_start_line(right);
}

}  // namespace

std::size_t line_end_within(std::string_view paragraph, std::size_t room) {
    for (std::size_t end = room; end > 0 && end < paragraph.size(); --end) {
        if (may_break_between(paragraph.substr(0, end), paragraph.substr(end))) {
            return end;
        }
    }
    return room;
}

}  // namespace station::gui
