#pragma once

#include <memory>

#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"
#include "station/gui/testing/task.hpp"

namespace station::gui {

/// The Set-up page: the guide, camera aids, the doctor's checks, calibration, approval samples, settings,
/// suppliers, engineers and their log.
std::unique_ptr<Panel> make_setup_panel(Context& context, Rig& rig, const StartTask& start);

}  // namespace station::gui
