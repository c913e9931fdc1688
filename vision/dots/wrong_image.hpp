#pragma once

#include <optional>
#include <string>

#include "vision/dots/reading.hpp"

namespace vision {

/// One rearrangement of the commanded image that accounts for nearly all wrong dots.
struct Rearrangement {
    std::string description;
    bool upside_down = false;  ///< which is how the module was put in, not a fault of it
};

std::optional<Rearrangement> find_rearrangement(const DotReading& reading);

}  // namespace vision
