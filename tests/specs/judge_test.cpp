#include <algorithm>
#include <cmath>

#include "specs/format/shipped.hpp"
#include "specs/judging/resolution.hpp"
#include "tests/specs/examples.hpp"
#include "tests/support/catch.hpp"

using namespace specs;
using namespace tests;
using enum DefectKind;

namespace {

const Part& future() {
    return shipped_part("FB12864GL-FGBW-02");
}

const Part& spaced() {
    return shipped_part("G1206T2FSW6B-B1");
}

const Part& zoned() {
    return shipped_part("G128641-KBW-VA10");
}

void check_edge(const Part& part, const Findings& most_that_passes, const Findings& least_that_fails) {
    CHECK(verdict(part, most_that_passes) == "pass");
    CHECK(verdict(part, least_that_fails) == "fail");
}

}  // namespace

TEST_CASE("a reason gives the count, the sizes and the row") {
    const Findings findings = spots(1, 0.05) + spots(2, 0.16, 12, 9) + spots(1, 0.2, 12, 12);
    const Judgement judgement = judge_findings(shipped_part("GENERIC-1602-BLUE"), findings);
    REQUIRE(judgement.reasons.size() == 1);
    CHECK(judgement.reasons[0] ==
          Reason{Verdict::fail,
                 Severity::minor,
                 "Point defect",
                 verbatim("3 black spots of 0.16 to 0.20 mm; Point defect row 3 allows 2"),
                 verbatim("Point defect row 3 (0.15 < d <= 0.20: allow 3 positive, 2 negative)"),
                 {1, 2, 3}});
    CHECK(judgement.grades[0] ==
          Grade{Standing::disregarded, "Point defect", 1, verbatim("Point defect row 1 (d <= 0.10: allow any)")});
    CHECK(judgement.grades[1].standing == Standing::rejected);
    CHECK(judge_findings(future(), findings).grades[1].standing == Standing::counted);
}

TEST_CASE("bounds are open or closed as written, after rounding") {
    check_edge(future(), several(4, black_spot, 0.2, 0.1), several(4, black_spot, 0.200004, 0.1));
    check_edge(future(), spots(30, 0.1, 2), spots(5, 0.100001));
    check_edge(zoned(), spots(30, 0.149999, 2), spots(5, 0.15));
    check_edge(spaced(), lines(1, 4.999999, 0.03), lines(1, 5, 0.03));
}

TEST_CASE("kinds and alternatives share their row's count") {
    check_edge(future(), spots(2, 0.2) + several(1, bubble, 0.2, 0.2),
               spots(2, 0.2) + several(2, white_spot, 0.2, 0.2));
    check_edge(future(), lines(1, 3, 0.03) + lines(1, 2, 0.05), lines(2, 3, 0.03) + lines(1, 2, 0.05));
}

TEST_CASE("a wide line is counted among the points") {
    check_edge(future(), lines(1, 0.25, 0.1) + spots(2, 0.2), lines(1, 0.25, 0.1) + spots(3, 0.2));
    CHECK(judge_findings(future(), lines(1, 0.25, 0.1)).grades[0].table == "Point defect");
}

TEST_CASE("sizes relative to the dot follow the part") {
    check_edge(future(), several(1, pinhole, 0.24, 0.24), several(1, pinhole, 0.241, 0.241));
    check_edge(shipped_part("FB16109-GCNN"), several(1, pinhole, 0.275, 0.275), several(1, pinhole, 0.276, 0.276));
    check_edge(spaced(), several(1, pinhole, 0.25, 0.24), several(1, pinhole, 0.25, 0.241));
}

TEST_CASE("a size that no row covers meets the table's stated outcome") {
    Part part = zoned();
    CHECK(first_reason(part, lines(1, 1, 0.09)) ==
          "1 line 1.00 mm long and 0.09 mm wide; no row of Scratch covers the size, which rejects it");
    part.tables[1].uncovered = Uncovered::review;
    CHECK(verdict(part, lines(1, 1, 0.09)) == "review");
    part.tables[1].uncovered = Uncovered::accept;
    CHECK(verdict(part, lines(1, 1, 0.09)) == "pass");
}

TEST_CASE("zones count apart, and nothing is judged outside the viewing area") {
    check_edge(zoned(), spots(4, 0.2) + spots(4, 0.2, 12, -1), spots(5, 0.2, 12, -1));
    check_edge(zoned(), spots(1, 0.3, 12, -0.01), spots(1, 0.3, 12, 0));
    // The drawn window ends at -3.38, and the real one may lie the bezel's play beyond that.
    check_edge(zoned(), spots(1, 2, 12, -3.79), spots(1, 2, 12, -3.78));
    CHECK(judge_findings(zoned(), spots(1, 0.3, 12, -3.7)).grades[0].standing == Standing::counted);
    Part without_play = zoned();
    without_play.geometry.bezel_play_mm = 0;
    check_edge(without_play, spots(1, 2, 12, -3.39), spots(1, 2, 12, -3.38));
    CHECK(judge_findings(zoned(), spots(1, 2, 12, -4)).grades[0].rule == "outside the viewing area");
}

TEST_CASE("a total leaves out what is not counted") {
    check_edge(zoned(), lines(4, 3, 0.06) + lines(3, 9, 0.04), lines(4, 3, 0.06) + lines(1, 3, 0.06, -1));
    CHECK(verdict(zoned(), several(5, bubble, 0.25, 0.25, 12, -1)) == "pass");
}

TEST_CASE("density, spacing and dots limit how close defects lie") {
    check_edge(spaced(), spots(9, 0.08, 3.34), spots(4, 0.08, 10.0 / 3));
    check_edge(spaced(), spots(2, 0.15, 10.001), spots(2, 0.15, 10));
    CHECK(verdict(spaced(), spots(1, 0.15) + spots(2, 0.08, 1, 6)) == "pass");
    check_edge(zoned(), several(2, pinhole, 0.1, 0.1, 0.52), several(2, pinhole, 0.1, 0.1, 0.1));
    CHECK(first_reason(spaced(), spots(2, 0.15, 4)) ==
          "2 black spots of 0.15 mm, 4 mm apart; Black spot asks for more than 10 mm");
    CHECK_THAT(first_reason(spaced(), spots(4, 0.08, 1)),
               Mentions("in one 10 x 10 mm square; Black spot row 2 allows 3 per 100 mm²"));
}

TEST_CASE("clusters, module totals, spacing across tables and limits for the powered state can be written") {
    const Part part = read_part(spec_with(R"(
[[table]]
name = "Spot"
defects = ["black_spot", "white_spot"]
class = "minor"
rows = [{ when = "d <= 0.1", allow = "any" }, { when = "d <= 0.2", allow = 6 }, { when = "d <= 0.3", allow = "review" }]
[[table]]
name = "Powered"
defects = ["white_spot", "pinhole"]
class = "major"
rows = [{ when = "d <= 0.25", allow = 3 }]
[[table]]
name = "Line"
defects = ["line"]
class = "minor"
rows = [{ when = "W <= 0.05", allow = 6 }]
[[group_rule]]
name = "All kinds together"
class = "minor"
allow = 10
spacing = 10
[[group_rule]]
name = "Cluster"
tables = ["Spot", "Line"]
class = "minor"
include_disregarded = true
allow = "6 in a 5 mm circle, 9 in a 10 mm circle"
)"));
    check_edge(part, spots(6, 0.2) + lines(4, 1, 0.05), spots(6, 0.2) + lines(5, 1, 0.05));
    check_edge(part, spots(1, 0.2) + lines(1, 1, 0.05, 15.1), spots(1, 0.2) + lines(1, 1, 0.05, 15));
    check_edge(part, spots(6, 0.05, 0.5), spots(6, 0.05, 0.5) + lines(1, 1, 0.01, 6));
    check_edge(part, spots(10, 0.05, 1.12), spots(10, 0.05, 1.11));
    CHECK(verdict(part, spots(1, 0.3)) == "review");
    CHECK(worst_failed_class(judge_findings(part, several(4, white_spot, 0.05, 0.05)).reasons) == Severity::major);
}

TEST_CASE("display faults fail as major and say where they are") {
    const Findings faults{{.kind = DefectKind::open, .columns = {37, 64, 65, 66, 67}},
                          {.kind = DefectKind::open, .rows = {3}}};
    const std::vector<Reason> reasons = judge_findings(future(), spots(1, 0.5) + faults).reasons;
    REQUIRE(reasons.size() == 2);
    CHECK(reasons[0].text == "Open circuit in columns 37 and 64 to 67 and in row 3");
    CHECK(reasons[0].severity == Severity::major);
    for (const DefectKind kind : all_defect_kinds()) {
        const std::string outside = is_measured(kind) ? "pass" : kind == unexplained ? "review" : "fail";
        CHECK(verdict(future(), {{.kind = kind, .y_mm = -50}}) == outside);
    }
}

TEST_CASE("dim is major, mura is minor, and what is unexplained goes to a person") {
    const auto reason_for = [](const Finding& finding) {
        const std::vector<Reason> reasons = judge_findings(future(), {finding}).reasons;
        REQUIRE(reasons.size() == 1);
        return reasons[0];
    };
    CHECK(reason_for({.kind = dim, .x_mm = 19, .length_mm = 33, .columns = {37}, .note = verbatim("30 % weaker")}) ==
          Reason{Verdict::fail,
                 Severity::major,
                 "dim",
                 verbatim("Dim area in column 37 (30 % weaker)"),
                 verbatim("no display fault is allowed"),
                 {0}});
    CHECK(reason_for({mura, 12, 8, 6, 4}) == Reason{Verdict::fail,
                                                    Severity::minor,
                                                    "mura",
                                                    verbatim("Mura of 6.00 x 4.00 mm at x 12.0, y 8.0 mm"),
                                                    verbatim("no visible mura is allowed"),
                                                    {0}});

    Finding mark{.kind = unexplained,
                 .x_mm = 3,
                 .y_mm = 4.5,
                 .length_mm = 0.8,
                 .width_mm = 0.25,
                 .note = verbatim("dark in one frame")};
    const Reason asked = reason_for(mark);
    CHECK((asked.effect == Verdict::review && asked.severity == Severity::minor));
    CHECK(asked.text ==
          "Unexplained mark of 0.80 x 0.25 mm at x 3.0, y 4.5 mm (dark in one frame); a person judges what the station "
          "cannot name");
    CHECK(judge_findings(future(), {mark}).grades[0].standing == Standing::doubtful);
    for (const DefectKind other : all_defect_kinds()) {
        mark.other_kind = other;
        CHECK(verdict(future(), {mark, mark}) == "review");
    }
}

TEST_CASE("a finding that may be nothing holds a unit only where it would have failed it") {
    const auto unsure = [](Findings findings) {
        for (Finding& finding : findings) {
            finding.other_kind = unexplained;
            finding.note = verbatim("barely visible");
        }
        return findings;
    };
    const Judgement allowed = judge_findings(future(), unsure(spots(1, 0.05) + spots(3, 0.2, 12, 9)));
    CHECK(allowed.reasons.empty());
    CHECK(allowed.grades[0].standing == Standing::disregarded);
    CHECK(allowed.grades[1].standing == Standing::counted);

    CHECK(verdict(future(), unsure(spots(1, 0.5))) == "review");
    CHECK(first_reason(future(), unsure(spots(1, 0.5))) ==
          "Possibly 1 black spot of 0.50 mm (barely visible); at worst, Point defect row 4 allows none");
    CHECK(verdict(future(), spots(3, 0.2) + unsure(spots(1, 0.2, 12, 9))) == "review");
    CHECK(verdict(future(), spots(4, 0.2) + unsure(spots(1, 0.2, 12, 9))) == "fail");
    CHECK(verdict(future(), unsure(give_or_take(0.01, spots(8, 0.15, 5)))) == "review");

    for (const auto& [kind, severity] :
         {std::pair(DefectKind::open, Severity::major), {dim, Severity::major}, {mura, Severity::minor}}) {
        const std::vector<Reason> reasons = judge_findings(future(), unsure({{kind, 5, 5, 3, 2}})).reasons;
        REQUIRE(reasons.size() == 1);
        CHECK((reasons[0].effect == Verdict::review && reasons[0].severity == severity));
        CHECK_THAT(reasons[0].text.english(), Mentions("barely visible"));
    }
}

TEST_CASE("a line is judged in the strictest zone that its path reaches") {
    // One line of this width is allowed in zone B and none in A; one of 0.09 mm in neither.
    const auto along = [](PointMm from, PointMm to, double width = 0.11) {
        return Findings{{.kind = line,
                         .x_mm = (from.x + to.x) / 2,
                         .y_mm = (from.y + to.y) / 2,
                         .length_mm = std::hypot(to.x - from.x, to.y - from.y),
                         .width_mm = width,
                         .path = {from, to}}};
    };
    check_edge(zoned(), along({5, -2}, {5, -0.01}), along({5, -2}, {5, 0.01}));
    check_edge(zoned(), along({5, -0.1}, {25, -0.1}), along({25, 0.1}, {5, -3}));
    check_edge(zoned(), along({-2, 1.9}, {0.4, -0.5}), along({-2, 2.1}, {0.4, -0.3}));  // past a corner, and through it
    check_edge(zoned(), along({5, -6}, {5, -3.8}, 0.09), along({5, -6}, {5, -3.7}, 0.09));
}

TEST_CASE("a line without a path may reach either way") {
    CHECK(verdict(zoned(), lines(1, 2, 0.11, -1.01)) == "pass");
    CHECK(verdict(zoned(), lines(1, 2, 0.11, -0.99)) == "review");
    CHECK(verdict(zoned(), lines(1, 2, 0.11, 0.01)) == "fail");
    CHECK(verdict(zoned(), lines(1, 2, 0.05, -0.5)) == "pass");
    CHECK(verdict(zoned(), lines(1, 2, 0.09, -0.5)) == "fail");
    CHECK(verdict(zoned(), lines(1, 2, 0.09, -4.7)) == "review");
    CHECK(verdict(zoned(), lines(1, 2, 0.09, -4.8)) == "pass");
    CHECK_THAT(first_reason(zoned(), lines(1, 2, 0.11, -0.99)), Mentions("allows none in zone A"));
}

TEST_CASE("a size that is no number is an error and never a pass") {
    CHECK_THROWS_WITH(judge_findings(future(), spots(1, NAN)), Mentions("not a number"));
    CHECK_THROWS_WITH(judge_findings(future(), spots(1, -0.3)), Mentions("negative"));
    CHECK(verdict(future(), spots(1, 1e300)) == "fail");
    CHECK(worst_effect(judge_measurements(future(), {{Quantity::logic_current, NAN}})) == Verdict::error);
}

TEST_CASE("doubt that could change the verdict goes to review") {
    CHECK(verdict(future(), give_or_take(0.01, spots(1, 0.19))) == "pass");
    CHECK(verdict(future(), give_or_take(0.01, spots(1, 0.195))) == "review");
    CHECK(verdict(future(), give_or_take(0.01, spots(1, 0.21))) == "review");
    CHECK(verdict(future(), give_or_take(0.01, spots(1, 0.211))) == "fail");
    CHECK(verdict(future(), give_or_take(0.01, spots(3, 0.15))) == "pass");

    const Judgement judgement = judge_findings(future(), spots(4, 0.12) + give_or_take(0.01, spots(1, 0.1, 12, 20)));
    CHECK(judgement.reasons.at(0).findings == std::vector<std::size_t>{4});
    CHECK(judgement.grades[3].standing == Standing::counted);
    CHECK(judgement.grades[4].standing == Standing::doubtful);
}

TEST_CASE("a module fails when every choice of sizes breaks some rule") {
    CHECK(verdict(future(), give_or_take(0.01, spots(7, 0.15, 5))) == "review");
    CHECK(first_reason(future(), give_or_take(0.01, spots(8, 0.15, 5))) ==
          "8 black spots of 0.15 mm, too many wherever the uncertainty puts them; Point defect row 2 allows 4 and "
          "Point defect row 3 allows 3");
    CHECK(verdict(future(), give_or_take(0.01, lines(1, 4, 0.05))) == "fail");  // in the gap, or too large a point
    CHECK(verdict(future(), give_or_take(0.01, spots(5000, 0.15, 0.01))) == "fail");
}

TEST_CASE("a gap inside the interval is found although both ends pass") {
    Findings scratch = lines(1, 1, 0.09, -1);
    scratch[0].width_uncertainty_mm = 0.015;
    CHECK(verdict(zoned(), lines(1, 1, 0.075, -1)) == "pass");
    CHECK(verdict(zoned(), lines(1, 1, 0.105, -1)) == "pass");
    CHECK(verdict(zoned(), scratch) == "review");
}

TEST_CASE("a finding of two possible kinds must pass or fail as both") {
    const auto either = [](double d, DefectKind other) {
        Findings findings = spots(1, d);
        findings[0].other_kind = other;
        return findings;
    };
    CHECK(verdict(spaced(), either(0.15, bubble)) == "pass");
    CHECK(verdict(spaced(), either(0.3, bubble)) == "review");
    CHECK(verdict(spaced(), either(0.6, bubble)) == "fail");
    CHECK(verdict(spaced(), either(0.15, lc_leak)) == "review");
    const std::vector<Reason> reasons = judge_findings(spaced(), either(2, lc_leak)).reasons;
    REQUIRE(reasons.size() == 2);
    CHECK(std::pair(reasons[0].effect, reasons[0].severity) ==
          std::pair(Verdict::fail, std::optional(Severity::minor)));
    CHECK(std::pair(reasons[1].effect, reasons[1].severity) ==
          std::pair(Verdict::review, std::optional(Severity::major)));
}

TEST_CASE("measurements are held to their limits with their uncertainty") {
    const auto effect = [](double volts, double uncertainty) {
        return worst_effect(judge_measurements(future(), {{Quantity::drive_voltage, volts, uncertainty}}));
    };
    CHECK(effect(9.3, 0.1) == Verdict::pass);
    CHECK(effect(9.35, 0.1) == Verdict::review);
    CHECK(effect(8.55, 0.1) == Verdict::review);
    CHECK(effect(8.59, 0) == Verdict::fail);
    CHECK(judge_measurements(future(), {{Quantity::logic_current, 3.001}}).at(0).text ==
          "Logic current is 3.001 mA; it must be at most 3 mA");
    CHECK(judge_measurements(future(), {{Quantity::tilt, 5}, {Quantity::contrast_ratio, 1.5}}).empty());
    CHECK(judge_measurements(spaced(), {{Quantity::tilt, 2.1}}).at(0).severity == Severity::minor);
    const std::vector<Quantity> missing = unmeasured(future(), {{Quantity::ghost, 0}});
    CHECK(std::ranges::count(missing, Quantity::flicker) == 1);
    CHECK(std::ranges::count(missing, Quantity::ghost) == 0);
    // Its contrast has only a typical value.
    CHECK(std::ranges::count(unmeasured(specs::shipped_part("FDCG12864B"), {}), Quantity::contrast_ratio) == 0);
}

TEST_CASE("the station judges the sizes that an operator gives") {
    using Outcome = OperatorAnswer::Outcome;
    const auto dents = [](const std::vector<OperatorAnswer::Sizes>& flaws) {
        return judge_answers(spaced(), {{"frame dent", Outcome::measured, flaws}});
    };
    const OperatorAnswer::Sizes dent{{"L", 1.6}, {"W", 1.2}};
    CHECK(dents({dent}).empty());
    CHECK(dents({dent, dent}).at(0).text == "Frame dent (L 1.6 mm, W 1.2 mm) and (L 1.6 mm, W 1.2 mm); row 2 allows 1");
    CHECK_THAT(dents({{{"L", 2}, {"W", 1.1}}}).at(0).text.english(), Mentions("no row accepts"));
    CHECK_THROWS_WITH(dents({{{"L", 2}}}), Mentions("needs W"));
    CHECK_THROWS_WITH(dents({}), Mentions("without sizes"));

    const auto chip = [](double z) {
        const OperatorAnswer::Sizes sizes{{"X", 2}, {"Y", 3}, {"Z", z}, {"A", 78}, {"T", 1.1}, {"L", 4}};
        return judge_answers(future(), {{"Glass chip on the terminal", Outcome::measured, {sizes}}});
    };
    CHECK(chip(0.55).empty());
    CHECK(chip(0.56).size() == 1);

    CHECK(judge_answers(spaced(), {{"Connections", Outcome::not_ok}}).at(0).severity == Severity::major);
    CHECK(judge_answers(spaced(), {{"Connections", Outcome::not_ok}, {"Connections", Outcome::ok}}).empty());
    CHECK_THROWS_WITH(judge_answers(spaced(), {{"Smell"}}), Mentions("no operator check"));
    CHECK(unanswered(zoned(), {{"Dimensions"}}) == std::vector<std::string>{"Viewing direction"});
}

TEST_CASE("rows finer than the optics are named, with the resolution that would do") {
    CHECK(unresolved_rows(spaced(), {0.02, 0.05, 0.015}).empty());
    const std::vector<UnresolvedRow> rows = unresolved_rows(zoned(), {0.05, 0.125, 0.03});
    REQUIRE(rows.size() == 1);
    CHECK(rows[0].text ==
          "Dot uniformity row 2 limits defects from 0.1 mm, and the picture shows none under 0.125 mm. "
          "It needs 0.04 mm a pixel or finer, and has 0.05");
    CHECK(unresolved_rows(future(), {0.04, 0.1, 0.03}).at(0).needed_mm_per_pixel == Approx(0.02));
    CHECK_THAT(unresolved_rows(part_with_rows({{"d <= 0.2", "2"}}), {0.01, 0.03, 0.01}).at(0).text.english(),
               Mentions("however small"));
}
