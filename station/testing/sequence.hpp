// What is done to a module in the fixture. Nothing here judges or records.
#pragma once

#include <functional>
#include <vector>

#include "drivers/bench.hpp"
#include "station/testing/hooks.hpp"
#include "station/testing/verdict.hpp"
#include "vision/frame.hpp"

namespace station {

struct Settings;

/// Powers the module, takes a settled frame of each pattern and switches off again: for calibration and set-up.
/// Throws specs::Error when a picture does not settle, the module is faulty or the test is stopped.
std::vector<vision::Frame> photograph(drivers::Bench& bench, const Settings& settings, const specs::Part& part,
                                      const std::vector<specs::Pattern>& patterns, const TestHooks& hooks = {});

}  // namespace station
