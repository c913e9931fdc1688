#pragma once

#include <array>
#include <vector>

#include "vision/lattice/lattice.hpp"

namespace vision {

/// The light at a small grid of points inside every dot of one frame. The points are not averaged, since dirt may cover
/// only some of them.
struct DotSamples {
    static constexpr int side = 5;
    using Points = std::array<float, static_cast<std::size_t>(side) * side>;

    specs::Pattern pattern;
    std::vector<Points> points;  ///< dot by dot, row after row
    cv::Mat1f median;            ///< of each dot's points
};

DotSamples sample_dots(const PatternPicture& shot, const Lattice& lattice);

}  // namespace vision
