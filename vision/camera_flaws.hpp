#pragma once

#include <opencv2/core/types.hpp>
#include <vector>

namespace vision {

/// A soft shadow that dust in the lens or on the sensor casts on every frame.
struct DustShadow {
    cv::Point2d centre;
    double radius_px = 0;
};

/// What calibration found in the camera itself, so that it is not blamed on a module.
struct CameraFlaws {
    cv::Size frame_size;  ///< the flaws hold for frames of this size only
    std::vector<cv::Point> hot_pixels;
    std::vector<DustShadow> dust;
};

}  // namespace vision
