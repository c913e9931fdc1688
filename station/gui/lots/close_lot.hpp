#pragma once

#include <functional>
#include <string>

#include "db/lots/status.hpp"
#include "station/gui/context.hpp"

namespace station::gui {

/// Shows the decision, asks for the disposition, closes the lot and hands it to the ERP system.
void ask_to_close_lot(Context& context, const db::LotStatus& status, std::function<void(const db::Lot&)> closed);

/// Writes a closed lot's file into the ERP system's folder, if the settings name one, and tells the user if that fails.
void hand_to_erp(Context& context, const std::string& lot_id);

}  // namespace station::gui
