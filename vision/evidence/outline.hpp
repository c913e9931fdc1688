#pragma once

#include <vector>

#include "specs/finding.hpp"

namespace vision {

using Polygon = std::vector<specs::PointMm>;  ///< a closed polygon on the glass

/// With points along its sides too, so that it follows a lens's distortion.
Polygon outline_of(specs::RectMm area, double clearance_mm);

/// What to draw around a finding, `clearance_mm` away so that the finding itself stays visible. Never empty.
std::vector<Polygon> outlines_of(const specs::Finding& finding, const specs::Geometry& geometry, double clearance_mm);

}  // namespace vision
