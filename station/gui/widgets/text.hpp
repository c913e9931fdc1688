// Text is shown exactly as given: no format codes, and no hiding of what follows "##".
#pragma once

#include <string_view>

#include "station/gui/widgets/icons.hpp"
#include "station/gui/widgets/layout.hpp"
#include "station/gui/window/fonts.hpp"

namespace station::gui {

enum class Align { left, centre, right };

struct TextStyle {
    Face face = Face::body;
    ImU32 colour = colour::text;
    Align align = Align::left;
};

// In the flow, wrapped at the edge of the Area.
void text(std::string_view words, Face face = Face::body, ImU32 colour = colour::text);
void heading(std::string_view words);
void caption(std::string_view words);  ///< small and muted: above a field or a group
void hint(std::string_view words);
void fact(std::string_view name, std::string_view value, ImU32 colour = colour::text);  ///< one line of a summary

/// A tinted box with an icon: something that must not be missed. The colour is colour::bad, doubt, good or accent.
void notice(std::string_view words, ImU32 colour);

/// One line in the middle of the box's height, ending in an ellipsis if it is too long.
void draw_text(const Box& box, std::string_view words, const TextStyle& style = {});
void draw_wrapped(const Box& box, std::string_view words, const TextStyle& style = {});
ImVec2 text_size(std::string_view words, Face face = Face::body, float wrap_width = 0);

/// What stands in the middle of an empty list or picture.
void draw_placeholder(const Box& box, std::string_view title, std::string_view advice = {});

}  // namespace station::gui
