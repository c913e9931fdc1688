#include "specs/support/strings.hpp"

#include <glib.h>

#include <algorithm>
#include <array>

namespace specs {
namespace {

constexpr char32_t not_a_character = 0xFFFFFFFF;

struct Character {
    char32_t code;
    std::size_t bytes;
};

Character first_character(std::string_view text) {
    if (const auto lead = static_cast<unsigned char>(text.front()); lead < 0x80) {
        return {lead, 1};  // GLib would refuse a zero byte
    }
    const gunichar code = g_utf8_get_char_validated(text.data(), std::ssize(text));
    if (g_unichar_validate(code) == FALSE) {
        return {not_a_character, 1};
    }
    return {code, static_cast<std::size_t>(g_unichar_to_utf8(code, nullptr))};
}

template <typename Visit>
void for_each_character(std::string_view text, Visit visit) {
    while (!text.empty()) {
        const Character character = first_character(text);
        visit(character.code, text.substr(0, character.bytes));
        text.remove_prefix(character.bytes);
    }
}

bool is_invisible(char32_t code) {
    return (code >= 0x200B && code <= 0x200F) || code == 0x2060 || code == 0xFEFF;
}

bool is_space(char32_t code) {
    return code == '\v' || g_unichar_isspace(code) != FALSE;
}

/// Unicode's own compatibility forms are too many: they would also turn "Ⅱ" into "II" and "①" into "1".
std::string_view ascii_for(char32_t code) {
    constexpr std::array<std::pair<std::u32string_view, std::string_view>, 15> look_alikes{{{U"≤≦⩽", "<="},
                                                                                            {U"≥≧⩾", ">="},
                                                                                            {U"﹤", "<"},
                                                                                            {U"﹥", ">"},
                                                                                            {U"−‐‑‒–—", "-"},
                                                                                            {U"×✕", "*"},
                                                                                            {U"÷⁄", "/"},
                                                                                            {U"。", "."},
                                                                                            {U"、", ","},
                                                                                            {U"µμ", "u"},
                                                                                            {U"²", "2"},
                                                                                            {U"㎜", "mm"},
                                                                                            {U"㎟", "mm2"},
                                                                                            {U"㎛", "um"},
                                                                                            {U"‘’", "'"}}};
    for (const auto& [forms, ascii] : look_alikes) {
        if (forms.find(code) != std::u32string_view::npos) {
            return ascii;
        }
    }
    return {};
}

}  // namespace

bool is_utf8(std::string_view bytes) {
    bool valid = true;
    for_each_character(bytes, [&](char32_t code, std::string_view) { valid = valid && code != not_a_character; });
    return valid;
}

std::vector<std::string_view> characters_of(std::string_view text) {
    std::vector<std::string_view> characters;
    for_each_character(text, [&](char32_t, std::string_view bytes) { characters.push_back(bytes); });
    return characters;
}

std::size_t character_count(std::string_view text) {
    std::size_t count = 0;
    for_each_character(text, [&](char32_t, std::string_view) { ++count; });
    return count;
}

std::size_t terminal_width(std::string_view text) {
    std::size_t width = 0;
    for_each_character(text, [&](char32_t code, std::string_view) {
        if (code == not_a_character) {
            ++width;
        } else if (g_unichar_iszerowidth(code) == FALSE) {
            width += g_unichar_iswide(code) == FALSE ? 1 : 2;
        }
    });
    return width;
}

std::string_view cut_to_bytes(std::string_view text, std::size_t most_bytes) {
    std::size_t end = 0;
    while (end < text.size()) {
        const std::size_t next = end + first_character(text.substr(end)).bytes;
        if (next > most_bytes) {
            break;
        }
        end = next;
    }
    return text.substr(0, end);
}

std::string trim(std::string_view text) {
    std::string kept;
    std::size_t end = 0;
    for_each_character(text, [&](char32_t code, std::string_view bytes) {
        const bool blank = is_space(code) || is_invisible(code);
        if (!blank || !kept.empty()) {
            kept += bytes;
        }
        end = blank ? end : kept.size();
    });
    kept.resize(end);
    return kept;
}

std::string plain_text(std::string_view text) {
    constexpr char32_t full_width_offset = 0xFEE0;
    std::string plain;
    for_each_character(text, [&](char32_t code, std::string_view bytes) {
        if (is_space(code)) {
            plain += ' ';
        } else if (code > full_width_offset + ' ' && code <= full_width_offset + '~') {
            plain += static_cast<char>(code - full_width_offset);
        } else if (!is_invisible(code)) {
            const std::string_view ascii = code < 0x80 ? bytes : ascii_for(code);
            plain += ascii.empty() ? bytes : ascii;
        }
    });
    return trim(plain);
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    std::ranges::transform(lower, lower.begin(), g_ascii_tolower);
    return lower;
}

std::string upper_case(std::string_view text) {
    std::string upper(text);
    std::ranges::transform(upper, upper.begin(), g_ascii_toupper);
    return upper;
}

bool same_name(std::string_view a, std::string_view b) {
    return a == b || lower_case(plain_text(a)) == lower_case(plain_text(b));
}

std::string join_words(const std::vector<std::string>& words, std::string_view last) {
    std::string joined;
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (i > 0) {
            joined += i + 1 < words.size() || last.empty() ? ", " : " " + std::string(last) + " ";
        }
        joined += words[i];
    }
    return joined;
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t most_characters = 60;
    std::string shown = "\"";
    std::size_t count = 0;
    for_each_character(text.substr(0, 4 * (most_characters + 1)), [&](char32_t code, std::string_view bytes) {
        const bool printable = code != not_a_character && g_unichar_iscntrl(code) == FALSE;
        if (++count <= most_characters) {
            shown += printable ? bytes : "?";
        }
    });
    return shown + (count > most_characters ? "...\"" : "\"");
}

}  // namespace specs
