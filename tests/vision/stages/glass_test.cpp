#include "tests/support/catch.hpp"
#include "tests/vision/stages/drawn.hpp"
#include "vision/glass/rectify.hpp"
#include "vision/lattice/map_fit.hpp"

namespace {

double strongest_z(const vision::FrameFit& fit, cv::Rect area) {
    return cv::norm(fit.z_scores()(area), cv::NORM_INF) / vision::steps_per_z;
}

/// A ghost of each dot, which moves from one side to the other across the field, and a halo.
cv::Mat1f through_poor_lens(const cv::Mat1f& image) {
    cv::Mat1f smeared = image.clone();
    for (int x = 4; x < image.cols - 4; ++x) {
        const double rightwards = 1.0 * x / image.cols;
        smeared.col(x) =
            0.7 * image.col(x) + 0.3 * (rightwards * image.col(x - 4) + (1 - rightwards) * image.col(x + 4));
    }
    cv::Mat1f wide;
    cv::GaussianBlur(smeared, wide, {}, 3);
    return drawn::through_lens(1.3 * smeared - 0.3 * wide);
}

}  // namespace

TEST_CASE("the same place in any two dots is the same pixel of their tiles") {
    const specs::Geometry cells{80, 16, {0.55, 0.65}, {0.6, 0.7}, {64, 16}, {}, specs::Cells{5, 8, {3.55, 5.95}}};
    const specs::Geometry geometry = GENERATE_COPY(drawn::geometry, cells);
    const auto grid = vision::Grid::covering(geometry.viewing_area(), geometry, GENERATE(0.011, 0.02, 0.043));
    for (const specs::Dot dot : {specs::Dot{0, 0}, {4, 7}, {5, 8}, {39, 15}}) {
        const cv::Rect tile = grid.area_of(grid.slot_of(dot));
        const cv::Point2d centre = grid.to_pixel(geometry.centre_of(dot));
        CHECK(tile.size() == grid.tile());
        CHECK(centre.x == Approx(tile.x + (tile.width - 1) / 2.0));
        CHECK(centre.y == Approx(tile.y + (tile.height - 1) / 2.0));
        CHECK(grid.to_glass(centre).x == Approx(geometry.centre_of(dot).x));
    }
}

TEST_CASE("rectifying puts each pixel's light at its place on the glass") {
    cv::Mat1w ramp(1000, 1400);
    ramp.forEach([](std::uint16_t& level, const int* at) { level = 30 * at[1] + 10 * at[0]; });
    const auto to_pixel = [](specs::PointMm at) { return cv::Point2d(200 + 41 * at.x - at.y, 170 + 41 * at.y + at.x); };
    const vision::Grid grid = drawn::glass_area().grid;
    const cv::Mat1f image =
        rectify({ramp, vision::Transfer::linear}, vision::map_like(drawn::geometry, to_pixel), grid);
    for (const cv::Point pixel : {cv::Point(3, 5), {517, 333}, {1000, 700}}) {
        const cv::Point2d source = to_pixel(grid.to_glass(pixel));
        CHECK(image(pixel) * 65535 == Approx(30 * source.x + 10 * source.y).margin(2));
    }
}

TEST_CASE("a dot's picture is learnt, so smear and halos leave only noise, and a faint speck stands out") {
    const specs::Pattern shown = drawn::pattern(GENERATE("on", "checker", "block"));
    const vision::GlassArea glass = drawn::glass_area();
    cv::Mat1f image = drawn::rectified(shown);
    const specs::PointMm speck{3.2, -1.5};
    drawn::add_disc(image, speck, 0.12, 0.8F);
    const vision::FrameFit fit = fit_frame(through_poor_lens(image), drawn::states(shown), glass);
    CAPTURE(shown.name);
    CHECK(strongest_z(fit, glass.grid.tiled_area()) < 6);
    CHECK(strongest_z(fit, vision::grown({cv::Point(glass.grid.to_pixel(speck)), cv::Size(1, 1)}, 3)) > 10);
}

TEST_CASE("noise is learnt where it is") {
    const vision::GlassArea glass = drawn::glass_area();
    cv::Mat1f image = drawn::through_lens(drawn::rectified(drawn::pattern("off")));
    cv::Mat1f right_half = image.colRange(image.cols / 2, image.cols);
    right_half += drawn::noise(right_half.size(), 0.03 * drawn::bare_light);
    const vision::FrameFit fit = fit_frame(image, drawn::states(drawn::pattern("off")), glass);
    const auto noise_at = [&](specs::PointMm at) {
        return cv::mean(fit.patch({cv::Point(glass.grid.to_pixel(at)), cv::Size(20, 20)}).noise)[0];
    };
    for (const double y_mm : {6.0, -1.8}) {
        CAPTURE(y_mm);
        CHECK(noise_at({0.5, y_mm}) < 0.019);
        CHECK(noise_at({18, y_mm}) == Approx(0.032).epsilon(0.3));
    }
}

TEST_CASE("the blur is read from the dots") {
    const specs::Pattern shown = drawn::pattern("on");
    const vision::FrameFit fit =
        fit_frame(drawn::through_lens(drawn::rectified(shown)), drawn::states(shown), drawn::glass_area());
    CHECK(fit.optics.blur().sigma == Approx(1.2).margin(0.12));
    CHECK(cv::norm(fit.optics.shift()) < 0.05);
}

TEST_CASE("dirt on one of three approved modules stays out of the reference") {
    std::vector<vision::GlassRecord> modules;
    for (const double width_mm : {26.0, 26.1, 27.0}) {
        modules.push_back({{{width_mm, 18}}, cv::Mat1f::zeros(20, 30), vision::FixedStructure::blank(drawn::geometry)});
        modules.back().structure.mark({2, -1}, 0.1F);
    }
    modules[1].light(5, 5) = -0.5F;
    modules[1].structure.mark({9, -1}, 0.3F);
    const vision::GlassRecord usual = combine(modules).usual;
    CHECK(usual.window.size.width == Approx(26.1));
    CHECK(usual.light(5, 5) == 0);
    CHECK(usual.structure.at({2, -1}) == Approx(0.1).margin(0.01));
    CHECK(usual.structure.at({9, -1}) == 0);
}
