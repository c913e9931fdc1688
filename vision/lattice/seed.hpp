#pragma once

#include <vector>

#include "vision/lattice/lattice.hpp"
#include "vision/lattice/signal.hpp"

namespace vision {

/// Places near the middle of a rough outline where dots show well, the best first.
std::vector<specs::PointMm> seed_places(const Signal& signal, const GlassMap& outline, const specs::Geometry& geometry);

/// Rotates, scales and shifts a rough outline until its dots lie on real dots around `place`; it may still be out by
/// whole dots. With `may_stretch`, the pitch inside a character cell may differ from the spec's.
Lattice seed_lattice(const Signal& signal, const GlassMap& outline, const specs::Geometry& geometry,
                     specs::PointMm place, bool may_stretch);

}  // namespace vision
