#include "vision/glass_map.hpp"

#include <cmath>

namespace vision {
namespace {

/// Pixels moved for each mm along x and along y.
std::array<cv::Point2d, 2> slopes(const GlassMap& map, specs::PointMm at) {
    constexpr double step_mm = 0.01;
    const cv::Point2d here = map.to_pixel(at);
    return {(map.to_pixel({at.x + step_mm, at.y}) - here) / step_mm,
            (map.to_pixel({at.x, at.y + step_mm}) - here) / step_mm};
}

}  // namespace

std::array<double, GlassMap::term_count> GlassMap::powers(specs::PointMm at) const {
    const double u = (at.x - centre.x) / reach_mm;
    const double v = (at.y - centre.y) / reach_mm;
    std::array<double, term_count> values{1};
    int previous = 0;
    for (int order = 1; order <= degree; ++order) {
        const int first = previous + order;
        for (int i = 0; i < order; ++i) {
            values[first + i] = values[previous + i] * u;
        }
        values[first + order] = values[first - 1] * v;
        previous = first;
    }
    return values;
}

cv::Point2d GlassMap::to_pixel(specs::PointMm at) const {
    const auto values = powers(at);
    cv::Point2d pixel;
    for (int i = 0; i < term_count; ++i) {
        pixel += terms[i] * values[i];
    }
    return pixel;
}

specs::PointMm GlassMap::to_glass(cv::Point2d pixel) const {
    constexpr int newton_steps = 5;
    specs::PointMm at = centre;
    for (int step = 0; step < newton_steps; ++step) {
        const auto [along_x, along_y] = slopes(*this, at);
        const cv::Point2d miss = pixel - to_pixel(at);
        const double area = along_x.cross(along_y);
        at = {at.x + miss.cross(along_y) / area, at.y + along_x.cross(miss) / area};
    }
    return at;
}

double GlassMap::mm_per_pixel(specs::PointMm at) const {
    const auto [along_x, along_y] = slopes(*this, at);
    return 1 / std::sqrt(std::abs(along_x.cross(along_y)));
}

}  // namespace vision
