#include <nlohmann/json.hpp>

#include "reports/reports.hpp"
#include "tests/reports/office.hpp"

namespace tests {
namespace {

using db::Purpose;
using reports::Mark;
using reports::SheetItem;
using specs::Quantity;
using specs::Verdict;

constexpr const char* part_with_backlight_limits = "G1206T2FSW6B-B1";
constexpr const char* stress = "High temperature storage";

/// A first article whose electrical values are all typical.
Found typical_sample(const specs::Part& part) {
    Found found{.measurements = {}, .purpose = Purpose::first_article};
    for (const Quantity quantity :
         {Quantity::logic_current, Quantity::backlight_current, Quantity::backlight_voltage, Quantity::drive_voltage}) {
        if (const specs::Limit* limit = part.limit_for(quantity)) {
            found.measurements.push_back({quantity, limit->typical.value_or(limit->max.value_or(0))});
        }
    }
    return found;
}

reports::FirstArticleRequest complete_request() {
    return {.part = part_with_backlight_limits,
            .customer = "Example Instruments",
            .readings = {{Quantity::backlight_luminance, {452, 447}},
                         {Quantity::backlight_x, {0.281}},
                         {Quantity::backlight_y, {0.29}}},
            .by_eye = {{SheetItem::lcd_colour, true}, {SheetItem::dimensions, true}, {SheetItem::viewing_angle, true}}};
}

void test_around_stress(Office& office, const std::string& serial, Found before, Found after) {
    before.purpose = Purpose::reliability_before;
    after.purpose = Purpose::reliability_after;
    before.condition = after.condition = stress;
    office.test({}, serial, before);
    office.test({}, serial, after);
}

Found drawing(double logic_ma) {
    return {.measurements = {{Quantity::logic_current, logic_ma}}};
}

}  // namespace

TEST_CASE("the approval sheet is OK only when every item is") {
    Office office(part_with_backlight_limits);
    office.test({}, "FA-1", typical_sample(office.spec.part));
    office.test({}, "FA-2", typical_sample(office.spec.part));
    reports::FirstArticleRequest request = complete_request();
    const auto sheet = [&] { return reports::first_article(office.database, request); };

    SECTION("all given") {
        CHECK(
            reports::write_first_article_report(office.database, request, office.folder / "approval.pdf").conclusion ==
            Mark::ok);
        CHECK_THAT(office.pages_of("approval.pdf")[0],
                   Mentions("Example Instruments") && Mentions("447 to 452 cd/m²") &&
                       Mentions("0.281 on 1 of 2 samples") && Mentions("mass production may start") &&
                       Mentions("Name and signature"));
        reports::write_first_article_report(office.database, request, office.folder / "approval.xlsx");
        CHECK(cell(office.sheet_of("approval.xlsx", 2), "LED colour", "Result") == "OK");
        CHECK(cell(office.sheet_of("approval.xlsx", 3), "#447", "Serial") == "FA-2");
    }
    SECTION("a missing reading or judgement leaves it open") {
        request.readings.erase(Quantity::backlight_y);
        request.by_eye.erase(SheetItem::lcd_colour);
        CHECK(sheet().conclusion == Mark::open);
        CHECK(describe(sheet()) == "Still to be judged: LCD colour; LED colour.");
    }
    SECTION("no OK by eye lifts a reading outside its limit") {
        request.readings[Quantity::backlight_luminance] = {452, 399};
        request.by_eye[SheetItem::led_colour] = true;
        reports::write_first_article_report(office.database, request, office.folder / "approval.json");
        CHECK(nlohmann::json::parse(office.bytes_of("approval.json"))["conclusion"] == "ng");
    }
    SECTION("one bad sample fails it, even after a good retest without a reason") {
        Found bad = typical_sample(office.spec.part);
        bad.findings = {spot(0.4)};
        office.test({}, "FA-3", bad);
        office.test({}, "FA-3", typical_sample(office.spec.part));
        request.remarks = "黑点 on the third sample.";
        CHECK(reports::write_first_article_report(office.database, request, office.folder / "revise.pdf")
                  .line(SheetItem::display)
                  .mark == Mark::ng);
        CHECK_THAT(office.text_of("revise.pdf"), Mentions("To be revised: Display.") && Mentions("FA-3:"));
        request.serials = {"fa-1", "FA-2"};
        CHECK(sheet().conclusion == Mark::ok);
    }
    SECTION("unanswered operator checks leave it open") {
        Found unchecked = typical_sample(office.spec.part);
        unchecked.checks_answered = false;
        office.test({}, "FA-3", unchecked);
        CHECK(sheet().line(SheetItem::workmanship).mark == Mark::open);
    }
    SECTION("what cannot be meant is refused") {
        request.readings[Quantity::backlight_x] = {28};
        CHECK_THROWS_WITH(sheet(), Mentions("from 0 to 1"));
        request.readings[Quantity::backlight_x] = {0.3, 0.3, 0.3};
        CHECK_THROWS_WITH(sheet(), Mentions("3 values") && Mentions("2 samples"));
        request = complete_request();
        request.serials = {"FA-9"};
        CHECK_THROWS_WITH(sheet(), Mentions("FA-9"));
        CHECK(reports::parse_sheet_item("LCD-color") == SheetItem::lcd_colour);
        CHECK_THROWS_WITH(reports::parse_sheet_item("size"), Mentions("dimensions"));
    }
}

TEST_CASE("a stress is passed without a new defect and with the current under twice its first value") {
    Office office;
    test_around_stress(office, "same", {{spot(0.12)}}, {{spot(0.125, {12.43, 7.88})}});
    test_around_stress(office, "new", {{spot(0.12)}}, {{spot(0.12), spot(0.13, {30, 20})}});
    test_around_stress(office, "grown", {{spot(0.12)}}, {{spot(0.17)}});
    test_around_stress(office, "speck", {}, {{spot(0.05)}});
    test_around_stress(office, "open", {}, {{open_column(3)}});
    test_around_stress(office, "under", drawing(1), drawing(1.99));
    test_around_stress(office, "twice", drawing(1), drawing(2));
    test_around_stress(office, "beyond limit", drawing(2), drawing(3.2));
    test_around_stress(office, "no meter", {}, {.measurements = {}});
    test_around_stress(office, "dead before", {{open_column(3)}}, {{open_column(3)}});
    test_around_stress(office, "retested", {}, {{spot(0.3)}});
    office.test({}, "retested", {.purpose = Purpose::reliability_after, .condition = stress});
    test_around_stress(office, "wiped", {}, {{spot(0.3)}});
    office.test({}, "wiped", {.purpose = Purpose::reliability_after, .condition = stress, .retest_reason = "dust"});
    office.test({}, "lost", {.purpose = Purpose::reliability_before, .condition = stress});
    office.test({}, "no baseline", {.purpose = Purpose::reliability_after, .condition = "Humidity"});

    const auto report =
        reports::write_reliability_report(office.database, {graphic_part}, office.folder / "stress.pdf");
    std::map<std::string, std::string_view> verdicts;
    for (const reports::UnitComparison& unit : report.units) {
        verdicts[unit.serial] = name_of(unit.verdict);
    }
    CHECK(verdicts == std::map<std::string, std::string_view>{{"same", "pass"},
                                                              {"new", "fail"},
                                                              {"grown", "fail"},
                                                              {"speck", "pass"},
                                                              {"open", "fail"},
                                                              {"under", "pass"},
                                                              {"twice", "fail"},
                                                              {"beyond limit", "fail"},
                                                              {"no meter", "review"},
                                                              {"dead before", "review"},
                                                              {"retested", "fail"},
                                                              {"wiped", "pass"},
                                                              {"lost", "review"},
                                                              {"no baseline", "review"}});
    CHECK(report.verdict == Verdict::fail);
    CHECK_THAT(office.text_of("stress.pdf"), Mentions("6 of 14 units") && Mentions("80 °C") &&
                                                 Mentions("1.00 → 2.00") && Mentions("x 30.00, y 20.00 mm"));

    reports::write_reliability_report(office.database, {graphic_part}, office.folder / "stress.xlsx");
    CHECK(cell(office.sheet_of("stress.xlsx", 1), "twice", "Logic current after (mA)") == "#2");
    CHECK(reports::reliability(office.database, {graphic_part, stress, {"same", "under"}}).verdict == Verdict::pass);
    CHECK(reports::reliability(office.database, {graphic_part, stress, {"same", "lost"}}).verdict == Verdict::review);
    CHECK_THROWS_WITH(reports::reliability(office.database, {graphic_part, "", {"same", "typo"}}), Mentions("typo"));
    CHECK_THROWS_WITH(reports::reliability(office.database, {graphic_part, "Vibration"}), Mentions("Vibration"));
}

}  // namespace tests
