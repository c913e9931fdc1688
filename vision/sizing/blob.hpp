#pragma once

#include <opencv2/core/types.hpp>
#include <vector>

namespace vision {

/// Touching pixels that are all darker, or all brighter, than noise explains.
struct Blob {
    std::vector<cv::Point> pixels;
    cv::Rect box;
    cv::Point peak;
    int sign = 0;
    float peak_z = 0;
    float mass = 0;  ///< the sum of the pixels' z-scores
};

}  // namespace vision
