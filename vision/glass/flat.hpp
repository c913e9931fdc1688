#pragma once

#include "vision/glass_map.hpp"
#include "vision/picture/picture.hpp"

namespace vision {

/// Square pixels laid straight on the glass, each about as large as one of the camera's.
struct FlatGrid {
    specs::PointMm origin;  ///< the centre of pixel (0, 0)
    double step_mm = 0;
    cv::Size size;

    static FlatGrid covering(specs::RectMm area, double camera_mm_per_pixel);

    specs::PointMm to_glass(cv::Point2d pixel) const {
        return {origin.x + pixel.x * step_mm, origin.y + pixel.y * step_mm};
    }
    cv::Point2d to_flat(specs::PointMm at) const { return {(at.x - origin.x) / step_mm, (at.y - origin.y) / step_mm}; }
};

/// What flatten() adds to the variance of the blur, in square pixels.
constexpr double flattening_variance = 0.25;

/// The picture's light on the grid. A quadratic B-spline does the resampling because it blurs equally wherever a sample
/// falls between pixels, so every dot still looks like every other.
cv::Mat1f flatten(const Picture& picture, const GlassMap& map, const FlatGrid& grid);

}  // namespace vision
