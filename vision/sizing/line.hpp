#pragma once

#include <optional>

#include "vision/sizing/coverage.hpp"
#include "vision/sizing/size.hpp"

namespace vision {

struct Line {
    Size size;  ///< its footprint leaves out any spot that lies on it
    Path path;
    double seen_width = 0;  ///< full width at half maximum, blur included
    double softness = 0;    ///< the blur of its own edges
};

/// `rough` is near the line's middle, and `thickness` roughly how wide it looks. `opacity` is what lines usually have.
std::optional<Line> measure_line(const Coverage& coverage, const Path& rough, double thickness, Blur blur,
                                 Estimate opacity);

/// The margin around the path that measure_line() needs in its coverage.
int line_margin(double thickness, Blur blur);

}  // namespace vision
