#include "station/cli/language_options.hpp"

#include "station/settings.hpp"

namespace station::cli {

std::vector<Option> with_language_options(std::vector<Option> options) {
    options.push_back(
        {"--language", "L", "Of the document that is written: en, zh-CN or zh-TW (default: the settings')"});
    options.push_back({"--bilingual", "", "Write it in Chinese with the English beside it"});
    return options;
}

reports::Destination in_chosen_language(const std::filesystem::path& file, const Arguments& arguments) {
    reports::Destination to(file);
    to.language = arguments.has("--language") ? specs::parse_language(arguments.text("--language"))
                                              : load_settings(arguments.path("--settings")).language;
    to.bilingual = arguments.has("--bilingual");
    return to;
}

}  // namespace station::cli
