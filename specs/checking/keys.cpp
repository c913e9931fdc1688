#include "specs/checking/keys.hpp"

#include <fmt/core.h>

#include <charconv>

#include "specs/support/strings.hpp"

namespace specs {

std::string key_at(std::string_view list, std::size_t index) {
    return fmt::format("{}[{}]", list, index + 1);
}

std::optional<std::size_t> index_in(std::string_view key, std::string_view list) {
    std::size_t position = 0;
    if (key.starts_with(list) && key.substr(list.size()).starts_with('[')) {
        std::from_chars(key.data() + list.size() + 1, key.data() + key.size(), position);
    }
    return position == 0 ? std::nullopt : std::optional(position - 1);
}

bool is_under(std::string_view key, std::string_view outer) {
    return key == outer || (key.starts_with(outer) && key.find_first_of(".[", outer.size()) == outer.size());
}

std::string translations_key(Language language) {
    return fmt::format("translations.{}", name_of(language));
}

std::string translation_key(Language language, std::string_view words) {
    return translations_key(language) + "." + in_quotes(words);
}

}  // namespace specs
