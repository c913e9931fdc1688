// A module's glass as the simulator knows it: the truth that vision is tested against.
#pragma once

#include <opencv2/core/matx.hpp>
#include <optional>
#include <vector>

#include "specs/finding.hpp"
#include "specs/pattern.hpp"

namespace drivers::sim {

using Colour = cv::Vec3f;              ///< blue, green and red in linear light; 1 is the sensor's white
using DotLevels = std::vector<float>;  ///< row after row; 0 is off and 1 is fully on

enum class Side { left, right, top, bottom };

struct DotEdge {
    specs::Dot dot;
    Side side = Side::right;
};

/// Something wrong with the glass. The functions below make each kind.
struct Defect {
    specs::Finding finding;       ///< what a perfect instrument would report
    double angle_deg = 0;         ///< of its length, clockwise from the rows
    double opacity = 0.9;         ///< of dirt, a scratch or a bubble's rim; a leak's level between off and on
    bool bright = false;          ///< a line is a scratch, not a fibre
    std::optional<DotEdge> edge;  ///< that a dent or a protrusion stands on
};

/// An ellipse: a black spot, white spot, bubble, pinhole (only what lies in a dot shows) or LC leak.
Defect spot(specs::DefectKind kind, specs::PointMm centre, double length_mm, double width_mm, double angle_deg = 0);

/// A dark line that turns through `bend_deg` along its length, and runs at `angle_deg` at its midpoint.
Defect hair(specs::PointMm midpoint, double length_mm, double width_mm, double angle_deg, double bend_deg = 0);
Defect scratch(specs::PointMm midpoint, double length_mm, double width_mm, double angle_deg);  ///< bright, straight

/// Half an ellipse of electrode, missing from the middle of a dot's edge or added to it.
Defect dent(const specs::Geometry& geometry, DotEdge edge, double along_mm, double deep_mm);
Defect protrusion(const specs::Geometry& geometry, DotEdge edge, double along_mm, double away_mm);

/// Columns or rows that stay off; with both, only the dots where they cross.
Defect open_lines(std::vector<int> columns, std::vector<int> rows);

/// Columns, or rows, that share one drive and show its mean; with both, the dots where they cross are always on.
Defect shorted_lines(std::vector<int> columns, std::vector<int> rows);

Defect no_display();

enum class Tint { white, grey, yellow_green, blue };

struct Glass {
    specs::Geometry geometry;
    specs::Polarity polarity = specs::Polarity::positive;
    Colour off_colour;        ///< of the background
    Colour on_colour;         ///< of a dot that is fully on
    bool reflective = false;  ///< lit from the front, so that dots cast shadows on the reflector

    double off_dot_level = 0.02;  ///< off dots are faintly driven too; plainly visible from about 0.1
    double drive = 1;             ///< the level that on dots reach; less is dim
    double ghost = 0.01;          ///< how far off dots move in a column that is half on
    double rainbow = 0;           ///< swing of the colour bands across the window, as a share of each channel
    double tilt_deg = 0;          ///< of the window against the lattice
    double corner_radius_mm = 0;  ///< of the window
    double raggedness = 0;        ///< 0 leaves defects smooth and 1 makes them very ragged; their sizes hold
    std::vector<Defect> defects;
};

/// Flawless glass in the usual colours.
Glass clean_glass(const specs::Geometry& geometry, specs::Polarity polarity, Tint tint = Tint::white);

/// Where the dots settle when the controller drives `pattern`: with opens, shorts, dimness and ghosting.
DotLevels settled_levels(const Glass& glass, const specs::Pattern& pattern);

}  // namespace drivers::sim
