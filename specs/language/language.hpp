#pragma once

#include <array>
#include <string_view>

namespace specs {

enum class Language { en, zh_cn, zh_tw };

inline constexpr std::array all_languages{Language::en, Language::zh_cn, Language::zh_tw};

std::string_view name_of(Language language);      ///< "en", "zh-CN" or "zh-TW"
std::string_view own_name_of(Language language);  ///< as its readers write it: "简体中文"

/// Also takes other usual spellings, such as "zh_CN.UTF-8" and "zh-Hant". Throws Error on any other language.
Language parse_language(std::string_view typed);

}  // namespace specs
