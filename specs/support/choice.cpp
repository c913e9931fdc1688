#include "specs/support/choice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {

bool spells_name(std::string_view typed, std::string_view name) {
    const auto plain = [](std::string_view words) {
        std::string text = lower_case(plain_text(words));
        std::ranges::replace_if(
            text, [](char c) { return c == ' ' || c == '-'; }, '_');
        return text;
    };
    return plain(typed) == plain(name);
}

void refuse_choice(std::string_view typed, const Text& what, const std::vector<std::string>& names) {
    throw Error(tr("{} is not {}. Give {}.", in_quotes(typed), what, list_or(verbatim(names))));
}

}  // namespace specs
