#include "specs/input/choice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/error.hpp"
#include "specs/input/text.hpp"

namespace specs {

bool spells_name(std::string_view typed, std::string_view name) {
    std::string text = plain_text(typed);
    std::ranges::replace_if(
        text, [](char c) { return c == ' ' || c == '-'; }, '_');
    return same_name(text, name);
}

void refuse_choice(std::string_view typed, std::string_view what, const std::vector<std::string>& names) {
    throw Error(fmt::format("{} is not {}. Give {}.", in_quotes(typed), what, join_words(names, "or")));
}

}  // namespace specs
