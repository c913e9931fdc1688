#include <algorithm>

#include "specs/checking/checker.hpp"
#include "specs/checking/keys.hpp"
#include "specs/support/strings.hpp"

namespace specs {

void check_translations(const Part& part, Checker& checker) {
    if (part.translations.empty()) {
        return;
    }
    const std::vector<std::string> texts = texts_of(part);
    std::map<std::string, std::string> by_plain_spelling;
    for (const std::string& text : texts) {
        by_plain_spelling.emplace(lower_case(plain_text(text)), text);
    }
    for (const auto& [language, entries] : part.translations) {
        checker.require(language != Language::en || entries.empty(), translations_key(language),
                        tr("English readers see the spec's own words. Write those in English, and translate them into "
                           "zh-CN and zh-TW."));
        for (const auto& [words, translation] : entries) {
            const std::string key = translation_key(language, words);
            if (!checker.require_text(words, key, false) || !checker.require_text(translation, key, true) ||
                std::ranges::count(texts, words) > 0) {
                continue;
            }
            const auto near = by_plain_spelling.find(lower_case(plain_text(words)));
            checker.warn(key,
                         near == by_plain_spelling.end()
                             ? tr("No text of the spec has these words, so the translation is not used.")
                             : tr("The spec spells this {}, so the translation is not used.", in_quotes(near->second)));
        }
    }
}

}  // namespace specs
