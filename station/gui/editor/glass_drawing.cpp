#include "station/gui/editor/glass_drawing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specs/criteria/sizes.hpp"
#include "specs/support/number.hpp"
#include "station/gui/widgets/text.hpp"

namespace station::gui {
namespace {

ImU32 colour_of(specs::Colour colour) {
    return IM_COL32(colour.red, colour.green, colour.blue, 255);
}

std::string size_text(double width, double height) {
    return fmt::format("{} x {} mm", specs::format_number(width), specs::format_number(height));
}

/// Draws the piece of glass that `shown` covers, as large as fits. Returns where the active area lies.
Box draw_dots(const Box& room, const specs::Part& part, const specs::RectMm& shown) {
    const specs::Geometry& geometry = part.geometry;
    const double scale =
        std::min(room.width() / (shown.right - shown.left), room.height() / (shown.bottom - shown.top));
    const Box glass = box_around(room.centre(), {static_cast<float>(std::round(scale * (shown.right - shown.left))),
                                                 static_cast<float>(std::round(scale * (shown.bottom - shown.top)))});
    const auto x = [&](double mm) { return std::round(glass.min.x + static_cast<float>(scale * (mm - shown.left))); };
    const auto y = [&](double mm) { return std::round(glass.min.y + static_cast<float>(scale * (mm - shown.top))); };
    const Box active{{x(0), y(0)}, {x(geometry.active_area().right), y(geometry.active_area().bottom)}};
    const ImU32 background = colour_of(part.display.background);
    const ImU32 driven = colour_of(part.display.driven);
    ImGui::PushClipRect(glass.min, glass.max, true);
    fill(glass, background, px(4));
    fill(active, driven, 0);
    // The gaps are drawn over the dots. One thinner than a pixel is paler instead, so that the grid stays even.
    const auto draw_gap = [&](double from_mm, double to_mm, bool upright) {
        const auto pixels = static_cast<float>(scale * (to_mm - from_mm));
        const float start = upright ? x(from_mm) : y(from_mm);
        const float end = start + std::max(1.0F, std::round(pixels));
        fill(
            upright ? Box{{start, active.min.y}, {end, active.max.y}} : Box{{active.min.x, start}, {active.max.x, end}},
            mix(driven, background, std::min(1.0F, pixels)), 0);
    };
    for (const bool thin : {true, false}) {
        for (int column = 1; column < geometry.columns; ++column) {
            const double from = geometry.column_left_mm(column - 1) + geometry.dot.width;
            if ((scale * (geometry.column_left_mm(column) - from) < 1) == thin) {
                draw_gap(from, geometry.column_left_mm(column), true);
            }
        }
        for (int row = 1; row < geometry.rows; ++row) {
            const double from = geometry.row_top_mm(row - 1) + geometry.dot.height;
            if ((scale * (geometry.row_top_mm(row) - from) < 1) == thin) {
                draw_gap(from, geometry.row_top_mm(row), false);
            }
        }
    }
    ImGui::PopClipRect();
    return active;
}

}  // namespace

void draw_glass(Box box, const specs::Part& part) {
    const specs::Geometry& geometry = part.geometry;
    const specs::RectMm active = geometry.active_area();
    Box detail = box.cut_bottom(px(150), px(16));
    draw_text(box.cut_bottom(px(22), px(4)),
              tr("Check the active area against the datasheet: {}", size_text(active.right, active.bottom)),
              {Face::small, colour::text, Align::centre});
    const Box dots = draw_dots(box, part, geometry.viewing_area());
    outline(dots.inset(-px(2), -px(2)), colour::accent_fill, px(1.5F), 0);

    const int columns = geometry.cells ? geometry.cells->columns + 2 : 4;
    const double margin = geometry.pitch.width / 2;
    const double width = geometry.column_left_mm(columns);
    draw_dots(detail.cut_left(px(225), px(16)), part, {-margin, -margin, width, (width + margin) * 2 / 3 - margin});
    const Area notes("notes", detail);
    hint(tr("Zone A is inside the blue line, and zone B the rest of the window."));
    hint(tr("Gap between dots: {}",
            size_text(geometry.pitch.width - geometry.dot.width, geometry.pitch.height - geometry.dot.height)));
    if (geometry.cells) {
        hint(
            tr("{} x {} characters", geometry.columns / geometry.cells->columns, geometry.rows / geometry.cells->rows));
        hint(tr("Character: {}", size_text(geometry.column_left_mm(geometry.cells->columns - 1) + geometry.dot.width,
                                           geometry.row_top_mm(geometry.cells->rows - 1) + geometry.dot.height)));
    }
}

}  // namespace station::gui
