#pragma once

#include <functional>
#include <memory>

#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"
#include "station/gui/testing/task.hpp"

namespace station::gui {

/// Turns to the Test page, to test units for that.
using StartTask = std::function<void(const Task&)>;

std::unique_ptr<Panel> make_studies_panel(Context& context, Rig& rig, const StartTask& start);

}  // namespace station::gui
