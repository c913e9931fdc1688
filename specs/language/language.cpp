#include "specs/language/language.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {

std::string_view name_of(Language language) {
    constexpr std::array names{"en", "zh-CN", "zh-TW"};
    return names.at(static_cast<std::size_t>(language));
}

std::string_view own_name_of(Language language) {
    constexpr std::array names{"English", "简体中文", "繁體中文"};
    return names.at(static_cast<std::size_t>(language));
}

Language parse_language(std::string_view typed) {
    // The first that fits decides, so plain "zh" comes last.
    constexpr std::array<std::pair<std::string_view, Language>, 6> beginnings{{{"en-", Language::en},
                                                                               {"zh-tw-", Language::zh_tw},
                                                                               {"zh-hk-", Language::zh_tw},
                                                                               {"zh-mo-", Language::zh_tw},
                                                                               {"zh-hant-", Language::zh_tw},
                                                                               {"zh-", Language::zh_cn}}};
    std::string tag = lower_case(plain_text(typed)) + "-";
    std::ranges::replace(tag, '_', '-');
    std::ranges::replace(tag, '.', '-');
    for (const auto& [beginning, language] : beginnings) {
        if (tag.starts_with(beginning)) {
            return language;
        }
    }
    throw Error(tr("{} is not a language of lcdqc. Use en, zh-CN or zh-TW.", in_quotes(typed)));
}

}  // namespace specs
