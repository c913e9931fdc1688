#include "tests/support/catch.hpp"
#include "tests/vision/stages/drawn.hpp"
#include "vision/lattice/window.hpp"

namespace {

/// The drawn glass in a bezel, turned and seen in perspective.
struct Camera {
    explicit Camera(float bezel_light) : bezel(bezel_light) {}

    vision::PatternPicture photograph(const std::string& name) const {
        cv::Mat image;
        cv::warpPerspective(drawn::rectified(drawn::pattern(name)), image, view, {1300, 950}, cv::INTER_LINEAR,
                            cv::BORDER_CONSTANT, bezel);
        drawn::through_lens(image).convertTo(image, CV_16U, 65535);
        return {drawn::pattern(name), vision::Picture(image, vision::Transfer::linear)};
    }

    cv::Point2d to_pixel(specs::PointMm at) const {
        const cv::Point2d flat = drawn::glass_area().grid.to_pixel(at);
        const cv::Vec3d seen = view * cv::Vec3d(flat.x, flat.y, 1);
        return cv::Point2d(seen[0], seen[1]) / seen[2];
    }

    cv::Matx33d view{1.05, -0.03, 110, 0.035, 1.04, 70, 1e-5, 2e-5, 1};
    float bezel;
};

double worst_error_px(const vision::Lattice& lattice, const Camera& camera) {
    double worst = 0;
    for (const specs::Dot dot : {specs::Dot{0, 0}, {39, 0}, {20, 12}, {0, 23}, {39, 23}}) {
        const specs::PointMm at = drawn::geometry.centre_of(dot);
        worst = std::max(worst, cv::norm(lattice.map.to_pixel(at) - camera.to_pixel(at)));
    }
    return worst;
}

}  // namespace

TEST_CASE("the lattice and the window are found, in a dark bezel and in one that outshines the glass") {
    const Camera camera(GENERATE(0.01F, 0.97F));
    const vision::PatternPicture checker = camera.photograph("checker");
    const auto lattice =
        find_lattice(checker, camera.photograph("checker-inv"), drawn::geometry, specs::Polarity::positive).lattice;
    REQUIRE(lattice);
    CHECK(worst_error_px(lattice.value(), camera) < 0.5);
    const vision::WindowShape shape = find_window(checker.picture, lattice.value()).shape();
    CHECK(shape.size.width == Approx(drawn::geometry.view.width).margin(0.15));
    CHECK(shape.size.height == Approx(drawn::geometry.view.height).margin(0.15));
}

TEST_CASE("one photograph gives the lattice") {
    const Camera camera(0.01F);
    const auto lattice = find_lattice(camera.photograph("checker"), drawn::geometry, specs::Polarity::positive);
    REQUIRE(lattice);
    CHECK(worst_error_px(lattice.value(), camera) < 0.5);
}

TEST_CASE("two frames in which nothing switches give no lattice") {
    const Camera camera(0.01F);
    vision::PatternPicture second = camera.photograph("off");
    second.pattern = drawn::pattern("on");
    const auto search = find_lattice(camera.photograph("off"), second, drawn::geometry, specs::Polarity::positive);
    CHECK_FALSE(search.lattice);
    CHECK_FALSE(search.dots_switch);
}

TEST_CASE("the approved window takes in a band that narrows this module's") {
    vision::Window found = drawn::window();
    found.sides[2].distance_mm -= 0.7;
    const vision::Window window = as_approved(found, drawn::window().shape(), drawn::geometry);
    CHECK(window.bounds().right == Approx(drawn::geometry.viewing_area().right));
    CHECK(window.bounds().left == Approx(drawn::geometry.viewing_area().left));
}
