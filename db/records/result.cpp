#include "db/records/result.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "db/names.hpp"
#include "specs/error.hpp"
#include "specs/input/text.hpp"

namespace db {

std::string_view name_of(Purpose purpose) {
    constexpr std::array names{"test", "first_article", "reliability_before", "reliability_after", "study"};
    return names.at(static_cast<std::size_t>(purpose));
}

std::string_view name_of(EvidenceRole role) {
    constexpr std::array names{"overview", "crop", "frame"};
    return names.at(static_cast<std::size_t>(role));
}

std::string_view name_of(Amendment::Kind kind) {
    constexpr std::array names{"answers", "review", "retest_reason", "override"};
    return names.at(static_cast<std::size_t>(kind));
}

std::vector<Purpose> all_purposes() {
    return {Purpose::test, Purpose::first_article, Purpose::reliability_before, Purpose::reliability_after,
            Purpose::study};
}

Purpose parse_purpose(std::string_view typed) {
    std::string key = name_key(typed);
    std::ranges::replace_if(
        key, [](char c) { return c == '-' || c == ' '; }, '_');
    std::vector<std::string> names;
    for (const Purpose purpose : all_purposes()) {
        if (name_of(purpose) == key) {
            return purpose;
        }
        names.emplace_back(name_of(purpose));
    }
    throw specs::Error(
        fmt::format("{} is not a purpose. Give {}.", specs::in_quotes(typed), specs::join_words(names, "or")));
}

std::vector<specs::OperatorAnswer> all_answers(const ResultSummary& result) {
    std::vector<specs::OperatorAnswer> answers = result.answers;
    for (const Amendment& amendment : result.amendments) {
        answers.insert(answers.end(), amendment.answers.begin(), amendment.answers.end());
    }
    return answers;
}

}  // namespace db
