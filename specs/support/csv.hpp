#pragma once

#include <string>
#include <string_view>

namespace specs {

/// What Excel needs at the start of a file to take it for UTF-8.
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The text as one cell, in quotes.
std::string csv_quoted(std::string_view text);

}  // namespace specs
