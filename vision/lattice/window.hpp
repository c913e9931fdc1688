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
    double seen_radius_mm = 0;       ///< the measured radius plus a tolerance, as an approval sample stores it
    std::optional<double> tilt_deg;  ///< the dots' angle to the window; absent when its long edges do not show
    double too_narrow_by_mm = 0;     ///< how much narrower or lower it is than the viewing area
    double side_covered_by_mm = 0;   ///< how deeply something covers most of one side, but not all
    double slid_by_mm = 0;           ///< its offset from the approved one; zero within the drawing's tolerance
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

/// Widens the opening that was found to the approved size, so that anything that covers its edge lies inside the
/// searched area.
Window as_approved(Window found, const WindowShape& approved, const specs::Geometry& geometry);

}  // namespace vision
