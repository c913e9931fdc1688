#pragma once

#include <array>
#include <opencv2/core/types.hpp>

#include "specs/geometry.hpp"

namespace vision {

/// Where the glass lies in the picture: a polynomial that takes in placement, perspective and lens distortion.
/// Whole pixel coordinates are pixel centres.
struct GlassMap {
    static constexpr int degree = 5;
    static constexpr int term_count = (degree + 1) * (degree + 2) / 2;

    specs::PointMm centre;  ///< the polynomial's variables are (position - centre) / reach_mm
    double reach_mm = 1;
    std::array<cv::Point2d, term_count> terms{};  ///< for 1, u, v, uu, uv, vv, uuu, ...

    std::array<double, term_count> powers(specs::PointMm at) const;  ///< what each term is multiplied by
    cv::Point2d to_pixel(specs::PointMm at) const;
    specs::PointMm to_glass(cv::Point2d pixel) const;
    double mm_per_pixel(specs::PointMm at) const;
};

}  // namespace vision
