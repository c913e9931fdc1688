#pragma once

#include <vector>

#include "specs/visibility.hpp"
#include "vision/candidate.hpp"
#include "vision/defects/cause.hpp"

namespace vision {

struct GlassSearch {
    std::vector<Candidate> candidates;
    float least_z = 0;     ///< the z-score that a speck needed to stand out from the noise
    bool complete = true;  ///< false when there were too many to size them all
};

/// Finds, sizes and names every spot, bubble, line, pinhole and protrusion that is too narrow to be part of the
/// background. `scores` holds the z-scores of `views.first`, then those of `views.on`.
GlassSearch search_glass(const Views& views, std::vector<ZScores> scores, const specs::Visibility& visibility);

}  // namespace vision
