#pragma once

#include "db/database.hpp"
#include "drivers/bench.hpp"
#include "drivers/display.hpp"
#include "specs/part.hpp"
#include "station/settings.hpp"

namespace station {

/// The exposure in the settings, or else the one recorded for this part and this camera.
std::optional<drivers::Duration> known_exposure(db::Database& database, drivers::Bench& bench, const specs::Part& part,
                                                const Settings& settings);

/// Sets the camera to the known exposure. Without one, it is found on the module that is powered now, and recorded.
/// The simulator's camera is left as it is.
void set_exposure_for(db::Database& database, drivers::Bench& bench, drivers::Display& display, const specs::Part& part,
                      const Settings& settings);

/// Finds and records it afresh, as is needed after a change of lens, aperture or light. The part's approval sample must
/// then be photographed again, since contrast is compared at one exposure.
drivers::Duration find_exposure_again(db::Database& database, drivers::Bench& bench, drivers::Display& display,
                                      const specs::Part& part);

}  // namespace station
