#pragma once

#include <imgui.h>

#include <string_view>

namespace station::gui {

enum class Face { small, label, body, strong, heading, figure, verdict, lead };

ImFont* font(Face face);

/// The atlas holds only Latin-1 and the characters met so far, since all of Chinese in every size would take
/// hundreds of megabytes. The widgets call this; so must code that hands a user's text straight to ImGui.
void need_glyphs(std::string_view text, Face face = Face::body);

/// Builds the atlas anew if the scale or the language changed, or new characters were met. Call it between frames.
/// Returns whether it did.
bool refresh_fonts(float scale);

/// How many of the characters met are in none of the typefaces.
int missing_glyphs();

}  // namespace station::gui
