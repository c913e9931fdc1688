#pragma once

#include <string>

#include "vision/dots/samples.hpp"

namespace vision {

/// Reads the dots of a frame whose pattern is not known, row after row: '1' on, '0' off, and '?' for one that is
/// `unsure` or half on. Each dot is compared with itself in the all-on and all-off frames, so dirt does not mislead.
std::string read_unknown_dots(const DotSamples& frame, const DotSamples& on, const DotSamples& off,
                              const cv::Mat1b& unsure);

}  // namespace vision
