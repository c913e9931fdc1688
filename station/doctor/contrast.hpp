// Setting the contrast by a live reading.
#pragma once

#include "drivers/bench.hpp"
#include "specs/part.hpp"
#include "station/doctor/doctor.hpp"

namespace station {

/// Compares the reading of VDD - V0 with the part's, and says which way to adjust it. Outside the part's limits it is a
/// problem.
Check check_contrast(const std::vector<specs::Measurement>& readings, const specs::Part& part);

/// Shows a checkerboard on a good module, with the lid open if need be, and tells the reading a few times a second.
/// It ends after `duration` or at a Stop, with the power off. The camera is used only for `hooks.live`.
void watch_contrast(drivers::Bench& bench, const specs::Part& part, drivers::Duration duration,
                    const std::function<void(const Check&)>& tell, const TestHooks& hooks);

}  // namespace station
