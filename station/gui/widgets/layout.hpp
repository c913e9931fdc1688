// A screen is laid out by cutting a Box into pieces and opening an Area on each. Inside an Area, widgets flow down.
#pragma once

#include <imgui.h>

#include <string_view>

#include "station/gui/widgets/theme.hpp"

namespace station::gui {

/// A rectangle in screen pixels.
struct Box {
    ImVec2 min;
    ImVec2 max;

    float width() const { return max.x - min.x; }
    float height() const { return max.y - min.y; }
    ImVec2 size() const { return {width(), height()}; }
    ImVec2 centre() const { return {(min.x + max.x) / 2, (min.y + max.y) / 2}; }
    Box inset(float x, float y) const { return {{min.x + x, min.y + y}, {max.x - x, max.y - y}}; }

    // Each removes a piece and the space after it, and returns the piece.
    Box cut_top(float size, float space = px(gap));
    Box cut_bottom(float size, float space = px(gap));
    Box cut_left(float size, float space = px(gap));
    Box cut_right(float size, float space = px(gap));
};

Box box_around(ImVec2 centre, ImVec2 size);
Box remaining_box();             ///< from the cursor to the end of the current Area
Box reserve_box(float height);   ///< takes a full-width piece from the flow
void place_at(const Box& box);   ///< moves the cursor to the box's corner
float share_of_row(int pieces);  ///< the width of one of so many equal widgets side by side
void space(float design_pixels);
void rule();

void fill(const Box& box, ImU32 colour, float radius = px(corner));
void outline(const Box& box, ImU32 colour, float thickness = 1, float radius = px(corner));

/// Widgets drawn while it lives go into the box, which scrolls when they do not fit.
class Area {
public:
    /// With a `background` it is a padded card; without, it is invisible and has no padding.
    Area(std::string_view name, const Box& box, ImU32 background = colour::none);
    ~Area();
    Area(const Area&) = delete;
    Area& operator=(const Area&) = delete;
};

}  // namespace station::gui
