// The side light grazes the glass, so what lies on it glints and what lies under it stays dark.
#pragma once

#include <vector>

#include "specs/finding.hpp"
#include "vision/glass_map.hpp"
#include "vision/picture/picture.hpp"

namespace vision {

struct SideView {
    const Picture& side;
    const Picture& off;  ///< the same dots in the ordinary light
    const GlassMap& map;
    specs::RectMm viewing_area;
    bool front_lit = false;  ///< a reflective module's lamp may stay on beside the side light
};

/// Sets the layer of each finding that is a spot or a line. Returns false when the side frame is black or burnt out;
/// what does not glint in such a frame keeps an unknown layer.
bool tell_layers(std::vector<specs::Finding>& findings, const SideView& view);

}  // namespace vision
