#pragma once

#include <array>
#include <vector>

#include "specs/measurement.hpp"

namespace vision {

/// How a module looks as a whole, in linear light with 1 as the sensor's white. An approval sample is kept as this.
struct Appearance {
    double on_level = 0;
    double off_level = 0;
    bool in_colour = false;
    std::array<double, 2> background_uv{};  ///< CIE u'v' with all dots off
    bool operator==(const Appearance&) const = default;
};

/// Relative contrast and, when both are in colour, colour shift.
std::vector<specs::Measurement> compare(const Appearance& module, const Appearance& approval_sample);

}  // namespace vision
