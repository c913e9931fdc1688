#pragma once

#include <memory>

#include "station/gui/context.hpp"

namespace station::gui {

/// The History page: every result, searched by serial, part, supplier, verdict and date, as a list or as charts.
std::unique_ptr<Panel> make_history_panel(Context& context);

}  // namespace station::gui
