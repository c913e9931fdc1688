// The printed target, from the PDF that the program writes to the lens that it measures.
#include <opencv2/imgproc.hpp>

#include "reports/reports.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "vision/calibration/calibrator.hpp"
#include "vision/files/image_file.hpp"

namespace tests {
namespace {

constexpr double print_dpi = 400;
constexpr double dots_per_mm = print_dpi / 25.4;

const cv::Mat& printed_page() {
    static const cv::Mat page = [] {
        const ScratchFolder folder;
        reports::write_calibration_target(folder / "target.pdf");
        Process({"pdftoppm", "-gray", "-singlefile", "-r", "400", folder / "target.pdf", folder / "page"}, {}).wait();
        return vision::read_image(folder / "page.pgm");
    }();
    return page;
}

struct View {
    cv::Size size{1600, 1000};
    double mm_per_pixel = 0.04;
    double turn_deg = 17;
    double barrel = 0.03;
    double keystone = 0.015;
    cv::Point2d print_scale{1, 1};
    double cockle_mm = 0;
    cv::Point2d centre_mm{110, 165};  ///< on the page
};

cv::Mat picture_of(const View& view) {
    const double half_diagonal = std::hypot(view.size.width, view.size.height) / 2;
    const double turn = view.turn_deg * CV_PI / 180;
    cv::Mat2f sources(view.size);
    cv::Mat1f light(view.size);
    for (int y = 0; y < view.size.height; ++y) {
        for (int x = 0; x < view.size.width; ++x) {
            cv::Point2d at =
                cv::Point2d(x - (view.size.width - 1) / 2.0, y - (view.size.height - 1) / 2.0) / half_diagonal;
            light(y, x) = static_cast<float>(0.85 - 0.25 * at.dot(at) + 0.05 * at.x);
            at *= 1 + view.barrel * at.dot(at);
            at *= half_diagonal * view.mm_per_pixel / (1 + view.keystone * at.x);
            at.y += view.cockle_mm * std::sin(at.x / 3);
            const cv::Point2d turned(at.x * std::cos(turn) - at.y * std::sin(turn),
                                     at.x * std::sin(turn) + at.y * std::cos(turn));
            sources(y, x) = cv::Point2f(dots_per_mm * (view.centre_mm + cv::Point2d(turned.x / view.print_scale.x,
                                                                                    turned.y / view.print_scale.y)));
        }
    }
    cv::Mat seen;
    cv::remap(printed_page(), seen, sources, {}, cv::INTER_LINEAR);
    seen.convertTo(seen, CV_32F, 0.8, 45);
    cv::GaussianBlur(seen, seen, {}, 1.2);
    cv::Mat1f noise(view.size);
    cv::RNG(1).fill(noise, cv::RNG::NORMAL, 0, 3);
    cv::Mat(seen.mul(light) + noise).convertTo(seen, CV_8U);
    return seen;
}

vision::Lens lens_from(const View& view, double print_scale = 1) {
    vision::Calibrator calibrator;
    calibrator.add_target(picture_of(view), print_scale);
    return calibrator.finish().lens.value();
}

}  // namespace

TEST_CASE("the target's bars are 150 mm long") {
    const cv::Mat ink = printed_page() < 160;
    const auto length_mm = [&](cv::Rect2d mm, bool across) {
        const cv::Rect box = cv::boundingRect(ink(cv::Rect2d(mm.tl() * dots_per_mm, mm.br() * dots_per_mm)));
        return (across ? box.width : box.height) / dots_per_mm;
    };
    CHECK(length_mm({10, 91.5, 190, 1}, true) == Approx(150).margin(0.2));
    CHECK(length_mm({23.5, 80, 1, 190}, false) == Approx(150).margin(0.2));
}

TEST_CASE("the target gives scale, distortion and keystone however it lies") {
    const View view = GENERATE(View{}, View{.mm_per_pixel = 0.02, .turn_deg = 45, .barrel = -0.02, .keystone = 0},
                               View{.mm_per_pixel = 0.05, .turn_deg = 0, .barrel = 0.08}, View{.centre_mm = {60, 130}});
    const vision::Lens lens = lens_from(view);
    CHECK(lens.mm_per_pixel == Approx(view.mm_per_pixel).epsilon(0.0005));
    CHECK(lens.k1 + lens.k2 / 2 == Approx(view.barrel).margin(0.002));
    CHECK(lens.keystone.x == Approx(view.keystone).margin(0.001));
    CHECK((lens.distortion() < 0) == (view.barrel > 0));
    CHECK(lens.residual_px < 0.3);
}

TEST_CASE("the bar's measured length corrects a shrunken print") {
    const View shrunken{.print_scale = {0.96, 0.96}};
    CHECK(lens_from(shrunken, 144.0 / 150).mm_per_pixel == Approx(0.04).epsilon(0.0005));
    CHECK_THROWS_WITH(lens_from(shrunken, 15.0 / 150), Mentions("100 %"));
}

TEST_CASE("a target that would give a wrong scale is refused") {
    CHECK_THROWS_WITH(lens_from({.print_scale = {1, 0.96}}), Mentions("longer one way"));
    CHECK_THROWS_WITH(lens_from({.cockle_mm = 0.2}), Mentions("flat"));
    CHECK_THROWS_WITH(lens_from({.centre_mm = {105, 45}}), Mentions("cannot be found"));

    vision::Calibrator calibrator;
    calibrator.add_target(picture_of({}));
    CHECK_THROWS_WITH(calibrator.add_target(picture_of({.mm_per_pixel = 0.042})), Mentions("do not move the camera"));
    CHECK_THROWS_WITH(calibrator.add_target(picture_of({.size = {800, 600}})), Mentions("800 x 600"));
}

}  // namespace tests
