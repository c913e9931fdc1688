#pragma once

#include <opencv2/core/mat.hpp>

#include "drivers/sim/optics/conditions.hpp"
#include "drivers/sim/optics/glass.hpp"
#include "drivers/sim/optics/tile.hpp"

namespace drivers::sim {

/// How much light there is at each place, and where the bezel hides it.
class Lighting {
public:
    Lighting(const Glass& glass, const Conditions& conditions, unsigned seed);

    Colour light_at(specs::PointMm at) const;  ///< uneven light, a hot edge and rainbow; about 1 in the middle
    float glare_at(specs::PointMm at) const;

    /// The grain, as a picture that repeats. It lies on the glass, so it moves with `shake_px`.
    cv::Mat1f grain(cv::Point2f shake_px) const;

    /// Sets each pixel's share that lies in the window, or returns false, when all lie wholly in it. The bezel's
    /// shadow goes into `gain`.
    bool paint_window(const Corners& x_mm, const Corners& y_mm, double blur_mm, Plane& open, Plane& gain) const;

    /// Darkens the tile at `origin` where dust in the lens shades it.
    void paint_lens_dust(cv::Point origin, Plane& gain) const;

private:
    cv::Point2d in_window(specs::PointMm at) const;  ///< from its centre, along its sides

    specs::RectMm window_;
    double tilt_rad_;
    double corner_radius_mm_;
    double bezel_shadow_;
    double bezel_shadow_mm_;
    double rainbow_;
    Conditions conditions_;
    cv::Point2d brightest_;  ///< in half windows, as are the next two
    cv::Point2d glare_centre_;
    cv::Point2d rainbow_centre_;
    cv::Mat1f grain_;
};

}  // namespace drivers::sim
