// The background: the light that clean glass would give without dots, with its gradients, LED glow, glare and the
// bezel's shadow. Defects too wide to be filtered out stay in it, and the search for patches finds them there.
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

/// The image divided by the dots' model, averaged in blocks.
Blocks light_without_dots(const cv::Mat1f& image, const TileModel& dots, const Grid& grid);

/// Median filters remove every mark narrower than `width_mm`, and keep gradients and steps.
Blocks without_marks(Blocks light, double width_mm, const Grid& grid);

/// The relative change of light across half a block, which is how wrong the block's value may be for one pixel.
Blocks steepness_of(const Blocks& light);

}  // namespace vision
