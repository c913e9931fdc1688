#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/judging/judge.hpp"
#include "specs/sampling/switching.hpp"
#include "tests/support/catch.hpp"

namespace standards_test {

using namespace specs;
using Event = SwitchingEvent;

constexpr auto level = InspectionLevel::general_2;
constexpr auto iso = Standard::iso_2859_1;

Event lot_with(int defectives, int ac = 2, std::optional<Strictness> had = std::nullopt) {
    return {Event::Kind::lot, "L", 80, defectives, ac, ac + 1, had};
}

TEST_CASE("a standard is named as contracts write it") {
    CHECK(parse_standard("ISO 2859-1:1999") == iso);
    CHECK(parse_standard("ＧＢ/T 2828.1-2012") == Standard::gb_t_2828_1);
    CHECK(parse_standard("ANSI/ASQ Z1.4") == Standard::z1_4);
    CHECK(parse_standard("C = 0") == Standard::zero_acceptance);
    CHECK_THROWS_WITH(parse_standard("ISO 2859-2"), Mentions("not a sampling standard"));
}

TEST_CASE("ISO 2859-1 has its own reduced plans, and says where its transcriptions differ") {
    CHECK(sampling_plan(1000, 1.0, level, Strictness::normal, iso) == Plan{'J', 80, 2, 3});
    CHECK(sampling_plan(1000, 0.65, level, Strictness::reduced, iso) == Plan{'J', 50, 1, 2});
    CHECK(sampling_plan(1000, 0.65, level, Strictness::reduced, Standard::z1_4) == Plan{'J', 32, 0, 2});
    CHECK(sampling_plan(1000, 10, level, Strictness::reduced, Standard::gb_t_2828_1) == Plan{'J', 32, 8, 9});
    const Plan disputed = sampling_plan(1000, 4.0, level, Strictness::reduced, iso);
    CHECK(disputed == Plan{'J', 32, 4, 5});
    CHECK(is_disputed(disputed, 4.0, Strictness::reduced, iso));
    CHECK(sampling_plan(8, 10, level, Strictness::tightened, iso) == Plan{'A', 2, 0, 1});
    CHECK_THROWS_WITH(sampling_plan(1000, 15, level, Strictness::normal, iso), Mentions("up to 10"));
}

TEST_CASE("c=0 accepts no defective, whatever the level and the history") {
    constexpr auto c0 = Standard::zero_acceptance;
    CHECK(sampling_plan(1200, 1.0, level, Strictness::normal, c0) == Plan{'-', 34, 0, 1});
    CHECK(sampling_plan(1201, 1.0, InspectionLevel::special_1, Strictness::reduced, c0) == Plan{'-', 42, 0, 1});
    CHECK(sampling_plan(40, 0.10, level, Strictness::normal, c0).n == 40);
    CHECK(switching_state(1.0, std::vector(9, lot_with(5)), c0).strictness == Strictness::normal);
}

TEST_CASE("the switching score earns reduced inspection at 30") {
    std::vector<Event> history;
    const auto after = [&](const Event& event) {
        history.push_back(event);
        return switching_state(1.0, history, iso);
    };
    CHECK(after(lot_with(1)).score == 3);
    CHECK(after(lot_with(2)).score == 0);  // accepted, but not one step tighter
    CHECK(after(lot_with(1, 1)).score == 2);
    CHECK(after(lot_with(3, 5)).score == 5);
    CHECK(after(lot_with(4, 5)).score == 0);
    for (int count = 0; count < 9; ++count) {
        CHECK_FALSE(after(lot_with(1)).may_reduce);
    }
    CHECK(after(lot_with(0)).may_reduce);
    CHECK(after({Event::Kind::approve_reduced}).strictness == Strictness::reduced);
    CHECK(after(lot_with(3)).score == 0);
}

TEST_CASE("Z1.4 leaves the limit number to the engineer") {
    const std::vector history(10, lot_with(2));
    CHECK_FALSE(switching_state(1.0, history).may_reduce);
    const SwitchingState state = switching_state(1.0, history, Standard::z1_4);
    CHECK(state.may_reduce);
    CHECK_THAT(state.outlook.english(), Mentions("optional limit number"));
}

TEST_CASE("one sample size is never looser than a class's own plan for that sample") {
    for (const std::int64_t lot : {2, 20, 100, 1000, 600'000}) {
        for (const double major : {0.065, 0.4, 0.65, 4.0}) {
            for (const double minor : {1.0, 1.5, 10.0}) {
                for (const Strictness strictness : all_strictnesses()) {
                    CAPTURE(lot, major, minor, strictness);
                    const LotPlan apart = lot_plan(lot, {major, minor, level, iso}, Strictness::normal, strictness);
                    const LotPlan one = lot_plan(lot, {major, minor, level, iso, true}, Strictness::normal, strictness);
                    CHECK(one.major.n == one.minor.n);
                    CHECK(one.major.n >= apart.units_to_draw());
                    CHECK(one.minor.ac <=
                          std::max(apart.minor.ac, plan_for_sample(one.minor.n, minor, strictness, iso).ac));
                }
            }
        }
    }
    CHECK(lot_plan(1000, {0.4, 1.5, level, iso, true}, Strictness::normal, Strictness::normal).minor ==
          Plan{'J', 125, 5, 6});
}

TEST_CASE("a spec names its standard and a critical class, and one that does not keeps its text") {
    Part part = shipped_part("FB16109-GCNN");
    CHECK_THAT(write_part(part), !Mentions("standard =") && !Mentions("one_sample_size"));
    part.sampling.standard = Standard::gb_t_2828_1;
    part.sampling.one_sample_size = true;
    for (Table& table : part.tables) {
        table.severity = Severity::critical;
    }
    CHECK(read_part(write_part(part)) == part);
    const Finding spot{.kind = DefectKind::black_spot, .x_mm = 5, .y_mm = 3, .length_mm = 0.6, .width_mm = 0.6};
    CHECK(worst_failed_class(judge_findings(part, {spot}).reasons) == Severity::critical);
}

}  // namespace standards_test
