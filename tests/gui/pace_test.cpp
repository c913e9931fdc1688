#include "station/gui/testing/pace.hpp"

#include "tests/support/catch.hpp"

namespace {

std::optional<station::gui::Pace> pace_after(const std::vector<int>& gaps_in_seconds) {
    std::vector<db::Time> times{db::Time(std::chrono::hours(1))};
    for (const int gap : gaps_in_seconds) {
        times.push_back(times.back() + std::chrono::seconds(gap));
    }
    return station::gui::pace_of(times);
}

long seconds_after(const std::vector<int>& gaps) {
    return pace_after(gaps).value().each.count();
}

}  // namespace

TEST_CASE("The pace is the mean of the last ten units, without the breaks") {
    CHECK(seconds_after({20}) == 20);
    CHECK(seconds_after({20, 20, 50}) == 30);  // a slow unit is no break
    CHECK(seconds_after({20, 22, 600, 18}) == 20);
    CHECK(seconds_after({20, 600}) == 20);
    CHECK(seconds_after({3600, 20, 86400}) == 20);
    CHECK(seconds_after({60, 60, 60, 20, 20, 20, 20, 20, 20, 20, 20, 20, 20}) == 20);
    CHECK(seconds_after({0, 0}) == 1);
    CHECK(seconds_after({40, -20}) == 20);  // the clock was set back
}

TEST_CASE("There is no pace until two units have followed each other") {
    CHECK_FALSE(station::gui::pace_of({}));
    CHECK_FALSE(pace_after({}));
    CHECK_FALSE(pace_after({3600}));
}

TEST_CASE("The time for the rest of the sample is rounded up to a minute") {
    const station::gui::Pace pace{std::chrono::seconds(25)};
    CHECK(pace.time_for(0).count() == 0);
    CHECK(pace.time_for(1).count() == 1);
    CHECK(pace.time_for(48).count() == 20);
}
