// Figures of the display as a whole.
#pragma once

#include <optional>

#include "specs/measurement.hpp"
#include "vision/appearance.hpp"
#include "vision/dots/samples.hpp"

namespace vision {

/// From the frames with all dots on and all off. `healthy` marks the dots that have no fault.
Appearance appearance_of(const Picture& on, const Picture& off, const Lattice& lattice, const cv::Mat1b& healthy);

specs::Measurement contrast_ratio(const Appearance& appearance);

/// Crosstalk: how much the off dots in the rows and columns of a solid block change, compared with the other off dots.
std::optional<specs::Measurement> ghosting(const DotSamples& block, const DotSamples& on, const DotSamples& off,
                                           const cv::Mat1b& healthy);

/// The number of noticeable colour changes along a row or a column, with all dots off.
specs::Measurement rainbow(const Picture& off, const Lattice& lattice, const cv::Mat1b& healthy);

/// Brightest over darkest of the centre and the four quarters, in the frame in which the dots are bright.
specs::Measurement evenness(const DotSamples& bright, const cv::Mat1b& healthy);

}  // namespace vision
