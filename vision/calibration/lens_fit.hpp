#pragma once

#include <vector>

#include "vision/calibration/calibration.hpp"

namespace vision {

/// A point whose place is known both in the picture and on a flat object.
struct Landmark {
    cv::Point2d pixel;
    cv::Point2d mm;
};

/// A grid of landmarks over the module's active area.
std::vector<Landmark> landmarks_of(const GlassMap& map, const specs::Geometry& geometry);

struct LensFit {
    Lens lens;           ///< without its scale_uncertainty
    double stretch = 0;  ///< the share by which the larger scale exceeds the one at right angles to it
};

LensFit fit_lens(const std::vector<Landmark>& landmarks, cv::Size frame_size);

}  // namespace vision
