#include "specs/checking/check_part.hpp"
#include "specs/format/outline.hpp"
#include "tests/specs/examples.hpp"
#include "tests/support/catch.hpp"

namespace {

using specs::Dot;

/// The dots of a maker's table for panels of 5 to 7 inches.
specs::Part part_with_dot_tables(const std::string& more = "") {
    return specs::read_part(tests::spec_with(R"(
[[dot_table]]
name = "Dark dots"
dots = "dark"
class = "minor"
singles = 4
pairs = 2
groups = 1
total = 6
[[dot_table]]
name = "Bright dots"
dots = "Bright"
class = "minor"
singles = 2
pairs = 1
groups = 0
total = 2
)" + more));
}

tests::Findings stuck(specs::DefectKind kind, const std::vector<Dot>& dots) {
    tests::Findings findings;
    for (const Dot dot : dots) {
        findings.push_back({.kind = kind, .columns = {dot.column}, .rows = {dot.row}});
    }
    return findings;
}

tests::Findings stuck_on(const std::vector<Dot>& dots) {
    return stuck(specs::DefectKind::short_circuit, dots);
}

tests::Findings stuck_off(const std::vector<Dot>& dots) {
    return stuck(specs::DefectKind::open, dots);
}

std::string ruling_on(const specs::Part& part, const tests::Findings& findings) {
    const std::vector<specs::Reason> reasons = specs::judge_findings(part, findings).reasons;
    return reasons.empty() ? "pass"
                           : std::string(name_of(reasons[0].effect)) + " " +
                                 std::string(name_of(*reasons[0].severity)) + ": " + reasons[0].text.english();
}

}  // namespace

TEST_CASE("stuck dots are counted alone, in pairs, in groups and in all") {
    const specs::Part part = part_with_dot_tables();
    CHECK(specs::read_part(specs::write_part(part)) == part);
    CHECK(ruling_on(part, stuck_on({{1, 1}, {9, 1}, {20, 1}, {30, 1}})) == "pass");
    CHECK(ruling_on(part, stuck_on({{1, 1}, {9, 1}, {20, 1}, {30, 1}, {32, 1}})) ==
          "fail minor: 5 single dark dots; Dark dots allows 4");
    CHECK(ruling_on(part, stuck_on({{1, 1}, {9, 1}, {20, 1}, {30, 1}, {31, 2}})) == "pass");
    CHECK(ruling_on(part, stuck_on({{1, 1}, {1, 2}, {9, 1}, {9, 2}, {20, 1}, {21, 1}})) ==
          "fail minor: 3 pairs of dark dots; Dark dots allows 2");
    CHECK(ruling_on(part, {{.kind = specs::DefectKind::short_circuit, .columns = {1, 2, 3}, .rows = {1, 2}}}) ==
          "pass");
    CHECK(ruling_on(part, {{.kind = specs::DefectKind::short_circuit, .columns = {1, 2, 3}, .rows = {1, 2, 3}}}) ==
          "fail minor: 9 dark dots in all; Dark dots allows 6");
    CHECK(ruling_on(part, stuck_off({{1, 1}, {2, 1}})) == "pass");
    CHECK(ruling_on(part, stuck_off({{1, 1}, {2, 1}, {40, 1}})) ==
          "fail minor: 3 bright dots in all; Bright dots allows 2");
    CHECK(ruling_on(part, stuck_off({{1, 1}, {1, 1}, {1, 1}})) == "pass");  // one dot, however often it is named
}

TEST_CASE("the part's polarity says which stuck dot is dark") {
    specs::Part part = part_with_dot_tables();
    const tests::Findings three = stuck_off({{1, 1}, {9, 1}, {20, 1}});
    CHECK_THAT(ruling_on(part, three), Mentions("3 single bright dots"));
    part.display.polarity = specs::Polarity::negative;
    CHECK(ruling_on(part, three) == "pass");
}

TEST_CASE("what no dot table names is still a major fault") {
    specs::Part part = part_with_dot_tables();
    part.dot_tables = {{.name = "Generous", .shade = specs::DotShade::bright, .total = 500}};
    const auto open = specs::DefectKind::open;
    for (const tests::Findings& findings :
         {stuck_on({{1, 1}}), tests::Findings{{.kind = open, .columns = {3}}}, tests::Findings{{.kind = open}},
          tests::Findings{{.kind = open, .columns = {1, 2, 3, 4, 5}, .rows = {1, 2}}},
          tests::Findings{{.kind = open, .columns = {1, 2, 3, 4, 5}, .rows = {1}},
                          {.kind = open, .columns = {6, 7, 8, 9, 10}, .rows = {2}}},
          tests::Findings{{.kind = specs::DefectKind::dim, .columns = {1}, .rows = {1}}}, stuck_off({{128, 1}})}) {
        CHECK_THAT(ruling_on(part, findings), Mentions("fail major"));
    }
    part.dot_tables.clear();
    CHECK_THAT(ruling_on(part, stuck_off({{1, 1}})), Mentions("fail major"));
}

TEST_CASE("a table of both kinds limits their total and their distance") {
    const specs::Part part = part_with_dot_tables(
        "[[dot_table]]\nname = 'All'\ndots = 'either'\nclass = 'major'\ntotal = 5\nspacing = 5.2\nassumed = true");
    tests::Findings findings = stuck_on({{0, 0}, {1, 0}});
    findings.push_back(stuck_off({{11, 0}}).front());
    CHECK(ruling_on(part, findings) == "fail major: Stuck dots 5.2 mm apart; All asks for more than 5.2 mm");
    CHECK(specs::assumptions_behind(part, specs::judge_findings(part, findings).reasons, false).size() == 1);
    findings.back().columns = {12};
    CHECK(ruling_on(part, findings) == "pass");
}

TEST_CASE("a dot that may be nothing gives review only where it would decide") {
    specs::Part part = part_with_dot_tables();
    tests::Findings findings = stuck_off({{1, 1}, {9, 1}, {20, 1}});
    findings.back().other_kind = specs::DefectKind::unexplained;
    CHECK_THAT(ruling_on(part, findings), Mentions("review minor: Possibly 3 single"));
    findings.erase(findings.begin());
    CHECK(ruling_on(part, findings) == "pass");
    part.dot_tables[1].singles = 0;
    findings.back().columns = {10};  // with it a pair, which is allowed, and without it a single, which is not
    CHECK_THAT(ruling_on(part, findings), Mentions("review"));
}

TEST_CASE("a dot table that limits nothing is refused") {
    specs::Part part = part_with_dot_tables();
    part.dot_tables[0].total = part.dot_tables[0].groups = std::nullopt;
    CHECK_THAT(describe_errors(specs::check_part(part)).english(), Mentions("needs a total"));
}
