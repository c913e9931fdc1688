#pragma once

#include <functional>

#include "db/lots/status.hpp"
#include "station/gui/context.hpp"

namespace station::gui {

/// Asks for a delivery's details, showing the plan that they give, and opens the lot. With `returned`, it is that lot
/// submitted again.
void ask_to_open_lot(Context& context, std::function<void(const db::Lot&)> opened, const db::Lot* returned = nullptr);

}  // namespace station::gui
