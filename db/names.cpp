#include "db/names.hpp"

#include <glib.h>

#include <algorithm>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

std::string checked(std::string_view typed, const Text& what, std::size_t longest, bool many_lines) {
    if (specs::character_count(typed) > longest) {
        throw specs::Error(tr("{} is longer than {} characters. Shorten it.", what, longest));
    }
    if (!specs::is_utf8(typed)) {
        throw specs::Error(tr("{} is not UTF-8 text. Set the terminal or the scanner to UTF-8.", what));
    }
    std::string text = specs::trim(typed);
    const auto is_control = [many_lines](unsigned char c) {
        return (c < ' ' || c == 0x7f) && c != '\t' && !(many_lines && (c == '\n' || c == '\r'));
    };
    if (std::ranges::any_of(text, is_control)) {
        throw specs::Error(tr("{} holds a line break or another control character. Type it again.", what));
    }
    return text;
}

std::string required(std::string text, const Text& what) {
    if (text.empty()) {
        throw specs::Error(tr("{} is missing.", what));
    }
    return text;
}

std::string single_spaced(std::string text) {
    std::ranges::replace(text, '\t', ' ');
    text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }), text.end());
    return text;
}

/// Of the Latin-1, Greek and Cyrillic capitals. Keys are stored, so this cannot be left to a locale that may change.
unsigned lower_letter(unsigned c) {
    if ((c >= 0xc0 && c <= 0xde && c != 0xd7) || (c >= 0x391 && c <= 0x3ab) || (c >= 0x410 && c <= 0x42f)) {
        return c + 0x20;
    }
    return c >= 0x400 && c <= 0x40f ? c + 0x50 : c;
}

}  // namespace

std::string clean_name(std::string_view typed, const Text& what) {
    return single_spaced(checked(typed, what, longest_name, false));
}

std::string clean_code(std::string_view typed, const Text& what) {
    // Barcodes part their fields with the separators FS, GS, RS and US, and end with EOT.
    std::string text(typed);
    std::ranges::replace_if(
        text, [](char c) { return (c >= 0x1c && c <= 0x1f) || c == 0x04; }, ' ');
    return single_spaced(specs::plain_text(checked(text, what, longest_name, false)));
}

std::string clean_remark(std::string_view typed, const Text& what) {
    return checked(typed, what, longest_remark, true);
}

std::string required_name(std::string_view typed, const Text& what) {
    return required(clean_name(typed, what), what);
}

std::string required_code(std::string_view typed, const Text& what) {
    return required(clean_code(typed, what), what);
}

std::string required_remark(std::string_view typed, const Text& what) {
    return required(clean_remark(typed, what), what);
}

Text clean_reason(const Remark& reason, const Text& what) {
    std::string clean = clean_remark(reason.words.english(), what);
    return reason.words.code() == nullptr || clean.empty() ? Text(std::move(clean))
                                                           : Text(std::move(clean), *reason.words.code());
}

Text required_reason(const Remark& reason, const Text& what) {
    required_remark(reason.words.english(), what);
    return clean_reason(reason, what);
}

Text label_of_who(const std::string& who) {
    return who == the_station.id ? Text(the_station) : Text(who);
}

std::string name_key(std::string_view name) {
    std::string key = single_spaced(specs::lower_case(specs::plain_text(name)));
    // These letters take two bytes in either case, so each is replaced where it stands.
    for (char* at = key.data(); *at != 0; at = g_utf8_find_next_char(at, nullptr)) {
        if (const gunichar letter = g_utf8_get_char_validated(at, -1); lower_letter(letter) != letter) {
            g_unichar_to_utf8(lower_letter(letter), at);
        }
    }
    return key;
}

std::vector<std::string> words_of_name(std::string_view name) {
    const std::string key = name_key(name);
    std::vector<std::string> words(1);
    for (const char* at = key.c_str(); *at != 0; at = g_utf8_find_next_char(at, nullptr)) {
        const gunichar letter = g_utf8_get_char_validated(at, -1);
        if (g_unichar_ispunct(letter) == 0 && g_unichar_isspace(letter) == 0 &&
            g_unichar_type(letter) != G_UNICODE_FORMAT) {
            words.back().append(at, static_cast<const char*>(g_utf8_find_next_char(at, nullptr)));
        } else {
            words.emplace_back();
        }
    }
    std::erase(words, "");
    return words;
}

std::string supplier_key(std::string_view name) {
    std::string key;
    for (const std::string& word : words_of_name(name)) {
        key += word;
    }
    return key.empty() ? name_key(name) : key;
}

}  // namespace db
