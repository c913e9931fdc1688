#pragma once

#include "vision/glass/grid.hpp"
#include "vision/glass_map.hpp"
#include "vision/picture/picture.hpp"

namespace vision {

/// What rectify() adds to the variance of the blur, in square pixels.
constexpr double rectifying_variance = 0.25;

/// The picture's light on the grid. A quadratic B-spline does the resampling because it blurs equally wherever a sample
/// falls between pixels, so every dot still looks like every other.
cv::Mat1f rectify(const Picture& picture, const GlassMap& map, const Grid& grid);

}  // namespace vision
