#pragma once

#include "drivers/bench.hpp"
#include "drivers/display.hpp"

namespace specs {
struct Part;
}

namespace drivers {

/// A highlight_level() at or above this is taken for clipped.
constexpr double clipped_level = 0.97;

/// The value that the brightest part of a picture reaches in any channel, from 0 to 1.
double highlight_level(const cv::Mat& image);

/// Finds and sets the exposure at which the part's brightest pattern is bright but not clipped. Do it once for each
/// part and keep the answer, since contrast and colour can be compared only at one exposure. Throws specs::Error when
/// no exposure will do.
Duration find_exposure(Bench& bench, Display& display, const specs::Part& part);

}  // namespace drivers
