#pragma once

#include <array>
#include <optional>

#include "vision/lattice/lattice.hpp"
#include "vision/reference.hpp"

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
    double seen_radius_mm = 0;       ///< with room for the next bezel to differ; for an approval sample
    std::optional<double> tilt_deg;  ///< of the dots against it; absent when its long edges do not show
    double too_narrow_by_mm = 0;     ///< than the viewing area, across or down
    double side_covered_by_mm = 0;   ///< where most of a side, but not all, lies inside the viewing area
    double slid_by_mm = 0;           ///< from the approved one, where that is more than the drawing allows
    int sides_seen = 0;
    bool wholly_in_view = true;

    /// How far inside the edge a point lies; negative outside.
    double depth_mm(specs::PointMm at) const;
    int nearest_side(specs::PointMm at) const;
    cv::Point2d corner(int index) const;  ///< clockwise from the top left, as if it were not rounded
    specs::RectMm bounds() const;
    WindowShape shape() const;
};

/// An edge that does not show is put where the part's geometry has it.
Window find_window(const Picture& picture, const Lattice& lattice);

/// The approved opening, laid over the one that was found. Whatever narrows this module's then lies inside it.
Window as_approved(Window found, const WindowShape& approved, const specs::Geometry& geometry);

}  // namespace vision
