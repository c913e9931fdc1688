#include "specs/language/placeholders.hpp"

#include <charconv>

namespace specs {

std::vector<std::string> fill_placeholders(std::string_view pattern, const PlaceholderValue& value) {
    std::vector<std::string> pieces(1);
    std::size_t next_index = 0;
    while (!pattern.empty()) {
        const std::size_t end = pattern.front() == '{' ? pattern.find('}') : std::string_view::npos;
        const bool is_escaped_brace = pattern.starts_with("{{") || pattern.starts_with("}}");
        if (is_escaped_brace || end == std::string_view::npos) {
            pieces.back() += pattern.front();
            pattern.remove_prefix(is_escaped_brace ? 2 : 1);
            continue;
        }
        std::size_t index = next_index++;
        const char* const format = std::from_chars(&pattern[1], &pattern[end], index).ptr;
        pieces.insert(pieces.end(), {value(index, {format, &pattern[end]}), ""});
        pattern.remove_prefix(end + 1);
    }
    return pieces;
}

}  // namespace specs
