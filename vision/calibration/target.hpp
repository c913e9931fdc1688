#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "vision/calibration/lens_fit.hpp"

namespace vision {

/// The discs of any part of the printed target, at any angle, in a picture of linear light. Their places in mm are
/// those of a print at 100 %. Throws specs::Error when the picture does not show the target.
std::vector<Landmark> read_target(const cv::Mat1f& light);

}  // namespace vision
