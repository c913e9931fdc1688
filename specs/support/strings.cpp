#include "specs/support/strings.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "specs/support/error.hpp"

namespace specs {
namespace {

using namespace std::string_view_literals;

constexpr char32_t not_a_character = 0xFFFFFFFF;

struct Character {
    char32_t code;
    std::size_t bytes;
};

Character first_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) {
        return {lead, 1};
    }
    const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) {
        return {not_a_character, 1};
    }
    char32_t code = lead & (0x7FU >> bytes);
    for (std::size_t i = 1; i < bytes; ++i) {
        const auto next = static_cast<unsigned char>(text[i]);
        if ((next & 0xC0U) != 0x80) {
            return {not_a_character, 1};
        }
        code = code << 6U | (next & 0x3FU);
    }
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    const bool valid = code >= least.at(bytes) && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return valid ? Character{code, bytes} : Character{not_a_character, 1};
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
    return code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 || (code >= 0x2000 && code <= 0x200A) ||
           code == 0x202F || code == 0x3000;
}

std::optional<std::string> convert(std::string_view bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    std::string input(bytes);
    std::string output(3 * bytes.size(), '\0');
    char* from = input.data();
    char* to = output.data();
    std::size_t unread = input.size();
    std::size_t room = output.size();
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    output.resize(output.size() - room);
    return unread == 0 ? std::optional(output) : std::nullopt;
}

/// Both bytes of a common Chinese character are high; an accented letter is one high byte among ASCII.
bool looks_chinese(std::string_view bytes) {
    std::size_t pairs = 0;
    std::size_t singles = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        if (static_cast<unsigned char>(bytes[i]) >= 0x80) {
            ++i;
            ++(i < bytes.size() && static_cast<unsigned char>(bytes[i]) >= 0x80 ? pairs : singles);
        }
    }
    return pairs > singles;
}

struct Encoding {
    const char* name;
    std::size_t mark_bytes = 0;
    bool guessed = false;
};

Encoding encoding_of(std::string_view bytes) {
    constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{{{"\xEF\xBB\xBF"sv, "UTF-8"},
                                                                             {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                             {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                             {"\xFF\xFE"sv, "UTF-16LE"},
                                                                             {"\xFE\xFF"sv, "UTF-16BE"}}};
    for (const auto& [mark, encoding] : marks) {
        if (bytes.starts_with(mark)) {
            return {encoding, mark.size()};
        }
    }
    std::array<std::size_t, 2> zeros{};  // in UTF-16 without a mark, the upper bytes of ASCII
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
    }
    if (4 * std::max(zeros[0], zeros[1]) > bytes.size()) {
        return {zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE"};
    }
    if (is_utf8(bytes)) {
        return {"UTF-8"};
    }
    return {.name = looks_chinese(bytes) && convert(bytes, "GB18030") ? "GB18030" : "Windows-1252", .guessed = true};
}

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

std::string decode_text(std::string_view bytes) {
    const Encoding encoding = encoding_of(bytes);
    const std::optional<std::string> text = convert(bytes.substr(encoding.mark_bytes), encoding.name);
    if (!text || text->find('\0') != std::string::npos || !is_utf8(*text)) {
        throw Error(tr("It is not text in a known encoding, or it is cut off. Save it as plain text in UTF-8."));
    }
    std::string lines;
    lines.reserve(text->size());
    char previous = 0;
    for (const char c : *text) {
        if (c != '\n' || previous != '\r') {
            lines += c == '\r' ? '\n' : c;
        }
        previous = c;
    }
    return lines;
}

std::optional<std::string> code_page_warning(std::string_view bytes) {
    const Encoding encoding = encoding_of(bytes);
    if (!encoding.guessed) {
        return std::nullopt;
    }
    return std::string("It is not Unicode, and was read as ") + encoding.name +
           ". If its words or signs look wrong, save it as UTF-8.";
}

bool is_utf8(std::string_view bytes) {
    bool valid = true;
    for_each_character(bytes, [&](char32_t code, std::string_view) { valid = valid && code != not_a_character; });
    return valid;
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
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::string upper_case(std::string_view text) {
    std::string upper(text);
    for (char& c : upper) {
        c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    }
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
        const bool printable = code >= ' ' && (code < 0x7F || code >= 0xA0) && code != not_a_character;
        if (++count <= most_characters) {
            shown += printable ? bytes : "?";
        }
    });
    return shown + (count > most_characters ? "...\"" : "\"");
}

}  // namespace specs
