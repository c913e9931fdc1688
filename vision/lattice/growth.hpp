#pragma once

#include "vision/lattice/lattice.hpp"
#include "vision/lattice/signal.hpp"

namespace vision {

/// Follows the dots outwards from a place where the lattice is known to fit, bending the map as perspective and the
/// lens ask.
Lattice grow_lattice(const Signal& signal, const Lattice& seed, specs::PointMm place);

/// Fits again a lattice that is nearly right everywhere, to the dots of its active area only.
Lattice polish_lattice(const Signal& signal, const Lattice& lattice);

}  // namespace vision
