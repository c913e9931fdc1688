#pragma once

#include <functional>

#include "station/access/engineer.hpp"
#include "station/gui/context.hpp"

namespace station::gui {

/// Asks for an engineer's name and password, or makes the first account when there is none, and calls `then` on the
/// window's thread. `act` completes "… needs an engineer": "Saving a spec". Nobody stays signed in.
void as_engineer(Context& context, Text act, std::function<void(const Engineer&)> then);

}  // namespace station::gui
