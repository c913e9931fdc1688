// Each chart draws its title and fills the rest of its box.
#pragma once

#include <vector>

#include "specs/geometry.hpp"
#include "specs/language/text.hpp"
#include "station/gui/widgets/layout.hpp"

namespace station::gui {

struct ChartBar {
    Text label;
    int count = 0;
    ImU32 colour = colour::accent;
};

/// `bars` come largest first. Those that do not fit are summed up as "Other".
void draw_pareto(Box box, const Text& title, std::vector<ChartBar> bars);

struct ChartPoint {
    Text label;
    double share = 0;  ///< from 0 to 1
    Text detail;
};

/// A share over time, as a line. The detail of the point under the pointer, or of the last, stands beside the title.
void draw_trend(Box box, const Text& title, const std::vector<ChartPoint>& points);

struct GlassMark {
    specs::RectMm extent;  ///< a point when it has no size
    ImU32 colour = colour::bad;
};

/// The viewing area and the active area to scale, with marks on them.
void draw_glass_map(Box box, const Text& title, const specs::Geometry& geometry, const std::vector<GlassMark>& marks);

}  // namespace station::gui
