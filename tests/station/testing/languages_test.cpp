#include <regex>
#include <set>

#include "station/dirt/wipe.hpp"
#include "station/eye/by_eye.hpp"
#include "station/testing/sequence.hpp"
#include "station/testing/wording.hpp"
#include "tests/station/testing/simulated_station.hpp"

namespace {

/// Symbols and abbreviations, such as "d", "RAM" and "DB3", are no words.
std::string english_words_in(const std::string& text) {
    static const std::regex word("[A-Za-z][a-z]+");
    static const std::set<std::string> units{"mm", "ms", "cd"};
    std::string found;
    for (std::sregex_iterator match(text.begin(), text.end(), word), end; match != end; ++match) {
        found += units.contains(match->str()) ? "" : match->str() + " ";
    }
    return found;
}

void check_is_chinese(const Text& words) {
    const std::string chinese = words.in(specs::Language::zh_cn);
    CAPTURE(words.english(), chinese);
    CHECK(english_words_in(chinese).empty());
}

/// Of the last test, as the database gives it back.
void check_record_is_chinese(tests::Station& at) {
    const db::Result stored = db::load_result(at.database, at.report.result.id, db::Pictures::without);
    REQUIRE_FALSE(stored.reasons.empty());
    for (const specs::Reason& reason : stored.reasons) {
        check_is_chinese(reason.text);
        check_is_chinese(reason.rule);
        check_is_chinese(specs::label_of_check(reason.check));
    }
    for (const auto& [finding, grade] : stored.findings) {
        check_is_chinese(station::describe(finding));
        check_is_chinese(grade.rule);
    }
    for (const specs::Measurement& measurement : stored.measurements) {
        check_is_chinese(station::describe(measurement));
    }
    std::ranges::for_each(stored.not_checked, check_is_chinese);
    std::ranges::for_each(at.report.notes, check_is_chinese);
}

}  // namespace

TEST_CASE("The record of a bad module reads in Chinese") {
    const std::string defect = GENERATE("black-spot", "scratch", "open-column", "blank", "ghost", "stuck-line",
                                        "over-current", "high-current", "upside-down", "empty");
    CAPTURE(defect);
    tests::Station at;
    at.take("S1", 1, {defect});
    at.test();
    check_record_is_chinese(at);
}

TEST_CASE("The record of a unit by eye reads in Chinese") {
    const std::string defect = GENERATE("black spot: d=0.6", "line: L=6 W=0.07 zone=B", "bubble: d=2", "open");
    CAPTURE(defect);
    tests::Station at;
    at.request.readings = {{specs::Quantity::logic_current, 50}};
    at.report = station::inspect_by_eye(at.database, at.request, {{station::parse_defect(defect)}}, true);
    check_record_is_chinese(at);
}

TEST_CASE("Each step of a test, and the warning of no approval sample, read in Chinese") {
    tests::Station at;
    std::ranges::for_each(station::test_steps(at.part), check_is_chinese);
    check_is_chinese(station::unchecked_without_approval(at.database, at.part, true).value());
}

TEST_CASE("A typed reason speaks of wiping in either language") {
    for (const char* typed : {"Glass WIPED", "after wiping", "已擦拭玻璃", "擦了一下", "抹干净了", "擦伤处已擦拭"}) {
        CAPTURE(typed);
        CHECK(station::speaks_of_wiping(verbatim(typed)));
    }
    for (const char* typed : {"", "Seated again", "重新放置", "排线有擦伤", "排線有擦傷"}) {
        CAPTURE(typed);
        CHECK_FALSE(station::speaks_of_wiping(verbatim(typed)));
    }
}
