// First guesses at where the glass lies, good to a few millimetres.
#pragma once

#include <optional>
#include <vector>

#include "vision/glass_map.hpp"
#include "vision/lattice/signal.hpp"

namespace vision {

/// From the area in which dots switch; nothing when none does.
std::optional<GlassMap> outline_of_switching(const Signal& difference, const specs::Geometry& geometry);

/// From each evenly lit quadrilateral with the window's proportions, the most likely first. An `unlit` window is
/// darker or duller than its bezel.
std::vector<GlassMap> outlines_of_window(const Picture& picture, const specs::Geometry& geometry, bool unlit = false);

/// From the area that is rich in fine detail, for a window that does not stand out from its surroundings.
std::optional<GlassMap> outline_of_texture(const Signal& signal, const specs::Geometry& geometry);

}  // namespace vision
