// Median filters for the background's light, held as blocks of a few flat pixels.
#pragma once

#include "vision/glass/flat.hpp"

namespace vision {

/// The median of five blocks `stride` apart wipes out a mark, but leaves any slope or step as it is. Near the window's
/// edge they close up, so that a bright rim inside a dark bezel is not taken for a mark.
struct MarkFilter {
    int stride = 1;
    int least_stride = 1;
    int edge_blocks = 0;

    /// `scratch` has the size of `light`.
    void apply(cv::Mat1f& light, cv::Mat1f& scratch) const;
};

/// What every character cell has alike with all its dots on, such as the shadow that it casts on a reflector, as a
/// factor on the light.
cv::Mat1f cell_shadows(const cv::Mat1f& blocks, const FlatGrid& grid, int block, const specs::Geometry& geometry);

}  // namespace vision
