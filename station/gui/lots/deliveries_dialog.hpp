#pragma once

#include <functional>

#include "station/erp/deliveries.hpp"
#include "station/gui/context.hpp"

namespace station::gui {

/// Offers the expected deliveries that have no lot yet, from the settings' file or else from one that the user picks.
void ask_for_delivery(Context& context, std::function<void(const Delivery&)> then);

}  // namespace station::gui
