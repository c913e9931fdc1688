#pragma once

#include "specs/part.hpp"
#include "station/gui/widgets/layout.hpp"

namespace station::gui {

/// The check's line drawing, with the flaw in red and the symbols of the check's sizes. Not to scale.
void draw_check_drawing(const Box& box, const specs::Part& part, const specs::OperatorCheck& check);

}  // namespace station::gui
