#pragma once

#include "vision/dots/reading.hpp"

namespace vision {

/// What each dot of one frame would give without dirt on it.
struct DotStates {
    cv::Mat1f light;
    cv::Mat1f off_light;   ///< if it were off
    cv::Mat1f bare_light;  ///< the background's light there, without the dot
    cv::Mat1b lit;
    cv::Mat1b frozen;  ///< dots that do not switch, and tell nothing of the others
};

/// `frame` is the index of `samples` in `reading.frames`.
DotStates dot_states(const DotSamples& samples, const DotReading& reading, std::size_t frame, const Picture& picture,
                     const Lattice& lattice);

}  // namespace vision
