// Text files in the encodings that offices save them in.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "specs/language/text.hpp"

namespace specs {

/// UTF-8 with LF line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32, GB18030, Big5, Shift JIS or Windows-1252
/// with any line ends. Throws Error when the bytes are not text.
std::string decode_text(std::string_view bytes);

/// For the user, when the bytes are not Unicode: decode_text() then has to guess the code page.
std::optional<Text> code_page_warning(std::string_view bytes);

}  // namespace specs
