#pragma once

#include <functional>
#include <string>

#include "station/gui/context.hpp"

namespace station::gui {

/// Shows a stored result with its evidence, the unit's other tests and what people added to them.
/// `changed` is called when an engineer has overridden the verdict.
void show_result(Context& context, const std::string& result_id, std::function<void()> changed);

}  // namespace station::gui
