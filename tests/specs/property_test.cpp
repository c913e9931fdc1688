// Seeded, so that a failure can be repeated.
#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include "specs/format/difference.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/shipped.hpp"
#include "specs/format/table_csv.hpp"
#include "specs/judging/crowding.hpp"
#include "specs/support/number.hpp"
#include "tests/specs/examples.hpp"
#include "tests/specs/sheet_text.hpp"
#include "tests/support/catch.hpp"

using namespace specs;
using namespace tests;

namespace {

class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    int below(std::size_t count) { return static_cast<int>(engine_() % count); }
    double between(double low, double high) { return low + (high - low) * below(100'001) / 100'000; }

    template <typename Item>
    const Item& one_of(const std::vector<Item>& items) {
        return items[below(items.size())];
    }

    /// On a grid of 0.01 mm, so that many lie exactly on a bound.
    Finding finding(const Part& part) {
        const RectMm view = part.geometry.viewing_area();
        Finding made{static_cast<DefectKind>(below(6)), between(view.left, 25), between(view.top, 12)};
        const bool line = made.kind == DefectKind::line;
        made.width_mm = 0.01 * (line ? 1 + below(6) : 4 + below(16));
        made.length_mm = made.width_mm + (line ? 0.5 * below(7) : 0.02 * below(3));
        return made;
    }

    Findings findings(const Part& part, int most) {
        Findings all(1 + below(most));
        std::ranges::generate(all, [&] { return finding(part); });
        return all;
    }

    template <typename Item>
    void shuffle(std::vector<Item>& items) {
        std::shuffle(items.begin(), items.end(), engine_);
    }

private:
    std::mt19937 engine_;
};

/// The verdicts of all exact sizes on a grid that is finer than the tables' bounds and has points on and between them.
void collect_verdicts(const Part& part, Findings& findings, std::size_t from, std::set<std::string>& seen) {
    if (from == findings.size()) {
        seen.insert(verdict(part, findings));
        return;
    }
    const Finding original = findings[from];
    const int steps = original.width_uncertainty_mm > 0 ? 2 : 0;
    for (int step = -steps; step <= steps && seen.size() < 2; ++step) {
        findings[from].length_mm = findings[from].width_mm = original.width_mm + 0.005 * step;
        findings[from].length_uncertainty_mm = findings[from].width_uncertainty_mm = 0;
        collect_verdicts(part, findings, from + 1, seen);
    }
    findings[from] = original;
}

/// The most points in any circle: one of the best has two points on its edge, or one at its centre.
std::size_t fullest_circle(const std::vector<PointMm>& points, double diameter) {
    std::size_t most = 0;
    for (const PointMm a : points) {
        for (const PointMm b : points) {
            const double apart = std::hypot(b.x - a.x, b.y - a.y);
            const double rise = apart == 0 ? 0 : std::sqrt(diameter * diameter - apart * apart) / 2 / apart;
            const PointMm centre{(a.x + b.x) / 2 - rise * (b.y - a.y), (a.y + b.y) / 2 + rise * (b.x - a.x)};
            most = std::max<std::size_t>(most, std::ranges::count_if(points, [&](PointMm at) {
                                             return std::hypot(at.x - centre.x, at.y - centre.y) <= diameter / 2 + 1e-9;
                                         }));
        }
    }
    return most;
}

std::size_t fullest_square(const std::vector<PointMm>& points, double side) {
    std::size_t most = 0;
    for (const PointMm left : points) {
        for (const PointMm top : points) {
            const RectMm square{left.x, top.y, left.x + side + 1e-9, top.y + side + 1e-9};
            most = std::max<std::size_t>(
                most, std::ranges::count_if(points, [&](PointMm at) { return square.contains(at); }));
        }
    }
    return most;
}

}  // namespace

TEST_CASE("an added defect never improves a verdict, and order does not matter") {
    Dice dice(1);
    std::map<std::string, int> counts;
    for (int round = 0; round < 700; ++round) {
        const Part& part = dice.one_of(shipped_parts());
        Findings findings = give_or_take(0.005 * dice.below(3), dice.findings(part, 12));
        const std::string before = verdict(part, findings);
        ++counts[before];
        dice.shuffle(findings);
        CAPTURE(round);
        REQUIRE(verdict(part, findings) == before);
        findings.push_back(dice.finding(part));
        const std::string after = verdict(part, findings);
        REQUIRE((before == "pass" || after == before || after == "fail"));
    }
    CHECK(std::min({counts["pass"], counts["fail"], counts["review"]}) > 30);
}

// Where each band has a count of its own, a defect that outgrows a full band can make room in it. A table is
// monotonic when its counted sizes share one count.
TEST_CASE("a larger defect never turns a fail into a pass in a monotonic table") {
    Dice dice(2);
    int fails = 0;
    for (int round = 0; round < 500; ++round) {
        const std::string floor = format_number(0.01 * (4 + dice.below(10)));
        const std::string count =
            dice.one_of<std::string>({"2", "1 in A, 2 in B", "2 per 100 mm²", "1 in a 6 mm circle"});
        Part part = part_with_rows({{"d <= " + floor, "any"}, {"d <= 0.22 and W < 0.2", count}});
        part.tables[0].defects = {DefectKind::black_spot, DefectKind::white_spot, DefectKind::bubble};
        Findings findings = dice.findings(part, 12);
        if (verdict(part, findings) == "fail") {
            ++fails;
            Finding& grown = findings[dice.below(findings.size())];
            grown.length_mm += dice.between(0, 0.1);
            grown.width_mm += dice.between(0, 0.05);
            CAPTURE(round);
            REQUIRE(verdict(part, findings) == "fail");
        }
    }
    CHECK(fails > 100);
}

TEST_CASE("a verdict under doubt is what trying every size gives") {
    Dice dice(3);
    std::map<std::string, int> counts;
    for (int round = 0; round < 300; ++round) {
        const auto allow = [&] { return dice.one_of<std::string>({"any", "0", "1", "1", "2", "1 per 100 mm²"}); };
        Part part = part_with_rows({{"d < 0.10", allow()}, {"d <= 0.11", allow()}, {"0.12 < d <= 0.14", allow()}});
        part.tables[0].total = 1 + dice.below(4);
        Findings findings;
        for (int count = 1 + dice.below(3); count > 0; --count) {
            findings = findings + give_or_take(0.01 * std::min(1, dice.below(4)),
                                               spots(1, 0.09 + 0.01 * dice.below(6), 1, dice.below(25)));
        }
        std::set<std::string> exact;
        collect_verdicts(part, findings, 0, exact);
        const std::string expected = exact.size() == 1 ? *exact.begin() : "review";
        ++counts[expected];
        CAPTURE(round);
        REQUIRE(verdict(part, findings) == expected);
    }
    CHECK(std::min({counts["pass"], counts["fail"], counts["review"]}) > 15);
}

TEST_CASE("crowds are those that an exhaustive search finds") {
    Dice dice(4);
    for (int round = 0; round < 300; ++round) {
        std::vector<PointMm> points(2 + dice.below(20));
        const double grid = round % 2 == 0 ? 1 : 0.001;  // the coarse one puts points on edges and on each other
        std::ranges::generate(points, [&] {
            return PointMm{grid * std::round(dice.between(0, 12) / grid),
                           grid * std::round(dice.between(0, 12) / grid)};
        });
        CAPTURE(round);
        const std::size_t in_circle = fullest_circle(points, 5);
        REQUIRE(crowds_in_circles(points, 5, in_circle).empty());
        REQUIRE(crowds_in_circles(points, 5, in_circle - 1).at(0).size() == in_circle);
        const std::size_t in_square = fullest_square(points, 5);
        REQUIRE(crowds_in_squares(points, 5, in_square).empty());
        REQUIRE(crowds_in_squares(points, 5, in_square - 1).at(0).size() == in_square);
        REQUIRE(close_pairs(points, 1.2).empty() == (fullest_circle(points, 1.2) == 1));
    }
}

TEST_CASE("a spec survives export and import, whatever is typed into it") {
    Dice dice(5);
    const std::vector<std::string> pieces{"点缺陷", "é", "\"", "\\", "'", "#",   "]]", "=1+1",
                                          "\t",     ",", ";",  "{}", "x", "'''", "<"};
    const auto text = [&] { return "a" + dice.one_of(pieces) + dice.one_of(pieces) + dice.one_of(pieces) + "z"; };
    for (int round = 0; round < 100; ++round) {
        const Part& original = dice.one_of(shipped_parts());
        Part part = original;
        part.number = text();
        part.description = text();
        part.geometry.view.width += dice.between(0, 5) / 3;
        part.geometry.active_offset.x = dice.between(-1, 1) / 7;
        part.packing =
            dice.below(2) == 0 ? std::nullopt : std::optional(Packing{1 + dice.below(50), 1 + dice.below(9)});
        part.assumed.insert(all_fields()[5 + dice.below(all_fields().size() - 5)].key);
        part.limits[dice.below(part.limits.size())].max = dice.between(1000, 2000) / 3;
        part.checks[dice.below(part.checks.size())].instruction = text();
        part.tables.push_back({.name = text() + "2",
                               .defects = {DefectKind::bubble},
                               .severity = Severity::major,
                               .rows = {{"0,1 < Φ ≤ 0,2 mm", "007"}, {"any", "", part.tables[0].name, true}},
                               .total = dice.below(9),
                               .spacing_mm = dice.between(1, 9) / 3,
                               .uncovered = static_cast<Uncovered>(dice.below(3))});
        part.group_rules.push_back(
            {text(), {part.tables.back().name}, Severity::major, dice.below(2) == 0, "3 within 2,5 mm"});
        CAPTURE(write_part(part));
        REQUIRE(read_part(write_part(part)) == part);
        REQUIRE(differences(part, part).empty());
        REQUIRE(differences(original, part).size() >= 8);
        for (const Table& table : part.tables) {
            REQUIRE(tests::plain_rows(split_sheet(write_table_csv(table.rows)), part) == table.rows);
        }
    }
}
