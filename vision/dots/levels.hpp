#pragma once

#include <vector>

#include "vision/dots/samples.hpp"

namespace vision {

/// The light that a healthy dot would give at each dot's place, on and off. Both levels drift across the glass, and are
/// interpolated where no dot shows them.
struct Levels {
    cv::Mat1f on;
    cv::Mat1f off;
};

Levels find_levels(const std::vector<DotSamples>& frames, specs::Polarity polarity);

/// Local medians on a coarser grid of nodes. NaN marks an unknown value, in the input and in the result.
cv::Mat1f local_medians(const cv::Mat1f& values);

/// Fills a grid of local medians where it is NaN, and spreads it back over `size` dots.
cv::Mat1f spread_over_dots(cv::Mat1f nodes, cv::Size size);

}  // namespace vision
