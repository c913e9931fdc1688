#pragma once

#include "vision/dots/reading.hpp"
#include "vision/glass/dot_model.hpp"

namespace vision {

/// The light that each dot of a frame would give without dirt on it. `shown` is the reading of `samples`.
DotLight clean_dot_light(const DotSamples& samples, const DotReading::Shown& shown, const Levels& levels,
                         const Picture& picture, const Lattice& lattice);

}  // namespace vision
