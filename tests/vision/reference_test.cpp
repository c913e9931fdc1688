// What good modules show too, and what only an approval sample can tell from it.
#include "tests/support/catch.hpp"
#include "tests/support/rendered.hpp"

using specs::DefectKind;
using specs::Verdict;
namespace sim = drivers::sim;

namespace {

/// Leads, hot spots, a shadow and rounded corners.
sim::Glass real_glass(sim::Glass glass) {
    glass.lead_contrast = -0.12;
    glass.hot_spots = {.count = 3};
    glass.bezel_shadow = 0.25;
    glass.corner_radius_mm = 1;
    return glass;
}

}  // namespace

TEST_CASE("what approved modules have is no defect, though the bezel slides") {
    sim::Glass glass = real_glass(GENERATE(tests::positive_glass(), tests::negative_glass(tests::two_lines)));
    const vision::Setup setup = tests::setup_with_sample(glass, GENERATE(1U, 3U));
    for (const specs::PointMm offset : {specs::PointMm{0.3, -0.25}, {-0.35, 0.2}}) {
        glass.window_offset_mm = offset;
        const vision::Inspection inspection = vision::inspect(setup, tests::photograph(glass, {.brightness = 0.9}));
        CAPTURE(glass.polarity, offset.x, inspection.findings);
        CHECK(inspection.has_reference);
        CHECK(inspection.findings.empty());
        CHECK(inspection.problems.empty());
    }
}

TEST_CASE("what approved modules lack is a defect, however like their own structure it is") {
    const sim::Glass approved = real_glass(GENERATE(tests::positive_glass(), tests::negative_glass(tests::two_lines)));
    const vision::Setup setup = tests::setup_with_sample(approved);
    const specs::RectMm view = approved.geometry.viewing_area();
    const auto verdict_after = [&](const auto& spoil) {
        sim::Glass glass = approved;
        spoil(glass);
        const vision::Inspection inspection = vision::inspect(setup, tests::photograph(glass));
        UNSCOPED_INFO(Catch::Detail::stringify(inspection.findings));
        return tests::verdict_of(inspection, glass.geometry);
    };
    const auto verdict_with = [&](const sim::Defect& defect) {
        return verdict_after([&](sim::Glass& glass) { glass.defects = {defect}; });
    };
    CAPTURE(approved.polarity);
    CHECK(verdict_with(sim::dead_led(approved.geometry, sim::Side::left, 0.5, 12, 6, 0.4)) == Verdict::fail);
    CHECK(verdict_with(sim::hair({view.right, 6}, 40, 1.1, 90)) == Verdict::fail);
    CHECK(verdict_with(sim::hair({12, view.top}, 60, 1.1, 0)) == Verdict::fail);
    CHECK(verdict_with(sim::spot(DefectKind::black_spot, {8, -1.3}, 0.4, 0.4)) == Verdict::fail);  // among the leads
    CHECK(verdict_after([](sim::Glass& glass) { glass.corner_radius_mm = 3; }) == Verdict::fail);
}

TEST_CASE("a window that has slid further than the drawing allows holds the unit") {
    sim::Glass glass = tests::positive_glass();
    const vision::Setup setup = tests::setup_with_sample(glass);
    glass.window_offset_mm = {0, 1.1};
    const std::vector<vision::PictureProblem> problems = vision::inspect(setup, tests::photograph(glass)).problems;
    REQUIRE(problems.size() == 1);
    CHECK_THAT(problems[0].message.english(), Mentions("1.1 mm") && Mentions("bezel"));
}
