#pragma once

#include "vision/dots/reading.hpp"
#include "vision/glass/dot_model.hpp"

namespace vision {

/// The light that each dot of a frame would give without dirt on it. `frame` is where `reading` has `samples`.
DotLight clean_dot_light(const DotSamples& samples, const DotReading& reading, std::size_t frame,
                         const Picture& picture, const Lattice& lattice);

}  // namespace vision
