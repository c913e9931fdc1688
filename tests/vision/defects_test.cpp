#include <opencv2/imgproc.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/rendered.hpp"

using specs::DefectKind;
namespace sim = drivers::sim;

namespace {

specs::Finding only_finding(sim::Glass glass, const sim::Defect& defect) {
    glass.defects = {defect};
    const vision::Inspection inspection = tests::inspect(glass);
    REQUIRE(inspection.findings.size() == 1);
    return inspection.findings.front();
}

}  // namespace

TEST_CASE("clean glass has no finding, and every check has run") {
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass(), tests::reflective_glass(),
                                      tests::negative_glass(tests::two_lines));
    const vision::Inspection inspection = tests::inspect(glass);
    CHECK(inspection.findings.empty());
    CHECK(inspection.problems.empty());
    CHECK(inspection.missing_patterns.empty());
    CHECK(inspection.dots_read);
    CHECK(inspection.glass_searched);
    CHECK(inspection.mm_per_pixel == Approx(0.02).epsilon(0.01));
    CHECK(inspection.smallest_spot_mm <= 0.05);
    CHECK(inspection.thinnest_line_mm <= 0.015);
}

TEST_CASE("the shadows of dots on a reflector are no defect, however the light falls") {
    const unsigned seed = GENERATE(range(20U, 32U));
    const vision::Inspection inspection = tests::inspect(tests::reflective_glass(), sim::placed_anew({}, seed), seed);
    CAPTURE(seed, inspection.findings);
    CHECK(inspection.findings.empty());
}

TEST_CASE("a long curved hair is one line, across dots and margin") {
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass());
    const specs::Finding found = only_finding(glass, sim::hair({10, 3}, 14, 0.025, 20, 150));
    CHECK(found.kind == DefectKind::line);
    CHECK(found.length_mm == Approx(14).epsilon(0.02));
    CHECK(found.width_mm == Approx(0.025).margin(0.006));
    CHECK(found.x_mm == Approx(10).margin(0.15));
}

TEST_CASE("a short, bent hair is a line, and not a spot as wide as its bend") {
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass());
    const specs::Finding found = only_finding(glass, sim::hair({10, -1.2}, 0.6, 0.04, 20, 110));
    CHECK(found.kind == DefectKind::line);
    CHECK(found.width_mm == Approx(0.04).margin(0.01));
}

TEST_CASE("glare that outshines the background of a negative module is no defect") {
    sim::Glass glass = tests::negative_glass(GENERATE(tests::graphic, tests::two_lines));
    glass.off_dot_level = GENERATE(0.0F, 0.2F);
    for (unsigned seed = 0; seed < 2; ++seed) {
        const vision::Inspection inspection = tests::inspect(glass, {.glare = 0.12}, seed);
        CAPTURE(glass.geometry.columns, glass.off_dot_level, seed, inspection.findings);
        CHECK(inspection.glass_searched);
        CHECK(inspection.findings.empty());
    }
}

TEST_CASE("a dim white spot on a negative module is still found") {
    sim::Defect spot = sim::spot(DefectKind::white_spot, {10, 3}, 0.3, 0.3, 0);
    spot.opacity = 0.1;
    CHECK(only_finding(tests::negative_glass(), spot).size_mm() == Approx(0.3).margin(0.02));
}

TEST_CASE("a hot pixel beside a lit dot is no protrusion, though the module shakes") {
    sim::Conditions conditions{.vibration_px = 1, .defocus_px = 1.1};
    for (int i = 0; i < 120; ++i) {
        conditions.hot_pixels.emplace_back(350 + 11 * i, 300 + 53 * (i % 11));
    }
    CHECK(tests::inspect(tests::negative_glass(tests::two_lines), conditions).findings.empty());
}

TEST_CASE("a line that lies along a gap between dots is not lost in it") {
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass());
    const specs::Finding found = only_finding(glass, sim::hair({10, 5.18}, 3, 0.03, 0));
    CHECK(found.kind == DefectKind::line);
    CHECK(found.length_mm == Approx(3).epsilon(0.05));
}

TEST_CASE("a spot far larger than a dot is not taken for uneven light or a fault") {
    const double size = GENERATE(0.9, 1.6, 2.8);
    const bool in_margin = GENERATE(false, true);
    sim::Defect blot = sim::spot(DefectKind::black_spot, {12, in_margin ? -1.2 : 6}, size, in_margin ? 0.9 : size);
    blot.opacity = 0.7;
    const specs::Finding found = only_finding(tests::positive_glass(), blot);
    CHECK(found.kind == DefectKind::black_spot);
    CHECK(found.size_mm() == Approx(blot.finding.size_mm()).epsilon(0.05));
}

TEST_CASE("opaque dirt that hides a whole dot is a spot, not a short") {
    sim::Defect blot = sim::spot(DefectKind::black_spot, tests::graphic.centre_of({20, 10}), 0.85, 0.8);
    blot.opacity = 1;
    CHECK(only_finding(tests::positive_glass(), blot).kind == DefectKind::black_spot);
}

TEST_CASE("a spot that lies on a hair does not hide in it") {
    sim::Glass glass = tests::positive_glass();
    glass.defects = {sim::hair({10, 6}, 4, 0.02, 30), sim::spot(DefectKind::black_spot, {10, 6}, 0.3, 0.3)};
    const std::vector<specs::Finding> found = tests::inspect(glass).findings;
    const auto spot = std::ranges::find(found, DefectKind::black_spot, &specs::Finding::kind);
    const auto line = std::ranges::find(found, DefectKind::line, &specs::Finding::kind);
    REQUIRE(found.size() == 2);
    REQUIRE((spot != found.end() && line != found.end()));
    CHECK(spot->size_mm() == Approx(0.3).margin(0.03));
    CHECK(line->length_mm == Approx(4).epsilon(0.05));
    CHECK(line->width_mm == Approx(0.02).margin(0.006));
}

TEST_CASE("two hairs that cross are two lines") {
    sim::Glass glass = tests::positive_glass();
    glass.defects = {sim::hair({10, 6}, 4, 0.03, 10), sim::hair({10.5, 6}, 3, 0.03, 80)};
    std::vector<specs::Finding> found = tests::inspect(glass).findings;
    CAPTURE(found);
    REQUIRE(found.size() == 2);
    CHECK(found[0].length_mm + found[1].length_mm == Approx(7).epsilon(0.08));
}

TEST_CASE("a dent in a dot's edge is a pinhole") {
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass());
    const sim::Defect dent = sim::dent(glass.geometry, {{20, 10}, sim::Side::right}, 0.26, 0.14);
    const specs::Finding found = only_finding(glass, dent);
    CHECK(found.kind == DefectKind::pinhole);
    CHECK(found.size_mm() == Approx(dent.finding.size_mm()).margin(0.025));
}

TEST_CASE("a protrusion is measured along its edge and away from it, on every side") {
    const auto [dot, side] =
        GENERATE(std::pair(specs::Dot{0, 3}, sim::Side::left), std::pair(specs::Dot{14, 3}, sim::Side::right),
                 std::pair(specs::Dot{22, 7}, sim::Side::bottom));
    const specs::Finding found = only_finding(tests::positive_glass(tests::characters),
                                              sim::protrusion(tests::characters, {dot, side}, 0.16, 0.22));
    CHECK(found.kind == DefectKind::protrusion);
    CHECK(found.length_mm == Approx(0.16).margin(0.015));
    CHECK(found.width_mm == Approx(0.22).margin(0.015));
}

TEST_CASE("hot pixels are not defects, mapped or not") {
    const sim::Glass glass = tests::negative_glass();
    sim::Conditions conditions;
    conditions.hot_pixels = {{400, 400}, {701, 523}, {1200, 300}, {900, 150}};
    CHECK(tests::inspect(glass, conditions).findings.empty());

    conditions.hot_pixels = {{400, 400}, {401, 400}, {400, 401}, {401, 401},
                             {402, 401}, {401, 402}, {402, 402}, {402, 400}};
    const std::vector<vision::Frame> frames = tests::photograph(glass, conditions);
    vision::Setup setup = tests::setup_for(glass);
    REQUIRE(vision::inspect(setup, frames).findings.size() == 1);
    setup.flaws = {frames[0].image.size(), conditions.hot_pixels};
    CHECK(vision::inspect(setup, frames).findings.empty());
}

TEST_CASE("the shadow of dust in the camera never fails a module, and is ignored once it is mapped") {
    const sim::Glass glass = tests::positive_glass();
    sim::Conditions conditions;
    conditions.lens_dust = {{{800, 500}, 18, 0.22}};
    const std::vector<vision::Frame> frames = tests::photograph(glass, conditions);
    vision::Setup setup = tests::setup_for(glass);
    const std::vector<specs::Finding> unmapped = vision::inspect(setup, frames).findings;
    REQUIRE(unmapped.size() == 1);
    CHECK(unmapped[0].may_be_nothing());
    setup.flaws = {frames[0].image.size(), {}, {{{800, 500}, 22}}};
    CHECK(vision::inspect(setup, frames).findings.empty());
}

TEST_CASE("grey, 16-bit, very fine and reordered frames give the same size") {
    sim::Glass glass = tests::positive_glass();
    glass.defects = {sim::spot(DefectKind::black_spot, {7, 4}, 0.2, 0.16)};
    const std::string form = GENERATE("grey", "16-bit", "fine", "reordered");
    sim::Conditions conditions;
    conditions.mm_per_pixel = form == "fine" ? 0.011 : 0.02;
    std::vector<vision::Frame> frames = tests::photograph(glass, conditions);
    vision::Setup setup = tests::setup_for(glass);
    for (vision::Frame& frame : frames) {
        if (form == "grey") {
            cv::cvtColor(frame.image, frame.image, cv::COLOR_BGR2GRAY);
        } else if (form == "16-bit") {
            frame.image.convertTo(frame.image, CV_16U, 257);
            setup.transfer = vision::Transfer::srgb;
        }
    }
    if (form == "reordered") {
        std::ranges::reverse(frames);
    }
    const vision::Inspection inspection = vision::inspect(setup, frames);
    INFO(form);
    REQUIRE(inspection.findings.size() == 1);
    CHECK(inspection.findings[0].size_mm() == Approx(0.18).margin(0.008));
}
