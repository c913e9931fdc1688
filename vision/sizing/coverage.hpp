#pragma once

#include "vision/glass/frame_fit.hpp"

namespace vision {

/// The share of each pixel that a defect covers, blur included: 1 inside a wide, opaque one.
struct Coverage {
    cv::Point origin;
    cv::Mat1f share;
    cv::Mat1f weight;  ///< one over the share's variance
    float noise = 0;   ///< the share's standard deviation at the least noisy pixel

    float at(cv::Point2f pixel) const;
    float weight_at(cv::Point2f pixel) const;
};

/// For a defect that lies over dots and gaps alike, and turns the light to `level` times the background's. Where it
/// would not show, as with dirt on a dark dot, the share is interpolated from nearby.
Coverage coverage_towards(const Patch& patch, float level);

/// For missing or extra electrode, which changes the light by `change` times the background's.
Coverage coverage_by_change(const Patch& patch, float change);

}  // namespace vision
