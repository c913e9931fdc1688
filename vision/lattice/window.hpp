#pragma once

#include <array>
#include <optional>

#include "vision/lattice/lattice.hpp"

namespace vision {

/// The opening in the bezel, as it lies against the dots.
struct Window {
    /// A straight edge: `outward` is its unit normal, and its points p have outward . p = distance_mm.
    struct Side {
        cv::Point2d outward;
        double distance_mm = 0;

        double depth_mm(specs::PointMm at) const { return distance_mm - outward.dot({at.x, at.y}); }
    };

    std::array<Side, 4> sides;  ///< left, top, right, bottom
    double corner_radius_mm = 0;
    std::optional<double> tilt_deg;  ///< of the dots against it; absent when its long edges do not show
    double too_narrow_by_mm = 0;     ///< than the viewing area, across or down
    double side_covered_by_mm = 0;   ///< where most of a side, but not all, lies inside the viewing area
    int sides_seen = 0;
    bool wholly_in_view = true;

    /// How far inside the edge a point lies; negative outside.
    double depth_mm(specs::PointMm at) const;
    specs::RectMm bounds() const;
};

/// An edge that does not show is put where the part's geometry has it.
Window find_window(const Picture& picture, const Lattice& lattice);

}  // namespace vision
