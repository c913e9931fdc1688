// Text is drawn in the window's language. Nothing in it is taken for a format code or an ImGui id.
#pragma once

#include "station/gui/widgets/icons.hpp"
#include "station/gui/widgets/layout.hpp"
#include "station/gui/window/fonts.hpp"
#include "station/gui/window/language.hpp"

namespace station::gui {

enum class Align { left, centre, right };

struct TextStyle {
    Face face = Face::body;
    ImU32 colour = colour::text;
    Align align = Align::left;
};

// In the flow, wrapped at the edge of the Area.
void text(const Text& words, Face face = Face::body, ImU32 colour = colour::text);
void heading(const Text& words);
void caption(const Text& words);  ///< small and muted: above a field or a group
void hint(const Text& words);
void fact(const Text& name, const Text& value, ImU32 colour = colour::text);  ///< one line of a summary

/// A tinted box with an icon: something that must not be missed. The colour is colour::bad, doubt, good or accent.
void notice(const Text& words, ImU32 colour);

/// One line in the middle of the box's height, ending in an ellipsis if it is too long.
void draw_text(const Box& box, const Text& words, const TextStyle& style = {});
void draw_wrapped(const Box& box, const Text& words, const TextStyle& style = {});
ImVec2 text_size(const Text& words, Face face = Face::body, float wrap_width = 0);

/// What stands in the middle of an empty list or picture.
void draw_placeholder(const Box& box, const Text& title, const Text& advice = {});

}  // namespace station::gui
