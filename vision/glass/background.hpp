// The light that clean glass would give without dots: slopes, hot edges, glare and the bezel's shadow. It also keeps
// whatever is too wide to be wiped out as a mark, for the search for patches.
#pragma once

#include <opencv2/core/mat.hpp>

#include "vision/glass/tile_model.hpp"

namespace vision {

/// A value for each square block of a few pixels of a rectified image.
struct Blocks {
    cv::Mat1f values;
    int side = 1;

    cv::Point2d to_pixel(cv::Point2d block) const { return block * side + cv::Point2d(side - 1, side - 1) / 2; }
    cv::Point2d to_block(cv::Point2d pixel) const { return (pixel - cv::Point2d(side - 1, side - 1) / 2) / side; }

    void render_smooth(cv::Rect area, cv::Mat1f& image) const;
    void render_stepped(cv::Rect area, cv::Mat1f& image) const;
};

/// The image over what the dots do to it.
Blocks light_without_dots(const cv::Mat1f& image, const TileModel& dots, const Grid& grid);

/// Medians wipe out every mark narrower than `width_mm`, and leave slopes and steps as they are.
Blocks without_marks(Blocks light, double width_mm, const Grid& grid);

/// By what share the light changes across half a block, and so by what share its value for one pixel may be wrong.
Blocks steepness_of(const Blocks& light);

}  // namespace vision
