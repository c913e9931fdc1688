#pragma once

#include <imgui.h>

namespace station::gui {

enum class Icon {
    none,
    // The verdicts, each with an outline of its own, for people who cannot tell the colours apart.
    pass,    ///< a tick in a disc
    fail,    ///< a cross in a square
    review,  ///< a question mark in a hexagon
    error,   ///< an exclamation mark in a triangle
    tick,
    cross,
    ring,
    dot,
    plus,
    minus,
    chevron_down,
    chevron_left,
    play,
    stop,
    lock,
    person,
    eye,
    barcode,
    folder,
    file,
};

/// `behind` is the colour of a mark that is cut out of a solid shape.
void draw_icon(Icon icon, ImVec2 centre, float size, ImU32 colour, ImU32 behind = IM_COL32(14, 17, 22, 255));

}  // namespace station::gui
