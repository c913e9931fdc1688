// What is so near the bezel, or so wide, that it could be taken for the bezel or for uneven light.
#include "tests/support/catch.hpp"
#include "tests/support/rendered.hpp"

namespace {

using specs::DefectKind;
namespace sim = drivers::sim;

/// Whether the findings keep the module from passing a datasheet's tables.
bool is_stopped(sim::Glass glass, const sim::Defect& defect) {
    glass.defects.push_back(defect);
    const vision::Inspection inspection = tests::inspect(glass);
    UNSCOPED_INFO(Catch::Detail::stringify(inspection.findings));
    return !inspection.findings.empty() && tests::verdict_of(inspection, glass.geometry) != specs::Verdict::pass;
}

/// Darker or brighter from the left bezel to `deep_mm` inside the window, over a share of the side's length.
sim::Defect band_along_bezel(const sim::Glass& glass, double deep_mm, double share) {
    const specs::RectMm view = glass.geometry.viewing_area();
    return sim::hair({view.left, (view.top + view.bottom) / 2}, share * (view.bottom - view.top), 2 * deep_mm, 90);
}

}  // namespace

TEST_CASE("a blot in a corner is not taken for a rounded bezel") {
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass(tests::two_lines));
    const DefectKind kind = GENERATE(DefectKind::black_spot, DefectKind::white_spot, DefectKind::lc_leak);
    const double size = GENERATE(1.2, 3.5);
    const specs::RectMm view = glass.geometry.viewing_area();
    CAPTURE(glass.polarity, name_of(kind), size);
    CHECK(is_stopped(glass, sim::spot(kind, {view.right - 0.6, view.top + 0.7}, size, 0.8 * size, 30)));
}

TEST_CASE("equal blots in all four corners are not taken for a rounded bezel") {
    sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass(tests::two_lines));
    const specs::RectMm view = glass.geometry.viewing_area();
    const auto blot = [](double x, double y) { return sim::spot(DefectKind::black_spot, {x, y}, 2, 1.9); };
    glass.defects = {blot(view.left + 0.4, view.top + 0.4), blot(view.right - 0.4, view.top + 0.4),
                     blot(view.left + 0.4, view.bottom - 0.4)};
    CHECK(is_stopped(glass, blot(view.right - 0.4, view.bottom - 0.4)));
}

TEST_CASE("rounded corners are no defect") {
    sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass(tests::two_lines));
    glass.corner_radius_mm = GENERATE(0.6, 3.0);
    CHECK(tests::inspect(glass).findings.empty());
}

TEST_CASE("a line along the bezel is not taken for its edge") {
    const sim::Glass glass = tests::negative_glass();
    const auto [inside_mm, width_mm] = GENERATE(std::pair(0.55, 0.15), std::pair(1.4, 0.9));
    sim::Defect band = sim::hair({glass.geometry.viewing_area().right - inside_mm, 6}, 17, width_mm, 90);
    band.bright = GENERATE(false, true);
    CAPTURE(inside_mm, band.bright);
    CHECK(is_stopped(glass, band));
}

TEST_CASE("a band that ends is not taken for the bezel's shadow or its rim") {
    const sim::Glass glass = tests::positive_glass();
    sim::Defect band = band_along_bezel(glass, 0.7, 0.4);
    band.bright = GENERATE(false, true);
    band.opacity = band.bright ? 0.7 : 0.35;
    CHECK(is_stopped(glass, band));
}

TEST_CASE("a hard shadow along a whole side is no defect") {
    sim::Glass glass = tests::positive_glass();
    const double deep_mm = GENERATE(0.55, 0.7);
    glass.defects = {band_along_bezel(glass, deep_mm, 1.2)};
    glass.defects[0].opacity = 0.3;
    const vision::Inspection inspection = tests::inspect(glass);
    CAPTURE(deep_mm, inspection.findings);
    CHECK(inspection.findings.empty());
    CHECK(inspection.problems.empty());
}

TEST_CASE("a black band along most of a side is not taken for the bezel") {
    sim::Glass glass = tests::positive_glass();
    glass.defects = {band_along_bezel(glass, 0.6, 0.75)};
    const auto problems = tests::inspect(glass).problems;
    REQUIRE(problems.size() == 1);
    CHECK_THAT(problems[0].message.english(), Mentions("covers 0.6 mm") && Mentions("along the bezel"));
    CHECK_FALSE(problems[0].fatal);
}

TEST_CASE("the far side of a black band is not taken for the bezel") {
    sim::Glass glass = tests::negative_glass(tests::two_lines);
    const double inside_mm = GENERATE(0.31, 0.33, 0.35, 0.37);
    glass.defects = {sim::hair({glass.geometry.viewing_area().right - inside_mm, 5.7}, 10, 0.39, 90)};
    const vision::Inspection inspection = tests::inspect(glass);
    CAPTURE(inside_mm);
    CHECK(inspection.findings.size() + inspection.problems.size() > 0);
}

TEST_CASE("a hair that the table allows does not hide a stain beside it") {
    sim::Glass glass = tests::positive_glass();
    const double left = glass.geometry.viewing_area().left;
    glass.defects = {sim::hair({left + 1.4, 6}, 1.9, 0.03, 90)};
    sim::Defect stain = band_along_bezel(glass, 0.7, 0.17);
    stain.opacity = 0.14;
    CHECK(is_stopped(glass, stain));
}

TEST_CASE("a hair in the bezel's shadow is one finding") {
    sim::Glass glass = tests::positive_glass();
    glass.bezel_shadow = 0.35;
    glass.defects = {sim::hair({12, glass.geometry.viewing_area().top + GENERATE(0.4, 0.55)}, 8, 0.07, 1)};
    const std::vector<specs::Finding> found = tests::inspect(glass).findings;
    CAPTURE(found);
    REQUIRE(found.size() == 1);
    CHECK(found[0].length_mm == Approx(8).epsilon(0.05));
}

TEST_CASE("a spot in the very corner of the window is sized") {
    sim::Glass glass = tests::positive_glass();
    const specs::RectMm view = glass.geometry.viewing_area();
    CHECK(is_stopped(glass, sim::spot(DefectKind::black_spot, {view.left + 0.55, view.top + 0.55}, 0.6, 0.6)));
}

TEST_CASE("a faint, sharp step across the whole window is not taken for uneven light") {
    sim::Defect step = sim::hair({-3, 6}, 60, 26, 90);
    step.opacity = 0.15;
    CHECK(is_stopped(tests::positive_glass(), step));
}

TEST_CASE("a window that is narrower than the part's viewing area holds the unit") {
    specs::Geometry covered = tests::graphic;
    const double lost_mm = GENERATE(0.4, 1.2);
    covered.view.height -= lost_mm;
    const auto problems = vision::inspect({tests::graphic}, tests::photograph(tests::positive_glass(covered))).problems;
    REQUIRE(problems.size() == (lost_mm > 1 ? 1 : 0));
    CHECK((problems.empty() || (problems[0].check == "window" && !problems[0].fatal)));
}

TEST_CASE("a faint stain as high as the dots is not taken for uneven light") {
    sim::Defect stain = sim::spot(DefectKind::black_spot, {13, 6}, 26, 13, 10);
    stain.opacity = 0.2;
    CHECK(is_stopped(tests::negative_glass(tests::two_lines), stain));
}

TEST_CASE("a wide, faint scratch is told from a hot edge by its sharp flanks") {
    sim::Defect scratch = sim::scratch({12, -1.5}, 6, 0.15, 5);
    scratch.opacity = 0.55;
    CHECK(is_stopped(tests::positive_glass(), scratch));
}

TEST_CASE("a wide, pale band with ragged flanks is not taken for a hot edge") {
    sim::Glass glass = tests::positive_glass();
    glass.raggedness = GENERATE(0.3, 0.6, 0.9);
    sim::Defect band = sim::scratch({glass.geometry.viewing_area().right - 1.15, 7}, 9, 0.63, 90);
    band.opacity = 0.5;
    CAPTURE(glass.raggedness);
    CHECK(is_stopped(glass, band));
}

TEST_CASE("a protrusion longer than two dots is not left to a table that allows any") {
    const sim::Glass glass = tests::positive_glass();
    const double along_mm = GENERATE(0.4, 1.6);
    CHECK(is_stopped(glass, sim::protrusion(glass.geometry, {{20, 0}, sim::Side::top}, along_mm, 0.4)) ==
          (along_mm > 1));
}
