#pragma once

#include "vision/numeric.hpp"
#include "vision/sizing/path.hpp"

namespace vision {

/// A defect's place and size in rectified pixels, with the blur taken out.
struct Size {
    cv::Point2d centre;
    Estimate length;
    Estimate width;
    double peak = 0;  ///< its greatest coverage
    /// The defect explains every pixel within `reach` of these points.
    Path footprint;
    double reach = 0;
};

/// Combines two estimates of a size by inverse variance. For a defect about as small as the blur, the light that it
/// stops (given an assumed opacity) says more than its outline. But an outline much wider than that light implies means
/// a fainter defect, and then the outline is preferred.
inline Estimate reconcile(Estimate by_outline, Estimate by_light) {
    const double variance = squared(by_outline.deviation) + squared(by_light.deviation);
    const double excess = std::max(squared(by_outline.value - by_light.value) - 3 * variance, 0.0);
    const double outline_weight = 1 / squared(by_outline.deviation);
    const double light_weight = 1 / (squared(by_light.deviation) + (by_outline.value > by_light.value ? excess : 0));
    const double total = outline_weight + light_weight;
    return {(by_outline.value * outline_weight + by_light.value * light_weight) / total, 1 / std::sqrt(total)};
}

}  // namespace vision
