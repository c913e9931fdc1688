#pragma once

#include "specs/part.hpp"
#include "station/gui/widgets/layout.hpp"

namespace station::gui {

/// The viewing area to scale, and its first dots magnified. The geometry must be sound.
void draw_glass(Box box, const specs::Part& part);

}  // namespace station::gui
