#pragma once

#include "db/database.hpp"
#include "drivers/bench.hpp"
#include "drivers/display.hpp"
#include "specs/part.hpp"
#include "station/settings.hpp"

namespace station {

/// Sets the camera to the part's exposure: the one in the settings, or else the one in the records. The first time, it
/// is found on the module that is powered now, and recorded. The simulator's camera is left as it is.
void set_exposure_for(db::Database& database, drivers::Bench& bench, drivers::Display& display, const specs::Part& part,
                      const Settings& settings);

/// Finds and records it afresh, as is needed after a change of lens, aperture or light. The part's approval sample must
/// then be photographed again, since contrast is compared at one exposure.
drivers::Duration find_exposure_again(db::Database& database, drivers::Bench& bench, drivers::Display& display,
                                      const specs::Part& part);

}  // namespace station
