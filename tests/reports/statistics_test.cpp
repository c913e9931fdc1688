#include "reports/statistics.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "reports/reports.hpp"
#include "reports/wording.hpp"
#include "tests/reports/office.hpp"
#include "tests/support/records.hpp"

namespace tests {

using specs::Severity;
using specs::Verdict;

TEST_CASE("a Pareto chart counts a unit once under each check that it failed") {
    const specs::Reason point{Verdict::fail, Severity::minor, "Point defect"};
    const specs::Reason open{Verdict::fail, Severity::major, "open"};
    const specs::Reason doubt{Verdict::review, Severity::minor, "Line defect"};
    const auto bars =
        reports::pareto(std::vector<std::vector<specs::Reason>>{{point, point}, {point, open}, {point}, {doubt}});
    REQUIRE(bars.size() == 2);
    CHECK(bars[0].units == 3);
    CHECK(bars[0].cumulative_share == 0.75);
    CHECK(bars[1].label == "Open circuit");
    CHECK(bars[1].major_units == 1);

    std::vector<std::vector<specs::Reason>> many;
    for (int i = 0; i < 14; ++i) {
        many.push_back({{Verdict::fail, Severity::minor, fmt::format("Check {}", i)}});
    }
    CHECK(reports::pareto(many).size() == reports::most_pareto_bars);
    CHECK(reports::pareto(many).back().units == 5);
    CHECK(reports::pareto(many).back().cumulative_share == 1);
}

TEST_CASE("a p-chart's limits follow each lot's own sample size") {
    const reports::PChart chart =
        reports::p_chart({{"a", {}, 4, 100}, {"b", {}, 16, 400}, {"c", {}, 10, 25}, {"d", {}, 0, 75}});
    CHECK(chart.centre == Approx(0.05));
    CHECK(chart.points[0].upper_limit == Approx(0.11538).margin(1e-5));
    CHECK(chart.points[0].lower_limit == 0);
    CHECK(chart.points[1].lower_limit == Approx(0.01731).margin(1e-5));
    CHECK(chart.points[2].out_of_control());
    CHECK_FALSE(chart.points[3].out_of_control());
}

TEST_CASE("a defect map places what counts") {
    const specs::Geometry geometry{128, 64, {0.48, 0.48}, {0.52, 0.52}, {73, 39}};
    const auto located = [](const specs::Finding& finding, specs::Standing standing = specs::Standing::rejected) {
        return db::LocatedFinding{"", "S", {finding, {standing}}};
    };
    const reports::DefectMap map = reports::defect_map(
        geometry, {located(spot(0.05), specs::Standing::disregarded), located(spot(0.12), specs::Standing::counted),
                   located(open_column(7)), located(open_column(7)),
                   located({.kind = specs::DefectKind::open, .columns = {1}, .rows = {2}}),
                   located({specs::DefectKind::no_display, 33, 16})});
    REQUIRE(map.marks.size() == 2);
    CHECK_FALSE(map.marks[0].rejected);
    CHECK(map.marks[1].at.y == Approx(1.28));
    CHECK(map.columns == std::map<int, int>{{7, 2}});
    CHECK(map.unplaced == 1);
}

TEST_CASE("charts count each unit once, as what it comes to") {
    const auto test = [](const char* serial, Verdict verdict, int hour,
                         std::vector<specs::OperatorAnswer> answers = {}) {
        const db::ResultSummary result{
            .serial = serial,
            .verdict = verdict,
            .severity = verdict == Verdict::fail ? std::optional(specs::Severity::minor) : std::nullopt,
            .answers = std::move(answers),
            .time = db::Time(std::chrono::hours(hour))};
        return db::Unit{serial, 0, {result}, db::outcome_of(tests::example_part(), {result})};
    };
    const db::Unit soldering = test("s", Verdict::pass, 9, {{"Soldering", specs::OperatorAnswer::Outcome::not_ok}});
    const auto bars =
        reports::pareto(reports::each_unit_once({soldering, test("f", Verdict::fail, 8), test("F", Verdict::fail, 7)}));
    REQUIRE(bars.size() == 2);
    CHECK((bars[0].label == "Soldering" && bars[0].units == 1 && bars[1].units == 1));

    const auto days = reports::daily_yield(reports::each_unit_once(
        {test("a", Verdict::pass, 30), test("c", Verdict::pass, 26), test("b", Verdict::pass, 3),
         test("a", Verdict::fail, 2), test("b", Verdict::error, 1)}));
    REQUIRE(days.size() == 2);
    CHECK(days[0].share() == 0.5);
    CHECK(days[1].label == "1970-01-02");
    CHECK(days[1].out_of == 1);
}

TEST_CASE("figures read as they should") {
    CHECK(reports::grouped(1'002'030) == "1,002,030");
    CHECK(reports::percent(0.9996) == "99.96\u00a0%");
    CHECK(reports::place_text({.kind = specs::DefectKind::open, .columns = {9, 0, 1, 2}}) == "columns 0 to 2, 9");
}

TEST_CASE("a history has each lot, the yield, the control limits and the switching state") {
    Office office;
    db::Transaction one_write(office.database);
    for (int number = 1; number <= 9; ++number) {
        const db::Lot lot = office.open_lot(fmt::format("L-{}", number), 20);
        const int minors = number == 7 ? 1 : number == 9 ? 6 : 0;
        for (int i = 0; i < minors; ++i) {
            office.test(lot, "", {{spot(0.3)}});
        }
        office.fill(lot);
        station::close_lot(office.database, lot.id,
                           minors > 0 ? db::Disposition::return_to_supplier : db::Disposition::accept, "operator 1");
    }
    const db::Lot mistake = office.open_lot("mistake", 20);
    office.test(mistake, "S-1");
    station::close_lot(office.database, mistake.id, db::Disposition::cancel, "operator 1", "wrong order");
    office.open_lot("other", 90, "示例显示技术有限公司");
    one_write.commit();

    const reports::HistoryRequest request{.supplier = "example displays"};
    reports::write_history_report(office.database, request, office.folder / "supplier.pdf");
    CHECK_THAT(office.text_of("supplier.pdf"), Mentions("7 of 9") && Mentions("Minor Tightened") &&
                                                   Mentions("Major Normal") && Mentions("Control limits") &&
                                                   Mentions("Cancelled") && Mentions("Simulated"));
    reports::write_history_report(office.database, request, office.folder / "supplier.json");
    const auto source = nlohmann::json::parse(office.bytes_of("supplier.json"))["sources"].at(0);
    CHECK(source["first_pass_yield"].get<double>() == Approx(173.0 / 180));
    CHECK(source["minor"]["p_chart"]["points"].size() == 9);
    CHECK(source["minor"]["p_chart"]["points"][8]["out_of_control"] == true);
    CHECK(source["minor"]["p_chart"]["points"][6]["out_of_control"] == false);

    CHECK(reports::write_history_report(office.database, {.part = graphic_part}, office.folder / "part.pdf")
              .sources.size() == 2);
    CHECK_THAT(office.text_of("part.pdf"), Mentions("Part history") && Mentions("示例显示技术有限公司"));
    reports::write_history_report(office.database, {}, office.folder / "all.xlsx");
    CHECK(cell(office.sheet_of("all.xlsx", 1), "L-9", "Minors") == "#6");

    CHECK_THROWS_WITH(reports::supply_history(office.database, {.supplier = "Nobody"}), Mentions("Nobody"));
    CHECK_THROWS_WITH(reports::supply_history(office.database, {.simulated = false}), Mentions("no lot"));
}

}  // namespace tests
