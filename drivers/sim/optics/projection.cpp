#include "drivers/sim/optics/projection.hpp"

#include <cmath>
#include <numbers>

namespace drivers::sim {
namespace {

cv::Size size_for(const specs::Geometry& geometry, const Conditions& conditions) {
    if (!conditions.frame_size.empty()) {
        return conditions.frame_size;
    }
    const auto pixels = [&](double view_mm) {
        return 8 * static_cast<int>(std::ceil((view_mm + 2 * conditions.margin_mm) / conditions.mm_per_pixel / 8));
    };
    return {pixels(geometry.view.width), pixels(geometry.view.height)};
}

}  // namespace

Projection::Projection(const specs::Geometry& geometry, const Conditions& conditions)
    : conditions_(conditions),
      size_(size_for(geometry, conditions)),
      middle_((size_.width - 1) / 2.0, (size_.height - 1) / 2.0),
      cosine_(std::cos(conditions.turn_deg * std::numbers::pi / 180)),
      sine_(std::sin(conditions.turn_deg * std::numbers::pi / 180)) {
    const specs::RectMm window = geometry.viewing_area();
    window_centre_ = {(window.left + window.right) / 2, (window.top + window.bottom) / 2};
}

specs::PointMm Projection::to_glass(cv::Point2d pixel) const {
    const cv::Point2d half(size_.width / 2.0, size_.height / 2.0);
    cv::Point2d at = pixel - middle_;
    at *= 1 + conditions_.distortion * at.dot(at) / half.dot(half);
    at *= conditions_.mm_per_pixel /
          (1 + conditions_.keystone.x * at.x / half.x + conditions_.keystone.y * at.y / half.y);
    at -= cv::Point2d(conditions_.shift_mm.x, conditions_.shift_mm.y);
    return {window_centre_.x + cosine_ * at.x + sine_ * at.y, window_centre_.y - sine_ * at.x + cosine_ * at.y};
}

cv::Point2d Projection::to_pixel(specs::PointMm at) const {
    // The map is nearly a rigid one, so correcting by that alone converges quickly.
    constexpr int most_rounds = 100;
    constexpr double close_enough_px = 1e-5;
    cv::Point2d pixel = middle_;
    for (int round = 0; round < most_rounds; ++round) {
        const specs::PointMm seen = to_glass(pixel);
        const cv::Point2d miss = cv::Point2d(at.x - seen.x, at.y - seen.y) / conditions_.mm_per_pixel;
        pixel += cv::Point2d(cosine_ * miss.x - sine_ * miss.y, sine_ * miss.x + cosine_ * miss.y);
        if (std::abs(miss.x) + std::abs(miss.y) < close_enough_px) {
            break;
        }
    }
    return pixel;
}

double Projection::pixels_per_square_mm(cv::Point2d pixel) const {
    const specs::PointMm here = to_glass(pixel);
    const specs::PointMm right = to_glass(pixel + cv::Point2d(1, 0));
    const specs::PointMm below = to_glass(pixel + cv::Point2d(0, 1));
    return 1 / std::abs((right.x - here.x) * (below.y - here.y) - (right.y - here.y) * (below.x - here.x));
}

}  // namespace drivers::sim
