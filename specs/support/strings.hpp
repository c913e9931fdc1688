#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace specs {

/// UTF-8 with LF line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32, GBK or Windows-1252 with any line ends.
/// Throws Error when the bytes are not text.
std::string decode_text(std::string_view bytes);

/// For the user, when decode_text() has to guess: nothing in the bytes tells GBK from Big5, Shift JIS or the like.
std::optional<std::string> code_page_warning(std::string_view bytes);

bool is_utf8(std::string_view bytes);

/// Without spaces at either end, no-break, ideographic and zero-width ones included.
std::string trim(std::string_view text);

/// What a Chinese keyboard or a word processor makes of ASCII, back in ASCII: full-width letters, digits and signs,
/// odd spaces, minus signs, "≤" as "<=". Trimmed. Other characters stay.
std::string plain_text(std::string_view text);

std::string lower_case(std::string_view text);  ///< of ASCII letters
std::string upper_case(std::string_view text);

/// Equal but for letter case, width and spaces at the ends.
bool same_name(std::string_view a, std::string_view b);

/// "a, b and c", or with another last word; with none, "a, b, c".
std::string join_words(const std::vector<std::string>& words, std::string_view last = "and");

/// Text that a user gave, in quotes for a message: cut short when long, and with nothing unprintable.
std::string in_quotes(std::string_view text);

}  // namespace specs
