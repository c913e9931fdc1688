#pragma once

#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"

namespace station::gui {

/// What the simulator's next module has wrong with it.
void ask_for_practice(Context& context, Practice& practice);
Text describe(const Practice& practice);

}  // namespace station::gui
