#include <functional>

#include "tests/support/catch.hpp"
#include "tests/vision/stages/drawn.hpp"
#include "vision/sizing/bubble.hpp"
#include "vision/sizing/line.hpp"
#include "vision/sizing/spot.hpp"

namespace {

constexpr double lens_sigma = 1.3;
const cv::Point2d middle(60.3, 59.6);

/// What the lens makes of something that takes `share` of the light at each point, measured from the middle.
vision::Patch patch_of(const std::function<double(cv::Point2d)>& share) {
    constexpr int fine = 8;
    const cv::Rect area(0, 0, 120, 120);
    cv::Mat1f residual(area.size() * fine);
    residual.forEach([&](float& value, const int* at) {
        value =
            static_cast<float>(-share(cv::Point2d(at[1] + 0.5, at[0] + 0.5) / fine - cv::Point2d(0.5, 0.5) - middle));
    });
    cv::GaussianBlur(residual, residual, {}, fine * std::sqrt(lens_sigma * lens_sigma - 1.0 / 12));
    cv::resize(residual, residual, area.size(), 0, 0, cv::INTER_AREA);
    return {area, cv::Mat1f(area.size(), 1.0F), residual + drawn::noise(area.size(), 0.005),
            cv::Mat1f(area.size(), 0.005F)};
}

vision::Blob blob_in(const vision::Patch& patch) {
    vision::Blob blob{.sign = -1};
    cv::findNonZero(patch.residual < -0.03, blob.pixels);
    cv::minMaxLoc(patch.residual, nullptr, nullptr, &blob.peak);
    blob.box = cv::boundingRect(blob.pixels);
    return blob;
}

}  // namespace

TEST_CASE("a spot's size is within its uncertainty, whatever its opacity") {
    const double diameter = GENERATE(4.0, 6.0, 11.0, 30.0);
    const double opacity = GENERATE(0.4, 0.7, 1.0);
    const vision::Patch patch = patch_of([&](cv::Point2d at) { return cv::norm(at) < diameter / 2 ? opacity : 0; });
    const auto spot =
        vision::SpotGauge(0).measure(coverage_towards(patch, 0), blob_in(patch).pixels, lens_sigma, {0.8, 0.17});
    const vision::Size size = spot.value().size;
    CAPTURE(diameter, opacity, size.length.value, size.width.value, size.length.deviation);
    CHECK(std::abs((size.length.value + size.width.value) / 2 - diameter) < 2 * size.length.deviation);
    CHECK(size.length.deviation < 0.6);
    CHECK(cv::norm(size.centre - middle) < 0.5);
}

TEST_CASE("a line thinner than the blur is sized by the light that it stops") {
    const double width = GENERATE(0.75, 1.5, 4.0);
    const cv::Point2d along(0.8, 0.6);
    const vision::Patch patch = patch_of([&](cv::Point2d at) {
        return std::abs(at.dot(along)) < 35 && std::abs(at.cross(along)) < width / 2 ? 0.9 : 0;
    });
    const vision::Path rough = vision::evenly_spaced({middle - along * 33, middle + along * 33});
    const auto line = measure_line(coverage_towards(patch, 0), rough, std::max(width, 3.0), {lens_sigma}, {0.9, 0.045});
    CHECK(line.value().size.width.value == Approx(width).margin(0.15));
    CHECK(line.value().size.length.value == Approx(70).margin(1.5));
}

TEST_CASE("a dark ring is a bubble, sized by its outer edge, and a dark disc is none") {
    const double inner = GENERATE(0.0, 10.0);
    const vision::Patch patch =
        patch_of([&](cv::Point2d at) { return cv::norm(at) >= inner && cv::norm(at) < 13 ? 0.7 : 0; });
    const std::optional<vision::Size> bubble = measure_bubble(patch, blob_in(patch), {lens_sigma});
    REQUIRE(bubble.has_value() == (inner > 0));
    CHECK((!bubble || bubble->length.value == Approx(26).margin(0.7)));
}
