#pragma once

#include <opencv2/core/mat.hpp>

#include "specs/pattern.hpp"

namespace vision {

/// How pixel values relate to light.
enum class Transfer {
    by_depth,  ///< 8-bit is sRGB and 16-bit is linear
    srgb,
    linear,
};

/// A photograph of a module that was told to show `pattern`.
struct Frame {
    specs::Pattern pattern;
    cv::Mat image;  ///< grey or BGR, 8 or 16 bits; 16-bit values fill the whole range. Never written to.
};

}  // namespace vision
