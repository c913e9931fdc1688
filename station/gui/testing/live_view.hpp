// What a Rig shows while it works.
#pragma once

#include "station/gui/rig.hpp"
#include "station/gui/widgets/layout.hpp"

namespace station::gui {

void draw_live(const Box& box, const Rig& rig);

/// In the flow: a bar, and the steps.
void draw_steps(const Rig& rig);

/// It works by Esc too.
void draw_stop_button(const Box& box, Rig& rig);

}  // namespace station::gui
