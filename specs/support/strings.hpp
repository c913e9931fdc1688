#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "specs/support/charset.hpp"

namespace specs {

bool is_utf8(std::string_view bytes);

// In these, a byte that is not UTF-8 counts as one character.
std::vector<std::string_view> characters_of(std::string_view text);
std::size_t character_count(std::string_view text);
std::size_t terminal_width(std::string_view text);  ///< a Chinese character takes two places

/// The longest start of `text` that has at most `most_bytes` and ends with a whole character.
std::string_view cut_to_bytes(std::string_view text, std::size_t most_bytes);

/// Without spaces at either end, no-break, ideographic and zero-width ones included.
std::string trim(std::string_view text);

/// What a Chinese keyboard or a word processor makes of ASCII, back in ASCII: full-width letters, digits and signs,
/// odd spaces, minus signs, "≤" as "<=". Trimmed. Other characters stay.
std::string plain_text(std::string_view text);

std::string lower_case(std::string_view text);  ///< of ASCII letters
std::string upper_case(std::string_view text);

/// Equal but for letter case, width and spaces at the ends.
bool same_name(std::string_view a, std::string_view b);

/// "a, b and c", or with another last word; with none, "a, b, c". For what stays English; see list_and().
std::string join_words(const std::vector<std::string>& words, std::string_view last = "and");

/// Text that a user gave, in quotes for a message: cut short when long, and with nothing unprintable.
std::string in_quotes(std::string_view text);

}  // namespace specs
