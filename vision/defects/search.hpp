#pragma once

#include <vector>

#include "specs/finding.hpp"
#include "vision/defects/cause.hpp"

namespace vision {

struct GlassSearch {
    std::vector<specs::Finding> findings;
    std::vector<bool> soft;  ///< for each finding: faint and out of focus, like the shadow of dust in the camera
    bool complete = true;    ///< false when there were too many marks to size them all
};

/// Finds and sizes every spot, bubble, line, pinhole and protrusion. It uses up the sheets' surprise.
GlassSearch search_glass(const Sheets& sheets);

}  // namespace vision
