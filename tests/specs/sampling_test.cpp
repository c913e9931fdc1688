#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <sstream>

#include "specs/sampling/oc_curve.hpp"
#include "specs/sampling/plan.hpp"
#include "tests/support/catch.hpp"

using namespace specs;

namespace {

/// Tables II-A, B and C row by row: the letter, its sample size, and for each AQL an arrow, Ac, or Ac/Re.
using Printed = std::vector<std::string>;

// clang-format off
const Printed normal{
    "A 2 v v v v v v v v v v v v v v 0 v v 1 2 3 5 7 10 14 21 30",
    "B 3 v v v v v v v v v v v v v 0 ^ v 1 2 3 5 7 10 14 21 30 44",
    "C 5 v v v v v v v v v v v v 0 ^ v 1 2 3 5 7 10 14 21 30 44 ^",
    "D 8 v v v v v v v v v v v 0 ^ v 1 2 3 5 7 10 14 21 30 44 ^ ^",
    "E 13 v v v v v v v v v v 0 ^ v 1 2 3 5 7 10 14 21 30 44 ^ ^ ^",
    "F 20 v v v v v v v v v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^",
    "G 32 v v v v v v v v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^",
    "H 50 v v v v v v v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^",
    "J 80 v v v v v v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "K 125 v v v v v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "L 200 v v v v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "M 315 v v v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "N 500 v v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "P 800 v 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "Q 1250 0 ^ v 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "R 2000 ^ ^ 1 2 3 5 7 10 14 21 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
};
const Printed tightened{
    "A 2 v v v v v v v v v v v v v v v v v v 1 2 3 5 8 12 18 27",
    "B 3 v v v v v v v v v v v v v v 0 v v 1 2 3 5 8 12 18 27 41",
    "C 5 v v v v v v v v v v v v v 0 v v 1 2 3 5 8 12 18 27 41 ^",
    "D 8 v v v v v v v v v v v v 0 v v 1 2 3 5 8 12 18 27 41 ^ ^",
    "E 13 v v v v v v v v v v v 0 v v 1 2 3 5 8 12 18 27 41 ^ ^ ^",
    "F 20 v v v v v v v v v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^",
    "G 32 v v v v v v v v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^",
    "H 50 v v v v v v v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^",
    "J 80 v v v v v v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "K 125 v v v v v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "L 200 v v v v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "M 315 v v v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "N 500 v v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "P 800 v v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "Q 1250 v 0 v v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "R 2000 0 ^ v 1 2 3 5 8 12 18 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "S 3150 - - 1",
};
const Printed reduced{
    "A 2 v v v v v v v v v v v v 0 0 0 0/2 0/2 1 2 3 5 7 10 14 21 30",
    "B 2 v v v v v v v v v v v v 0 0 0 0/2 0/2 1/3 2/4 3/5 5 7 10 14 21 30",
    "C 2 v v v v v v v v v v v v 0 0 v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 14/17 21/24 30",
    "D 3 v v v v v v v v v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 14/17 21/24 ^ ^",
    "E 5 v v v v v v v v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 14/17 21/24 ^ ^ ^",
    "F 8 v v v v v v v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^",
    "G 13 v v v v v v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^",
    "H 20 v v v v v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^",
    "J 32 v v v v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "K 50 v v v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "L 80 v v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "M 125 v v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "N 200 v v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "P 315 v 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "Q 500 0 ^ v 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
    "R 800 ^ ^ 0/2 1/3 1/4 2/5 3/6 5/8 7/10 10/13 ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^ ^",
};
// clang-format on

std::vector<std::string> words_of(const std::string& line) {
    std::istringstream stream(line);
    return {std::istream_iterator<std::string>(stream), {}};
}

/// As an inspector reads the table: along the arrow to the first plan.
Plan look_up(const Printed& table, std::size_t row, std::size_t column) {
    const char letter = table[row][0];
    const std::string arrow = words_of(table[row]).at(column + 2);
    while (words_of(table.at(row)).at(column + 2).find_first_of("v^") == 0) {
        row += arrow == "v" ? 1 : -1;
    }
    const std::vector<std::string> words = words_of(table[row]);
    const std::string& cell = words[column + 2];
    const int ac = std::stoi(cell);
    const std::size_t slash = cell.find('/');
    return {letter, std::stoi(words[1]), ac, slash == std::string::npos ? ac + 1 : std::stoi(cell.substr(slash + 1))};
}

/// Table I: the least lot of a band, and its letters from S-1 to III.
const std::vector<std::pair<std::int64_t, std::string>> bands{
    {2, "AAAAAAB"},    {9, "AAAAABC"},     {16, "AABBBCD"},    {26, "ABBCCDE"},     {51, "BBCCCEF"},
    {91, "BBCDDFG"},   {151, "BCDEEGH"},   {281, "BCDEFHJ"},   {501, "CCEFGJK"},    {1201, "CDEGHKL"},
    {3201, "CDFGJLM"}, {10001, "CDFHKMN"}, {35001, "DEGJLNP"}, {150001, "DEGJMPQ"}, {500001, "DEHKNQR"}};

std::int64_t top_of_band(std::size_t band) {
    return band + 1 < bands.size() ? bands[band + 1].first - 1 : max_lot_size;
}

constexpr auto level_2 = InspectionLevel::general_2;

}  // namespace

TEST_CASE("both edges of every band give the code letter of Table I") {
    for (std::size_t band = 0; band < bands.size(); ++band) {
        for (const InspectionLevel level : all_inspection_levels()) {
            const char letter = bands[band].second[static_cast<std::size_t>(level)];
            CHECK(code_letter(bands[band].first, level) == letter);
            CHECK(code_letter(top_of_band(band), level) == letter);
        }
    }
}

TEST_CASE("every cell of the three tables gives its plan, with arrows followed") {
    const auto [strictness, table] =
        GENERATE(std::pair(Strictness::normal, normal), std::pair(Strictness::tightened, tightened),
                 std::pair(Strictness::reduced, reduced));
    std::set<std::pair<char, std::size_t>> cells;
    for (std::size_t band = 0; band < bands.size(); ++band) {
        for (const InspectionLevel level : all_inspection_levels()) {
            const std::int64_t lot = top_of_band(band);
            const std::size_t row = std::string_view("ABCDEFGHJKLMNPQR").find(code_letter(lot, level));
            for (std::size_t column = 0; column < all_aqls().size(); ++column) {
                Plan expected = look_up(table, row, column);
                expected.n = static_cast<int>(std::min<std::int64_t>(expected.n, lot));
                CAPTURE(name_of(strictness), expected.letter, all_aqls()[column]);
                REQUIRE(sampling_plan(lot, all_aqls()[column], level, strictness) == expected);
                cells.emplace(expected.letter, column);
            }
        }
    }
    CHECK(cells.size() == 16 * 26);
}

TEST_CASE("small lots are inspected whole") {
    CHECK(sampling_plan(20, 0.40, level_2, Strictness::normal) == Plan{'C', 20, 0, 1});
    CHECK(sampling_plan(2, 10, level_2, Strictness::normal) == Plan{'A', 2, 1, 2});
    CHECK(sampling_plan(1, 10, level_2, Strictness::normal) == Plan{'A', 1, 0, 1});
}

TEST_CASE("100 % inspection accepts a lot that is within its AQL") {
    CHECK(full_inspection_plan(1000, 0.65) == Plan{'-', 1000, 6, 7});
    CHECK(full_inspection_plan(2000, 0.15) == Plan{'-', 2000, 3, 4});
    CHECK(full_inspection_plan(99, 1.0) == Plan{'-', 99, 0, 1});
}

TEST_CASE("AQLs and levels are read as people write them") {
    CHECK(parse_aql("0.1") == parse_aql("0.10"));
    CHECK(parse_aql("0,65 %") == 0.65);
    CHECK(parse_inspection_level("s 3") == InspectionLevel::special_3);
    CHECK(parse_inspection_level("ii") == level_2);
    CHECK_THROWS_WITH(parse_aql("0.5"), Mentions("0.4, 0.65"));
    CHECK_THROWS_WITH(parse_inspection_level("IV"), Mentions("S-1"));
    CHECK_THROWS_WITH(sampling_plan(0, 1.0, level_2, Strictness::normal), Mentions("lot size"));
}

TEST_CASE("each class is judged on the first units of its own plan") {
    const LotPlan plan{{'G', 3, 0, 1}, {'G', 5, 1, 2}};
    const std::optional<Severity> good;
    CHECK(tally_lot(plan, {good, good, good}).decision == LotDecision::undecided);
    CHECK(tally_lot(plan, {good, good, good}).remaining == 2);
    CHECK(tally_lot(plan, {good, Severity::major}).decision == LotDecision::reject);
    CHECK(tally_lot(plan, {Severity::minor, good, good, Severity::major, good}).decision == LotDecision::accept);
    CHECK(tally_lot(plan, {Severity::minor, good, good, good, Severity::minor}).decision == LotDecision::reject);
    CHECK(tally_lot(plan, {good, good, good, good, good, Severity::minor}).minor ==
          ClassTally{5, 0, LotDecision::accept});
}

TEST_CASE("on reduced inspection a count between Ac and Re accepts the lot") {
    const LotPlan plan{{'C', 2, 0, 2}, {'C', 2, 0, 2}};
    CHECK(tally_lot(plan, {Severity::minor, std::nullopt}).decision == LotDecision::accept);
    CHECK(acceptance_probability(plan.minor, 0.5) == Approx(0.75));
}

TEST_CASE("acceptance probabilities agree with their distributions") {
    CHECK(acceptance_probability({'-', 10, 3, 4}, 0.10) == Approx(0.9872048).margin(1e-7));
    CHECK(acceptance_probability({'-', 32, 0, 1}, 0.004) == Approx(std::pow(0.996, 32)));
    CHECK(acceptance_probability_by_defects({'-', 2, 1, 2}, 0.5) == Approx(2 / std::exp(1)));
    CHECK(acceptance_probability(full_inspection_plan(max_lot_size, 1.0), 0.01) == Approx(0.5).margin(0.001));
    CHECK(quality_accepted_with({'-', 32, 0, 1}, 0.10) == Approx(1 - std::pow(0.1, 1.0 / 32)));
}

TEST_CASE("the OC curve falls from certainty to almost nothing") {
    const std::vector<OcPoint> curve = oc_curve({'K', 125, 3, 4});
    CHECK(curve.front().acceptance == 1);
    CHECK(curve.back().acceptance == Approx(0.005));
    CHECK(std::ranges::is_sorted(curve, std::greater(), &OcPoint::acceptance));
}
