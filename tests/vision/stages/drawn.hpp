// Pictures drawn by formula, so that a stage is tested without the simulator and without the stages before it.
#pragma once

#include <opencv2/imgproc.hpp>

#include "vision/glass/frame_fit.hpp"
#include "vision/numeric.hpp"

namespace drawn {

inline const specs::Geometry geometry{40, 24, {0.45, 0.45}, {0.5, 0.5}, {26, 18}};
constexpr double mm_per_pixel = 0.025;
constexpr float bare_light = 0.6F;
constexpr float on_light = 0.15F;

inline specs::Pattern pattern(const std::string& name) {
    return specs::standard_pattern(name, geometry).value();
}

inline vision::Window window() {
    const specs::RectMm view = geometry.viewing_area();
    return {{{{{-1, 0}, -view.left}, {{0, -1}, -view.top}, {{1, 0}, view.right}, {{0, 1}, view.bottom}}}};
}

inline vision::GlassArea glass_area() {
    return {geometry, window(), vision::Grid::covering(window().bounds(), geometry, mm_per_pixel)};
}

inline cv::Mat1b dots_of(const specs::Pattern& shown) {
    return cv::Mat(shown.dots).reshape(1, shown.rows) > 0;
}

/// A sharp, noiseless rectified image.
inline cv::Mat1f rectified(const specs::Pattern& shown) {
    const vision::Grid grid = glass_area().grid;
    cv::Mat1f image(grid.size(), bare_light);
    std::vector<cv::Point> lit;
    cv::findNonZero(dots_of(shown), lit);
    for (const cv::Point dot : lit) {
        image(vision::grown(grid.area_of(grid.slot_of({dot.x, dot.y})), -1)) = on_light;
    }
    return image;
}

/// Multiplies the light inside a disc.
inline void add_disc(cv::Mat1f& image, specs::PointMm centre, double diameter_mm, float factor) {
    const cv::Point2d middle = glass_area().grid.to_pixel(centre);
    image.forEach([&](float& light, const int* at) {
        const double inside = diameter_mm / 2 / mm_per_pixel - cv::norm(cv::Point2d(at[1], at[0]) - middle);
        light *= 1 + (factor - 1) * static_cast<float>(std::clamp(inside + 0.5, 0.0, 1.0));
    });
}

inline cv::Mat1f noise(cv::Size size, double deviation) {
    cv::Mat1f values(size);
    cv::RNG(size.area()).fill(values, cv::RNG::NORMAL, 0, deviation);
    return values;
}

inline cv::Mat1f through_lens(const cv::Mat1f& image) {
    cv::Mat1f blurred;
    cv::GaussianBlur(image, blurred, {}, 1.2);
    return blurred.mul(1 + noise(image.size(), 0.01));
}

inline vision::DotStates states(const specs::Pattern& shown) {
    const cv::Mat1b lit = dots_of(shown);
    const cv::Mat1f bare(lit.size(), bare_light);
    return {bare.clone().setTo(on_light, lit), bare, bare, lit, cv::Mat1b::zeros(lit.size())};
}

}  // namespace drawn
