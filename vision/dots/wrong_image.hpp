#pragma once

#include <optional>
#include <string>

#include "specs/language/text.hpp"
#include "vision/dots/reading.hpp"

namespace vision {

/// One rearrangement of the commanded image that accounts for nearly all wrong dots.
struct Rearrangement {
    Text description;
    bool upside_down = false;  ///< the module was put in the wrong way round, which is not a defect
};

std::optional<Rearrangement> find_rearrangement(const DotReading& reading);

}  // namespace vision
