#pragma once

#include "vision/lattice/lattice.hpp"
#include "vision/lattice/signal.hpp"

namespace vision {

/// Extends the lattice outwards from a place where it is known to fit, adapting the map to perspective and lens
/// distortion.
Lattice grow_lattice(const Signal& signal, const Lattice& seed, specs::PointMm place);

/// Refits a lattice that is nearly right everywhere, using only the dots of its active area.
Lattice polish_lattice(const Signal& signal, const Lattice& lattice);

}  // namespace vision
