#include "vision/lattice/map_fit.hpp"

#include <opencv2/core.hpp>

namespace vision {

GlassMap map_like(const specs::Geometry& geometry, const std::function<cv::Point2d(specs::PointMm)>& to_pixel) {
    constexpr int grid = 9;
    constexpr double overhang = 1.1;
    const specs::RectMm active = geometry.active_area();
    GlassMap map{{active.right / 2, active.bottom / 2}, std::max(geometry.view.width, geometry.view.height) / 2};
    cv::Mat1d powers(grid * grid, GlassMap::term_count);
    cv::Mat1d pixels(grid * grid, 2);
    for (int node = 0; node < grid * grid; ++node) {
        const int row = node / grid;
        const specs::PointMm at{map.centre.x + overhang * geometry.view.width * (node % grid / (grid - 1.0) - 0.5),
                                map.centre.y + overhang * geometry.view.height * (row / (grid - 1.0) - 0.5)};
        std::ranges::copy(map.powers(at), powers[node]);
        const cv::Point2d pixel = to_pixel(at);
        pixels(node, 0) = pixel.x;
        pixels(node, 1) = pixel.y;
    }
    cv::Mat1d terms;
    cv::solve(powers, pixels, terms, cv::DECOMP_QR);
    for (int term = 0; term < GlassMap::term_count; ++term) {
        map.terms[term] = {terms(term, 0), terms(term, 1)};
    }
    return map;
}

GlassMap enlarged(GlassMap map, double factor) {
    for (cv::Point2d& term : map.terms) {
        term *= factor;
    }
    map.terms[0] += cv::Point2d(0.5, 0.5) * (factor - 1);
    return map;
}

LocalMap::LocalMap(const GlassMap& map, specs::PointMm at)
    : origin(map.to_pixel(at)),
      along_x(map.to_pixel({at.x + 0.5, at.y}) - map.to_pixel({at.x - 0.5, at.y})),
      along_y(map.to_pixel({at.x, at.y + 0.5}) - map.to_pixel({at.x, at.y - 0.5})) {}

}  // namespace vision
