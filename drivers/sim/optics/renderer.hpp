#pragma once

#include <memory>
#include <opencv2/core/mat.hpp>

#include "drivers/sim/optics/conditions.hpp"
#include "drivers/sim/optics/glass.hpp"

namespace drivers::sim {

/// What differs from one photograph to the next.
struct Instant {
    DotLevels levels;
    unsigned number = 0;    ///< picks the noise and the vibration
    double light = 1;       ///< as a multiple of Conditions::brightness
    double side_light = 0;  ///< likewise; only what lies on the surface shows in it
};

/// Photographs one piece of glass in one place. The same arguments give the same pixels.
class Renderer {
public:
    /// `seed` picks the grain, the lie of the light, ragged outlines and the noise.
    Renderer(Glass glass, Conditions conditions, unsigned seed);

    /// 8-bit BGR of the settled pattern, with fresh noise at each call.
    cv::Mat photograph(const specs::Pattern& pattern);

    cv::Mat photograph(const Instant& instant) const;  ///< any thread may call it

    cv::Size frame_size() const;
    cv::Point2d to_pixel(specs::PointMm at) const;  ///< without vibration; whole numbers are pixel centres
    specs::PointMm to_glass(cv::Point2d pixel) const;

    /// The same view through pixels that are `factor` times as wide.
    Renderer binned(int factor) const;

private:
    struct Scene;
    std::shared_ptr<const Scene> scene_;
    unsigned shots_taken_ = 0;
};

}  // namespace drivers::sim
