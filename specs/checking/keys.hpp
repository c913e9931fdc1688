// The keys by which problems name a place in a part: "table[2].rows[1].when". Indices count from 0, and keys from 1.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "specs/language/language.hpp"

namespace specs {

std::string key_at(std::string_view list, std::size_t index);

std::string translations_key(Language language);                         ///< translations.zh-CN
std::string translation_key(Language language, std::string_view words);  ///< translations.zh-CN."Point defect"

/// The index of the list's entry that the key lies in.
std::optional<std::size_t> index_in(std::string_view key, std::string_view list);

/// Whether the key is `outer` or lies within it.
bool is_under(std::string_view key, std::string_view outer);

}  // namespace specs
