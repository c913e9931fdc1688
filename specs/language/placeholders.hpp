#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace specs {

/// Is given a placeholder's number and what follows that in its braces, such as ":.2f".
using PlaceholderValue = std::function<std::string(std::size_t index, std::string_view format)>;

/// The pieces of a pattern in fmt's syntax, with a value for each {} or {1}. A pattern may come from a record, so none
/// is an error.
std::vector<std::string> fill_placeholders(std::string_view pattern, const PlaceholderValue& value);

}  // namespace specs
