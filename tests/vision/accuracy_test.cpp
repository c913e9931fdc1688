#include "tests/support/catch.hpp"
#include "tests/vision/trial.hpp"

namespace {

/// Each kind of glass, at each scale from 0.016 to 0.026 mm a pixel in turn.
tests::Tally trials(const tests::Roughness& roughness, unsigned modules) {
    const std::array glasses{tests::positive_glass(), tests::negative_glass(), tests::reflective_glass()};
    tests::Tally tally;
    for (unsigned seed = 0; seed < modules; ++seed) {
        run_trial(tally, glasses[seed % glasses.size()], roughness, 21, seed);
    }
    return tally;
}

}  // namespace

TEST_CASE("on a good fixture defects are found, named and sized to a pixel or better") {
    const tests::Tally tally = trials(tests::roughnesses().front(), 12);
    INFO(tally.remarks);
    REQUIRE(tally.planted > 200);
    CHECK(tally.with_problem == 0);
    CHECK(tally.missed <= 0.01 * tally.planted);
    CHECK(tally.wrong_kind <= 0.03 * tally.planted);
    CHECK(tally.imagined == 0);
    CHECK(tests::percentile_95(tally.position_errors) <= 0.05);
    CHECK(tests::percentile_95(tally.spot_errors) <= 0.015);
    CHECK(tests::percentile_95(tally.dense_width_errors) <= 0.010);
    CHECK(tests::percentile_95(tally.width_errors) <= 0.013);
    CHECK(tests::percentile_95(tally.length_errors) <= 0.08);

    // Too few and verdicts are surer than they should be; all of them and good modules go to review for nothing.
    const double covered = 1.0 * tally.sizes_covered / tally.sizes;
    CHECK(covered >= 0.92);
    CHECK(covered <= 0.99);
}

TEST_CASE("a spot that touches a faint ridge of the dots is not dropped with it") {
    specs::Geometry full_width = tests::two_lines;
    full_width.columns = 80;
    full_width.view.width = 66;
    tests::Tally tally;
    run_trial(tally, tests::negative_glass(full_width),
              *std::ranges::find(tests::roughnesses(), "vibration", &tests::Roughness::name), 28, 105);
    INFO(tally.remarks);
    CHECK(tally.missed == 0);
}

TEST_CASE("sizes stay usable under each rough condition") {
    const std::size_t index = GENERATE(range<std::size_t>(1, tests::roughnesses().size()));
    const tests::Roughness& roughness = tests::roughnesses()[index];
    const tests::Tally tally = trials(roughness, 3);
    INFO(roughness.name << "\n" << tally.remarks);
    CHECK(tally.with_problem == 0);
    CHECK(tally.missed <= 0.1 * tally.planted);
    CHECK(tally.wrong_kind <= 0.15 * tally.planted);
    CHECK(tally.imagined <= 0.5 * tally.modules);
    CHECK(tests::percentile_95(tally.position_errors) <= 0.15);
    CHECK(tests::percentile_95(tally.spot_errors) <= 0.04);
    CHECK(tests::percentile_95(tally.width_errors) <= 0.02);
    CHECK(tests::percentile_95(tally.length_errors) <= 0.25);
    CHECK(tally.sizes_covered >= (roughness.name == "all at once" ? 0.8 : 0.9) * tally.sizes);
}
