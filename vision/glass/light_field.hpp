// The background's light as a whole, from bezel to bezel. It moves with the bezel, and not with the dots.
#pragma once

#include "vision/glass/frame_fit.hpp"

namespace vision {

/// Small square cells laid over the window.
struct WindowCells {
    cv::Size size;
    cv::Point2d origin;  ///< the centre of the first cell, in mm
    cv::Point2d across;  ///< from one cell to the next
    cv::Point2d down;
    cv::Mat1f depth_mm;  ///< inside the bezel's edge

    explicit WindowCells(const Window& window);

    double cell_mm() const { return cv::norm(across); }
    cv::Point2d to_glass(cv::Point2d cell) const { return origin + across * cell.x + down * cell.y; }
    cv::Point to_cell(specs::PointMm at) const;
};

/// Logarithms of light, so that a difference is a contrast.
struct LightField {
    WindowCells cells;
    cv::Mat1f background;
    cv::Mat1f with_marks;
};

LightField light_field_of(const FrameFit& fit, const GlassArea& glass);

/// What the field would be on a flawless module.
struct FlawlessLight {
    cv::Mat1f light;
    cv::Mat1f tolerance;  ///< how far good modules differ from that, apart from their backlights' cloudiness
};

/// With a reference, this is the approved modules' light, with its gradient fitted to `field`. Without one, it is a
/// smooth surface with an even shadow along each side.
FlawlessLight flawless_light(const LightField& field, const Reference* reference);

}  // namespace vision
