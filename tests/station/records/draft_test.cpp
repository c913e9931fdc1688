#include "station/parts/draft.hpp"
#include "specs/format/outline.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/number.hpp"
#include "station/parts/what_if.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/records.hpp"

using specs::Limit;
using specs::Part;
using specs::Quantity;
using specs::Severity;
using specs::Verdict;
using station::Draft;

namespace {

const Part& shipped() {
    return specs::shipped_part("FB12864GL-FGBW-02");
}

void type_keys(Draft& draft, const std::string& key, const std::string& text) {
    for (std::size_t typed = 0; typed <= text.size(); ++typed) {
        draft.type_field(key, text.substr(0, typed));
    }
    draft.finish_typing();
}

}  // namespace

TEST_CASE("typing in one cell is one step to undo, and to redo") {
    Draft draft(shipped());
    type_keys(draft, "geometry.dot", "0,45 x 0,46 mm");
    CHECK(draft.text_at("geometry.dot", "as understood") == "as understood");
    type_keys(draft, "maker", "Example Maker");
    draft.undo();
    CHECK(draft.part().maker == shipped().maker);
    CHECK(draft.part().geometry.dot == specs::SizeMm{0.45, 0.46});
    draft.undo();
    CHECK_FALSE((draft.modified() || draft.can_undo()));
    draft.redo();
    CHECK(draft.part().geometry.dot.width == 0.45);
    draft.change([](Part& part) { part.tables.pop_back(); });
    CHECK_FALSE(draft.can_redo());
}

TEST_CASE("what is not understood stays in its cell as a mistake") {
    Draft draft(shipped());
    type_keys(draft, "supply.logic_v", "4,500");
    CHECK(draft.part() == shipped());
    CHECK(draft.modified());
    CHECK(draft.text_at("supply.logic_v", "3.3") == "4,500");
    CHECK_THAT(draft.problems_under("supply").at(0).message.english(), Mentions("decimal comma"));
    draft.undo();
    CHECK_FALSE(specs::has_errors(draft.problems()));
}

TEST_CASE("a mistake follows its table when an earlier one is removed") {
    Draft draft(shipped());
    draft.type("table[4].total", "x", [](Part&, const std::string& typed) { specs::parse_number(typed); });
    draft.remove("table", 2, [](Part& part) { part.tables.erase(part.tables.begin() + 2); });
    CHECK(draft.text_at("table[3].total", "") == "x");
    draft.remove("table", 2, [](Part& part) { part.tables.pop_back(); });
    CHECK_FALSE(specs::has_errors(draft.problems()));
}

TEST_CASE("rows follow a table that is renamed, through an empty name and another table's") {
    Draft draft(shipped());
    for (const char* typed : {"", "Pinhole", "Pinhole-like spots"}) {
        draft.type_table_name(0, typed);
    }
    CHECK(draft.part().tables[1].rows.back().judge_as == "Pinhole-like spots");
    CHECK_FALSE(specs::has_errors(draft.problems()));
}

TEST_CASE("a limit comes with its first number, goes with its last, and keeps its class while it is retyped") {
    Draft draft(shipped());
    draft.type_limit(Quantity::evenness, &Limit::max, "limits.evenness.max", "");
    CHECK(draft.part().limit_for(Quantity::evenness) == nullptr);
    draft.type_limit(Quantity::evenness, &Limit::max, "limits.evenness.max", "1,5");
    CHECK(*draft.part().limit_for(Quantity::evenness) == Limit{Quantity::evenness, {}, {}, 1.5, Severity::minor, true});
    draft.type_limit(Quantity::tilt, &Limit::max, "limits.tilt.max", "0.43°");
    CHECK(specs::read_part(specs::write_part(draft.part())) == draft.part());
}

TEST_CASE("values that depend on a choice follow it") {
    Draft draft(shipped());
    draft.type_field("display.backlit", "no");
    CHECK(draft.part().limit_for(Quantity::backlight_current) == nullptr);
    CHECK_FALSE(specs::has_errors(draft.problems()));
    draft.type_field("controller.type", "HD44780");
    CHECK_THAT(draft.problems_under("controller.chip").at(0).message.english(), Mentions("not HD44780"));
    draft.type_field("controller.chip", "ST7066U");
    CHECK(draft.problems_under("controller").empty());
    CHECK_THAT(draft.problems_under("geometry.cell").at(0).message.english(), Mentions("5 x 8"));
}

TEST_CASE("stored units are judged again by both specs") {
    tests::Records records;
    Part before = records.spec.part;
    before.tables = {{.name = "Spot", .defects = {specs::DefectKind::black_spot}, .rows = {{"d <= 0.2", "1"}}}};
    before.limits = {{Quantity::logic_current, {}, {}, 3}};
    const auto record = [&](const std::string& serial, double d, double milliamps, bool dead_chip = false) {
        db::Result result = tests::example_result(records.spec, serial, Verdict::pass);
        const specs::Finding spot{specs::DefectKind::black_spot, 2, 2, d, d};
        result.measurements = {{Quantity::logic_current, milliamps}};
        const specs::Judgement judgement = specs::judge(before, {spot}, result.measurements);
        result.findings = {{spot, judgement.grades[0]}};
        result.reasons =
            dead_chip ? std::vector<specs::Reason>{{Verdict::fail, Severity::major, "controller", verbatim("Dead")}}
                      : judgement.reasons;
        result.verdict = specs::worst_effect(result.reasons);
        result.severity = specs::worst_failed_class(result.reasons);
        db::record(records.database, result);
    };
    record("good", 0.1, 1);
    record("larger spot", 0.18, 1);
    record("hungry", 0.1, 3.5);
    record("dead", 0.18, 1, true);
    record("wiped", 0.18, 1);
    record("wiped", 0.1, 1);

    Part after = before;
    after.tables[0].rows[0].when = "d <= 0.15";
    after.limits[0].max = 4;
    const station::Rejudging outcome = station::rejudge_stored_units(records.database, before, after);
    CHECK((outcome.units == 5 && outcome.complete));
    REQUIRE(outcome.changed.size() == 2);
    CHECK(outcome.changed[0].after.verdict == Verdict::pass);
    CHECK_THAT(outcome.changed[0].why.english(), Mentions("No longer: Logic current is 3.5 mA"));
    CHECK(outcome.changed[1].result.serial == "larger spot");
    CHECK(outcome.changed[1].after == station::Ruling{Verdict::fail, Severity::minor});
    CHECK_FALSE(station::rejudge_stored_units(records.database, before, after, 3).complete);

    after = before;
    after.limits.push_back({.quantity = Quantity::drive_voltage, .max = 9, .required = true});
    const station::Rejudging stricter = station::rejudge_stored_units(records.database, before, after);
    REQUIRE(stricter.changed.size() == 3);
    CHECK(stricter.changed[0].after.verdict == Verdict::review);
    CHECK_THAT(stricter.changed[0].why.english(), Mentions("requires a reading of LCD drive voltage"));
}

TEST_CASE("a defect can be tried in either zone") {
    const Part& part = specs::shipped_part("G128641-KBW-VA10");
    const auto passes = [&](int count, specs::Zone zone) {
        return station::try_defects(part, {specs::DefectKind::white_spot, 0.3, 0.3, count, zone}).reasons.empty();
    };
    CHECK_FALSE(passes(1, specs::Zone::a));
    CHECK(passes(1, specs::Zone::b));
    CHECK_FALSE(passes(2, specs::Zone::b));
    CHECK(station::try_defects(part, {specs::DefectKind::line, 9, 0.11, 1, specs::Zone::b}).reasons.empty());
}

TEST_CASE("all of a copy is assumed until it is edited or its mark is taken away") {
    Draft draft(station::copy_of(shipped()), true);
    for (const specs::Statement& statement : specs::outline(draft.part())) {
        CAPTURE(statement.what);
        CHECK((statement.assumed || statement.what.english().ends_with(", sizes")));
    }
    type_keys(draft, "supply.logic_v", "5");
    CHECK((!draft.part().assumed.contains("supply.logic_v") && draft.part().assumed.contains("supply.backlight_v")));
    draft.type_limit(Quantity::logic_current, &Limit::max, "limits.logic_current.max", "4");
    CHECK((!draft.part().limit_for(Quantity::logic_current)->assumed &&
           draft.part().limit_for(Quantity::drive_voltage)->assumed));
    draft.change([](Part& part) { part.tables[0].rows[1].allow = "1"; });
    draft.change([](Part& part) { part.tables[1].assumed = false; });
    const std::vector<specs::Table>& tables = draft.part().tables;
    CHECK((tables[0].assumed && tables[0].rows[0].assumed && !tables[0].rows[1].assumed && !tables[1].rows[0].assumed));
    draft.change([](Part& part) { part.tables[1].assumed = true; });
    CHECK(draft.part().tables[1].assumed);
}

TEST_CASE("another type or bus brings its template's wiring, as assumed") {
    Draft draft(shipped());
    for (const auto& [key, typed] : {std::pair{"controller.type", "ST7920"},
                                     {"controller.bus", "3-wire"},
                                     {"controller.type", "ST7565"},
                                     {"controller.type", "T6963C"}}) {
        draft.type_field(key, typed);
        draft.finish_typing();
        CAPTURE(typed, specs::describe_errors(draft.problems()));
        CHECK_FALSE(specs::has_errors(draft.problems()));
        CHECK(draft.part().assumed.contains("timing.cycle_ns"));
        CHECK_THAT(draft.problems_under("controller.chip").at(0).message.english(), Mentions("is of the type KS0108"));
    }
}
