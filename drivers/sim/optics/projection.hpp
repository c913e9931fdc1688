#pragma once

#include "drivers/sim/optics/conditions.hpp"

namespace drivers::sim {

/// Between glass and picture: placement, keystone and lens distortion.
class Projection {
public:
    Projection(const specs::Geometry& geometry, const Conditions& conditions);

    cv::Size frame_size() const { return size_; }
    specs::PointMm to_glass(cv::Point2d pixel) const;
    cv::Point2d to_pixel(specs::PointMm at) const;
    double pixels_per_square_mm(cv::Point2d pixel) const;

private:
    Conditions conditions_;
    cv::Size size_;
    cv::Point2d middle_;
    cv::Point2d window_centre_;
    double cosine_;
    double sine_;
};

}  // namespace drivers::sim
