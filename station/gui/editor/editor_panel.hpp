#pragma once

#include <memory>

#include "station/gui/context.hpp"

namespace station::gui {

/// The list of parts, and the editor of one.
std::unique_ptr<Panel> make_editor_panel(Context& context);

}  // namespace station::gui
