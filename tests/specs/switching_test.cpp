#include "specs/sampling/switching.hpp"

#include <cmath>

#include "tests/support/catch.hpp"

using namespace specs;

namespace {

/// One letter an event. Lots: '.' is clean, 'a' has Ac defectives, 'g' one more and is still accepted, 'R' is rejected.
/// Engineers: '+' approves reduced inspection, '-' ends it, 'C' records a corrective action.
SwitchingState after(std::string_view events, double aql = 1.0, int sample = 80) {
    using Kind = SwitchingEvent::Kind;
    std::vector<SwitchingEvent> history;
    int lot = 0;
    for (const char event : events) {
        if (const std::size_t defectives = std::string_view(".agR").find(event); defectives != std::string_view::npos) {
            history.push_back({Kind::lot, "L" + std::to_string(++lot), sample, static_cast<int>(defectives), 1, 3});
        } else {
            history.push_back({event == '+'   ? Kind::approve_reduced
                               : event == '-' ? Kind::restore_normal
                                              : Kind::corrective_action,
                               "engineer 1"});
        }
    }
    return switching_state(aql, history);
}

}  // namespace

TEST_CASE("two rejections within five lots tighten inspection") {
    CHECK(after("").strictness == Strictness::normal);
    CHECK(after("R").strictness == Strictness::normal);
    CHECK(after("RR").strictness == Strictness::tightened);
    CHECK(after(".R...R").reason == "Tightened: 2 of 5 consecutive lots were rejected (L2 and L6).");
    CHECK(after("R....R").strictness == Strictness::normal);
    CHECK(after("R....R.R").strictness == Strictness::tightened);
    CHECK_THAT(after("R...").outlook.english(), Mentions("within 1 more lot."));
    CHECK_THAT(after("R....").outlook.english(), Mentions("6 more accepted lots"));
}

TEST_CASE("five acceptances in a row end tightened inspection") {
    CHECK(after("RR....").strictness == Strictness::tightened);
    CHECK(after("RR....R....").strictness == Strictness::tightened);
    CHECK(after("RR....a").strictness == Strictness::normal);
    CHECK_THAT(after("RR.R..").outlook.english(), Mentions("3 more accepted lots") && Mentions("4 more rejected lots"));
}

TEST_CASE("the fifth rejection in a spell discontinues inspection until a corrective action") {
    CHECK_FALSE(after("RRRRRR").discontinued);
    CHECK(after("RRR.R.R.R....R").discontinued);
    CHECK(after("RRRRRRR.....+-").discontinued);
    CHECK_FALSE(after("RRRRRR.....RRR").discontinued);
    const SwitchingState resumed = after("RRRRRRRCRRRR");
    CHECK_FALSE(resumed.discontinued);
    CHECK(resumed.strictness == Strictness::tightened);
    CHECK_THAT(resumed.reason.english(), Mentions("corrective action"));
    CHECK(after("C").strictness == Strictness::normal);
}

TEST_CASE("reduced inspection needs ten good lots, few defectives and an engineer") {
    CHECK_FALSE(after(".........").may_reduce);
    CHECK(after(".........+.").strictness == Strictness::normal);
    CHECK(after("..........").may_reduce);
    CHECK(after("..........").strictness == Strictness::normal);
    CHECK(after("aaaa......+").strictness == Strictness::reduced);
    CHECK_THAT(after("aaaa......+").reason.english(), Mentions("4 defective in 800 units, where the limit is 4"));
    CHECK(after("aaaaa.....+").strictness == Strictness::normal);
    CHECK(after("aaaaa......").may_reduce);
    CHECK_FALSE(after("RR..........").may_reduce);  // five of them were on tightened
}

TEST_CASE("small samples need more than ten lots") {
    CHECK_THAT(after("..........", 0.40, 32).outlook.english(), Mentions("too few"));
    CHECK_FALSE(after("...............", 0.40, 32).may_reduce);
    CHECK(after("................", 0.40, 32).may_reduce);
    CHECK_FALSE(after("a...............", 0.40, 32).may_reduce);
}

TEST_CASE("reduced inspection ends at a rejection, a count above Ac, or an engineer's word") {
    const std::string reduced = "..........+";
    CHECK(after(reduced + ".a").strictness == Strictness::reduced);
    CHECK_THAT(after(reduced + "R").reason.english(), Mentions("Normal: lot L11 was rejected"));
    CHECK_THAT(after(reduced + "g").reason.english(), Mentions("Normal: lot L11 was accepted with 2"));
    CHECK_THAT(after(reduced + "-").reason.english(), Mentions("Normal: engineer 1"));
    CHECK(after(reduced + "RR").strictness == Strictness::normal);  // counts start afresh
    CHECK(after("RR-").strictness == Strictness::tightened);
}

TEST_CASE("every limit number is near what a process at the AQL beats once in ten times") {
    CHECK_FALSE(limit_number(19, 10));
    CHECK_FALSE(limit_number(499, 0.40));
    CHECK(limit_number(500, 0.40) == 0);
    CHECK(limit_number(1250, 4.0) == 40);
    for (const int units :
         {20, 30, 50, 80, 130, 200, 320, 500, 800, 1250, 2000, 3150, 5000, 8000, 12500, 20000, 31500}) {
        for (const double aql : all_aqls()) {
            const double expected = units * aql / 100;
            const std::optional<int> limit = limit_number(units, aql);
            CAPTURE(units, aql);
            REQUIRE(limit.has_value() == (expected > 1.8));
            if (limit) {
                CHECK(*limit == Approx(expected - 1.28 * std::sqrt(expected) - 0.5).margin(1.5));
            }
        }
    }
}
