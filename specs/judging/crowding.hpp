// Which points lie too thickly. Each search reports every crowd, or one that shares a point with it.
#pragma once

#include <cstddef>
#include <vector>

#include "specs/geometry.hpp"

namespace specs {

/// Indices into the points, in their order.
using Crowd = std::vector<std::size_t>;

/// More than `most` points in an upright square, its edges included.
std::vector<Crowd> crowds_in_squares(const std::vector<PointMm>& points, double side_mm, std::size_t most);

/// More than `most` points in a circle, its edge included.
std::vector<Crowd> crowds_in_circles(const std::vector<PointMm>& points, double diameter_mm, std::size_t most);

/// More than `most` points that are nearest to one dot.
std::vector<Crowd> crowds_on_dots(const std::vector<PointMm>& points, const Geometry& geometry, std::size_t most);

/// Pairs that are no further apart than that.
std::vector<Crowd> close_pairs(const std::vector<PointMm>& points, double spacing_mm);

}  // namespace specs
