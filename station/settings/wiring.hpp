#pragma once

#include "drivers/hardware/wiring.hpp"
#include "station/settings/section.hpp"

namespace station {

/// Reads [fixture], [pins] and [meters] from the top of the file, and from `camera` what a driver needs.
/// Empty when the file describes no hardware.
std::optional<drivers::Wiring> read_wiring(Section& top, Section& camera);

}  // namespace station
