#pragma once

#include <optional>
#include <vector>

#include "vision/motion/transition.hpp"

namespace vision {

/// A burst must span this, and have this many frames, to show flicker from about 2 Hz up.
constexpr double flicker_burst_ms = 400;
constexpr std::size_t least_burst_frames = 6;

struct Flicker {
    /// The lower end of its interval leaves out what noise, unsteady light and beating with the panel's refresh could
    /// explain.
    specs::Measurement of_dots;
    double light_swing = 0;  ///< peak-to-peak variation of the light around the dots, over its mean
};

/// `burst` follows `turning_on`, in which all dots went from off to on and settled. Nothing when none switched or the
/// burst is too short. An exposure that is not known is zero.
std::optional<Flicker> measure_flicker(const Transition& turning_on, const std::vector<Glimpse>& burst,
                                       double exposure_ms, Transfer transfer);

}  // namespace vision
