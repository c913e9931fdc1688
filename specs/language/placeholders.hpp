#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace specs {

/// Is given a placeholder's number and what follows that in its braces, such as ":.2f".
using PlaceholderValue = std::function<std::string(std::size_t index, std::string_view format)>;

/// Replaces each {} or {1} of a pattern in fmt's syntax. A pattern may come from a record, so none is an error.
std::string fill_placeholders(std::string_view pattern, const PlaceholderValue& value);

}  // namespace specs
