#include "db/records/result.hpp"

#include <algorithm>
#include <array>

#include "specs/support/choice.hpp"

namespace db {

std::string_view name_of(Purpose purpose) {
    constexpr std::array names{"test",  "first_article", "reliability_before", "reliability_after",
                               "study", "agreement",     "known_sample"};
    return names.at(static_cast<std::size_t>(purpose));
}

std::string_view name_of(ResultSource source) {
    constexpr std::array names{"camera", "fixture", "files", "eye"};
    return names.at(static_cast<std::size_t>(source));
}

std::string_view name_of(EvidenceRole role) {
    constexpr std::array names{"overview", "crop", "frame", "wipe"};
    return names.at(static_cast<std::size_t>(role));
}

std::string_view name_of(Amendment::Kind kind) {
    constexpr std::array names{"answers", "review", "retest_reason", "override", "lens_mark", "void", "serial"};
    return names.at(static_cast<std::size_t>(kind));
}

Text label_of(Purpose purpose) {
    constexpr std::array labels{phrase_in("purpose", "test"),
                                phrase_in("purpose", "first_article"),
                                phrase_in("purpose", "reliability_before"),
                                phrase_in("purpose", "reliability_after"),
                                phrase_in("purpose", "study"),
                                phrase_in("purpose", "agreement"),
                                phrase_in("purpose", "known_sample")};
    return labels.at(static_cast<std::size_t>(purpose));
}

Text label_of(ResultSource source) {
    constexpr std::array labels{phrase_in("source", "camera"), phrase_in("source", "fixture"),
                                phrase_in("source", "files"), phrase_in("source", "eye")};
    return labels.at(static_cast<std::size_t>(source));
}

Text label_of(Amendment::Kind kind) {
    constexpr std::array labels{phrase_in("amendment", "answers"),       phrase_in("amendment", "review"),
                                phrase_in("amendment", "retest_reason"), phrase_in("amendment", "override"),
                                phrase_in("amendment", "lens_mark"),     phrase_in("amendment", "void"),
                                phrase_in("amendment", "serial")};
    return labels.at(static_cast<std::size_t>(kind));
}

bool ResultSummary::is_void() const {
    return std::ranges::count(amendments, Amendment::Kind::voided, &Amendment::kind) > 0;
}

std::vector<Purpose> all_purposes() {
    return {Purpose::test,  Purpose::first_article, Purpose::reliability_before, Purpose::reliability_after,
            Purpose::study, Purpose::agreement,     Purpose::known_sample};
}

Purpose parse_purpose(std::string_view typed) {
    return specs::parse_choice(typed, tr("a purpose"), all_purposes());
}

std::vector<specs::OperatorAnswer> all_answers(const ResultSummary& result) {
    std::vector<specs::OperatorAnswer> answers = result.answers;
    for (const Amendment& amendment : result.amendments) {
        answers.insert(answers.end(), amendment.answers.begin(), amendment.answers.end());
    }
    return answers;
}

}  // namespace db
