#pragma once

#include "vision/glass/frame_fit.hpp"

namespace vision {

/// How much of each pixel a defect takes, as the lens shows it: 1 inside a wide, opaque one.
struct Coverage {
    cv::Point origin;
    cv::Mat1f share;
    cv::Mat1f weight;  ///< one over the share's variance
    float noise = 0;   ///< of the share, where it shows best

    float at(cv::Point2f pixel) const;
    float weight_at(cv::Point2f pixel) const;
};

/// Of something that lies over dots and gaps alike, and turns the light to `level` times the background's.
/// Where that changes nothing, as with dirt on a dark dot, the share is taken from nearby.
Coverage coverage_towards(const Patch& patch, float level);

/// Of electrode that is missing or extra, which changes the light by `change` times the background's.
Coverage coverage_by_change(const Patch& patch, float change);

}  // namespace vision
