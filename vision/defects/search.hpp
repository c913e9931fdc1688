#pragma once

#include <vector>

#include "specs/finding.hpp"
#include "vision/defects/cause.hpp"

namespace vision {

struct GlassSearch {
    struct Mark {
        specs::Finding finding;
        bool soft = false;  ///< faint and out of focus, like the shadow of dust in the camera
    };

    std::vector<Mark> marks;
    bool complete = true;  ///< false when there were too many marks to size them all
};

/// Finds and sizes every spot, bubble, line, pinhole and protrusion. It uses up the sheets' surprise.
GlassSearch search_glass(const Sheets& sheets);

/// Adds the stains that no finding accounts for. A reflection with a sharp edge looks the same, so their sizes are
/// wholly uncertain, which leaves them to a person.
void add_stains(std::vector<specs::Finding>& findings, const std::vector<Stain>& stains);

}  // namespace vision
