// What the operator holds a module against in a check by eye.
#pragma once

#include "specs/part.hpp"
#include "station/gui/context.hpp"
#include "station/gui/window/picture.hpp"

namespace station::gui {

/// In the flow: the instruction, and under it the criteria.
void describe_check(const specs::Part& part, const specs::OperatorCheck& check);
float height_of_description(const specs::Part& part, const specs::OperatorCheck& check, float width);

bool has_illustration(const specs::Part& part, const specs::OperatorCheck& check, const Picture& photograph);

/// The engineer's photograph, or without one the check's drawing. A click enlarges it.
void draw_illustration(Context& context, const Box& box, const specs::Part& part, const specs::OperatorCheck& check,
                       const Picture& photograph);

}  // namespace station::gui
