// Dots that switch, but less than their neighbours: a cracked trace, a poor contact, a weak chip. A line that is
// faintly lit when it should be off switches less too.
#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "specs/visibility.hpp"
#include "vision/candidate.hpp"

namespace vision {

struct Dimness {
    std::vector<Candidate> candidates;
    cv::Mat1b dim;  ///< the dots reported as dim, except patches that a bubble or spot may explain
};

/// From each dot's light with all on and with all off. `faulty` dots are left out.
Dimness find_dim_dots(const cv::Mat1f& on, const cv::Mat1f& off, const cv::Mat1b& faulty,
                      const specs::Geometry& geometry, const specs::Visibility& visibility);

}  // namespace vision
