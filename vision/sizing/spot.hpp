#pragma once

#include <optional>
#include <vector>

#include "vision/sizing/coverage.hpp"
#include "vision/sizing/size.hpp"

namespace vision {

struct Spot {
    Size size;
    cv::Size2d extent;           ///< along x and y
    double seen_width = 0;       ///< full width at half maximum, blur included
    double softness = 0;         ///< the blur of its own edge
    double opaque_diameter = 0;  ///< the diameter of an opaque disc that would stop as much light
    bool sharper_than_lens = false;
};

/// Sizes spots by their outline at half of their depth.
class SpotGauge {
public:
    explicit SpotGauge(double halo);

    /// `pixels` are roughly the spot's, in the rectified image. `opacity` is what such spots usually have.
    std::optional<Spot> measure(const Coverage& coverage, const std::vector<cv::Point>& pixels, double sigma,
                                Estimate opacity) const;

private:
    Estimate true_diameter(Estimate seen, double sigma) const;

    std::vector<double> seen_diameters_;  // the blurred diameters of discs of rising size, in sigmas
};

}  // namespace vision
