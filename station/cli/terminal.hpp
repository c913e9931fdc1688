// Talking to the person at the terminal.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace station::cli {

/// A line of progress or a warning, on standard error.
void tell(std::string_view line);

/// A line of standard input, trimmed. Nothing at its end, or at a signal: a module may be powered meanwhile.
std::optional<std::string> typed_line();

using Rows = std::vector<std::vector<std::string>>;

/// Lines of cells in columns, with Chinese characters counted as two places wide.
std::string columns(const Rows& rows);

}  // namespace station::cli
