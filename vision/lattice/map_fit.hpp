#pragma once

#include <functional>

#include "vision/glass_map.hpp"

namespace vision {

/// The map that follows `to_pixel` over the viewing area and a little beyond.
GlassMap map_like(const specs::Geometry& geometry, const std::function<cv::Point2d(specs::PointMm)>& to_pixel);

/// The same map for a picture `factor` times as wide and high.
GlassMap enlarged(GlassMap map, double factor);

/// A linear approximation of a map near one place, for sampling many points there.
struct LocalMap {
    LocalMap(const GlassMap& map, specs::PointMm at);

    cv::Point2d to_pixel(double dx_mm, double dy_mm) const { return origin + along_x * dx_mm + along_y * dy_mm; }

    cv::Point2d origin;
    cv::Point2d along_x;  ///< pixels for each mm
    cv::Point2d along_y;
};

}  // namespace vision
