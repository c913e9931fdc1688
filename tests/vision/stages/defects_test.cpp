#include "tests/support/catch.hpp"
#include "tests/vision/stages/drawn.hpp"
#include "vision/defects/accounting.hpp"
#include "vision/defects/grouping.hpp"
#include "vision/defects/patches.hpp"
#include "vision/defects/search.hpp"
#include "vision/fitness/doubts.hpp"

using specs::DefectKind;
using vision::Candidate;
using vision::Dismissal;

namespace {

std::vector<Candidate> search(const cv::Mat1f& off, const cv::Mat1f& on, const specs::Visibility& visibility = {}) {
    const vision::GlassArea glass = drawn::glass_area();
    const auto first = fit_frame(drawn::through_lens(off), drawn::states(drawn::pattern("off")), glass);
    const auto second = fit_frame(drawn::through_lens(on), drawn::states(drawn::pattern("on")), glass, &first);
    const cv::Mat1f on_depth(first.lit.size(), drawn::on_light / drawn::bare_light - 1);
    const vision::Views views{glass,    specs::Polarity::positive,        &first, &second,
                              on_depth, cv::Mat1f::zeros(on_depth.size())};
    return search_glass(views, {first.z_scores(), second.z_scores()}, visibility).candidates;
}

/// The candidates in a light field that has `contrast` at each place.
template <typename Contrast>
std::vector<Candidate> patches_in(const Contrast& contrast, int approved_modules = 0) {
    const vision::WindowCells cells(drawn::window());
    cv::Mat1f light(cells.size);
    light.forEach([&](float& value, const int* at) {
        value = static_cast<float>(std::log1p(contrast(cells.to_glass(cv::Point(at[1], at[0])))));
    });
    const cv::Mat1f swing(drawn::geometry.rows, drawn::geometry.columns, 0.4F);
    const cv::Mat1f flat = cv::Mat1f::zeros(cells.size);
    return vision::search_patches({cells, light, light}, {flat, flat},
                                  {drawn::geometry, {}, approved_modules, swing, cv::Mat1b::zeros(swing.size())});
}

Candidate line_between(specs::PointMm from, specs::PointMm to) {
    const specs::PointMm middle{(from.x + to.x) / 2, (from.y + to.y) / 2};
    Candidate line{
        {DefectKind::line, middle.x, middle.y, std::hypot(to.x - from.x, to.y - from.y), 0.03}, "off", -0.5, 30, 0.07};
    line.finding.path = {from, middle, to};
    return line;
}

}  // namespace

TEST_CASE("what shows in every pattern is on the glass, and what shows only on lit dots is in the electrode") {
    cv::Mat1f off = drawn::rectified(drawn::pattern("off"));
    cv::Mat1f on = drawn::rectified(drawn::pattern("on"));
    const specs::PointMm at = drawn::geometry.centre_of({9, 9});
    const DefectKind kind = GENERATE(DefectKind::black_spot, DefectKind::pinhole);
    drawn::add_disc(off, at, 0.2, kind == DefectKind::pinhole ? 1 : 0.2F);
    drawn::add_disc(on, at, 0.2, kind == DefectKind::pinhole ? drawn::bare_light / drawn::on_light : 0.2F);
    const std::vector<Candidate> found = search(off, on);
    REQUIRE(found.size() == 1);
    CHECK(found[0].finding.kind == kind);
    CHECK(found[0].finding.size_mm() == Approx(0.2).margin(0.012));
}

TEST_CASE("a mark fainter than the spec calls visible is dismissed by name, and not erased") {
    cv::Mat1f off = drawn::rectified(drawn::pattern("off"));
    cv::Mat1f on = drawn::rectified(drawn::pattern("on"));
    drawn::add_disc(off, {5, -1.5}, 0.3, 0.85F);
    drawn::add_disc(on, {5, -1.5}, 0.3, 0.85F);
    CHECK_FALSE(search(off, on).at(0).dismissal);
    const Candidate faint = search(off, on, {.mark = 0.2}).at(0);
    CHECK(faint.dismissal == Dismissal::too_faint);
    CHECK(faint.contrast == Approx(-0.15).margin(0.02));
}

TEST_CASE("in coarse grain a spot stands out by its area, though none of its pixels does") {
    const auto blob_of = [](int side) {
        const std::vector<cv::Point> pixels(static_cast<std::size_t>(side) * side);
        return vision::Blob{pixels, {0, 0, side, side}, {}, -1, 7, 5.5F * static_cast<float>(pixels.size())};
    };
    CHECK(stands_out(blob_of(10), 9, 0.03));
    CHECK_FALSE(stands_out(blob_of(4), 9, 0.03));
}

TEST_CASE("a wide patch is a stain, mura or a cloud by its edge and its contrast") {
    const auto disc = [](double contrast, double edge_mm) {
        return [=](cv::Point2d at) {
            return contrast * std::erfc((cv::norm(at - cv::Point2d(9, 6)) - 2.5) / edge_mm) / 2;
        };
    };
    const Candidate stain = patches_in(disc(-0.4, 0.05)).at(0);
    CHECK(stain.finding.kind == DefectKind::black_spot);
    CHECK(stain.finding.size_mm() == Approx(5).margin(0.2));
    for (const Candidate& mura : {patches_in(disc(-0.06, 0.3)).at(0), patches_in(disc(-0.2, 2)).at(0)}) {
        CHECK(mura.finding.kind == DefectKind::mura);
        CHECK_FALSE(mura.dismissal);
    }
    CHECK(patches_in(disc(-0.05, 2)).at(0).dismissal == Dismissal::cloud);
}

TEST_CASE("a steep, soft shadow from the bezel is no stain") {
    const auto shadow = [](cv::Point2d at) {
        return -0.7 * std::exp((drawn::geometry.viewing_area().top - at.y) / 1.2);
    };
    for (const Candidate& candidate : patches_in(shadow)) {
        CHECK(candidate.finding.kind == DefectKind::mura);
        CHECK((candidate.dismissal || candidate.finding.may_be_nothing()));
    }
    CHECK_FALSE(patches_in(shadow, 1).at(0).dismissal);  // the approved modules have none
}

TEST_CASE("a fibre that was met in pieces is one finding") {
    std::vector<Candidate> found{line_between({1, 1}, {3, 1}),
                                 line_between({5.2, 1.2}, {3.2, 1}),
                                 {{DefectKind::black_spot, 2, 1.02, 0.08, 0.07}, "off", -0.6, 30, 0.09},
                                 {{DefectKind::black_spot, 4, 1.1, 0.3, 0.3}, "off", -0.6, 30, 0.3}};
    group_pieces(found);
    std::erase_if(found, [](const Candidate& one) { return one.dismissal == Dismissal::part_of_another; });
    REQUIRE(found.size() == 2);
    CHECK(found[0].finding.length_mm == Approx(4.2).margin(0.05));
    CHECK(found[1].finding.length_mm == 0.3);
}

TEST_CASE("a faint patch does not take in a strong spot that lies on it") {
    std::vector<Candidate> found{{{DefectKind::black_spot, 5, 5, 4, 4}, "light", -0.25},
                                 {{DefectKind::white_spot, 5, 4, 0.4, 0.4}, "off", GENERATE(1.4, -0.9)}};
    found[0].outline = {{3, 3}, {7, 3}, {7, 7}, {3, 7}};
    group_pieces(found);
    CHECK_FALSE(found[1].dismissal);
}

TEST_CASE("a dot that was excused as dirty, with no dirt on it, is unexplained") {
    cv::Mat1b excused = cv::Mat1b::zeros(drawn::geometry.rows, drawn::geometry.columns);
    excused(4, 6) = 255;
    const specs::PointMm at = drawn::geometry.centre_of({6, 4});
    CHECK(vision::unfounded_excuses(excused, {{{DefectKind::black_spot, at.x, at.y, 0.8, 0.7}}}, drawn::geometry)
              .empty());
    CHECK(vision::unfounded_excuses(excused, {}, drawn::geometry).at(0).finding.kind == DefectKind::unexplained);
}

TEST_CASE("dim dots are put down to a bubble only where it covers them all") {
    std::vector<Candidate> found{{{DefectKind::bubble, 5, 5, 1.3, 1.2}, "off"},
                                 {{DefectKind::dim, 5.1, 5, 1, 1}, "dots"},
                                 {{DefectKind::dim, 5, 5, 4, 1}, "dots"},
                                 {{DefectKind::dim, 7, 5, 1, 1}, "dots"}};
    dismiss_veiled_dots(found, drawn::geometry);
    CHECK_FALSE(found[0].dismissal);
    CHECK(found[1].dismissal == Dismissal::part_of_another);
    CHECK_FALSE(found[2].dismissal);
    CHECK_FALSE(found[3].dismissal);
}

TEST_CASE("what the approval sample has too is dismissed, and a stronger mark on it is not") {
    auto approved = vision::FixedStructure::blank(drawn::geometry);
    approved.mark({2, -1}, 0.1F);
    std::vector<Candidate> found{{{DefectKind::white_spot, 2, -1, 1.4, 0.8}, "off", 0.11},
                                 {{DefectKind::white_spot, 2, -1, 0.3, 0.3}, "off", 0.3},
                                 {{DefectKind::white_spot, 6, -1, 1.4, 0.8}, "off", 0.11}};
    dismiss_approved(found, approved);
    CHECK(found[0].dismissal == Dismissal::as_approved);
    CHECK_FALSE(found[1].dismissal);
    CHECK_FALSE(found[2].dismissal);
}

TEST_CASE("a problem of the picture casts doubt on what it could explain, and on nothing else") {
    std::vector<Candidate> found{{{DefectKind::pinhole, 1, 1, 0.3, 0.3}, "on", 0.5},
                                 {{DefectKind::black_spot, 5, 5, 3, 3}, "light", -0.8},
                                 {{.kind = DefectKind::open, .columns = {7}}, "dots"}};
    const std::string check = GENERATE("resolution", "clipping", "darkness");
    doubt_what_pictures_explain(found, {{check}});
    CHECK(found[0].finding.may_be_nothing() == (check != "resolution"));
    CHECK(found[1].finding.may_be_nothing() == (check == "darkness"));
    CHECK(found[2].finding.may_be_nothing() == (check == "darkness"));
}
