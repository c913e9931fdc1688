#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <vector>

namespace vision {

using Surprise = cv::Mat_<std::int8_t>;

/// Touching pixels that are all darker, or all brighter, than noise explains.
struct Blob {
    std::vector<cv::Point> pixels;
    cv::Rect box;
    cv::Point peak;
    int sign = 0;
    float peak_sigmas = 0;
    float mass = 0;  ///< the sum of the pixels' sigmas
};

/// The pixels from which a blob may grow.
std::vector<cv::Point> find_seeds(const Surprise& surprise);

/// The heaviest first. `surprise` is used as scratch, and left as it was.
std::vector<Blob> grow_blobs(Surprise& surprise, const std::vector<cv::Point>& seeds, double step_mm);

/// The path along a long, thin blob from end to end, a point to each pixel; empty when the blob is compact.
std::vector<cv::Point2f> spine_of(const Blob& blob, const Surprise& surprise);

}  // namespace vision
