// What is so near the bezel, or so wide, that it could be taken for the bezel or for uneven light.
#include "specs/format/shipped.hpp"
#include "specs/judging/judge.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rendered.hpp"

namespace {

using specs::DefectKind;
namespace sim = drivers::sim;

/// Whether the findings keep the module from passing a datasheet's tables.
bool is_stopped(sim::Glass glass, const sim::Defect& defect) {
    glass.defects = {defect};
    specs::Part part = specs::shipped_part("FB12864GL-FGBW-02");
    part.geometry = glass.geometry;
    const std::vector<specs::Finding> found = tests::inspect(glass).findings;
    UNSCOPED_INFO(Catch::Detail::stringify(found));
    return !specs::judge_findings(part, found).reasons.empty();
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

TEST_CASE("a protrusion longer than two dots is not left to a table that allows any") {
    const sim::Glass glass = tests::positive_glass();
    const double along_mm = GENERATE(0.4, 1.6);
    CHECK(is_stopped(glass, sim::protrusion(glass.geometry, {{20, 0}, sim::Side::top}, along_mm, 0.4)) ==
          (along_mm > 1));
}
