// A module's glass as the simulator knows it: the truth that vision is tested against.
#pragma once

#include <opencv2/core/matx.hpp>
#include <optional>
#include <vector>

#include "drivers/sim/dice.hpp"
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
    std::optional<DotEdge> edge;  ///< the edge that a dent or a protrusion lies on

    double on_level = 1;     ///< the level of dim dots when on; a sound dot has 0 off and 1 on
    double off_level = 0;    ///< their level when off
    double contrast = 0;     ///< of mura: the share of light that it adds, or takes when negative
    double softness_mm = 1;  ///< the standard deviation of its edge
    bool wedge = false;      ///< it tapers to nothing along its length, and is no ellipse

    double glint = 0;       ///< how bright it is in the side light, where 1 is the sensor's white; zero in the cell
    double defocus_mm = 0;  ///< the standard deviation of the blur that comes of lying above the dots
    bool loose = false;     ///< a wipe can take it away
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

/// Columns or rows whose drive is `gain` times their neighbours'; with both, the patch where they cross.
Defect dim_dots(std::vector<int> columns, std::vector<int> rows, double gain);

/// The same dots, lit to `level` when they should be off.
Defect faintly_lit(std::vector<int> columns, std::vector<int> rows, double level);

/// `count` columns or rows from `first`, for the functions above.
std::vector<int> lines_from(int first, int count);

/// A soft ellipse of more or less light, which has half its contrast at its outline.
Defect mura(specs::PointMm centre, double length_mm, double width_mm, double softness_mm, double contrast,
            double angle_deg = 0);

/// A dark wedge from the window's edge, at the share `along` of that edge. It takes `depth` of the light there.
Defect dead_led(const specs::Geometry& geometry, Side side, double along, double reach_mm, double width_mm,
                double depth);

/// With an opacity from the whole range that real ones have, which vision is not told. Other kinds stay as they are.
Defect with_any_opacity(Defect defect, Dice& dice);

/// The glow of an edge-lit backlight's LEDs, which stand evenly along one side of the window.
struct HotSpots {
    int count = 0;
    Side side = Side::left;
    double contrast = 0.3;  ///< at the window's edge
    double reach_mm = 3;    ///< where half of it is left
};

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

    // What good modules show too, the same from one to the next.
    specs::PointMm window_offset_mm;  ///< of the window from where the drawing has it against the dots
    double bezel_light = 0.006;       ///< 1 is the sensor's white; bare metal can outshine the glass
    double bezel_shadow = 0;          ///< the share of light lost at the window's edge
    double bezel_shadow_mm = 0.5;     ///< the standard deviation with which that fades inwards
    double lead_contrast = 0;         ///< of the lead that runs from each line through the margin; negative is dark
    HotSpots hot_spots;

    specs::RectMm window() const;  ///< before its tilt
};

/// The point of the window's `side` that lies the share `along` from its left or top end.
specs::PointMm on_side(specs::RectMm window, Side side, double along);

/// Flawless glass in the usual colours.
Glass clean_glass(const specs::Geometry& geometry, specs::Polarity polarity, Tint tint = Tint::white);

/// Where the dots settle when the controller drives `pattern`: with opens, shorts, dimness and ghosting.
DotLevels settled_levels(const Glass& glass, const specs::Pattern& pattern);

}  // namespace drivers::sim
