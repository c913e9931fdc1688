// Photographs for the camera's tone curve. They do nothing when the calibrator has one, or the exposure cannot be set.
// The exposure is put back afterwards.
#pragma once

#include "db/database.hpp"
#include "drivers/bench.hpp"
#include "specs/part.hpp"
#include "station/testing/hooks.hpp"
#include "vision/calibration/calibrator.hpp"

namespace station {

struct Settings;

/// Uses a good module with half of its dots on. Only this way also shows whether the camera adapts to a change of
/// picture.
void add_tone_of_module(vision::Calibrator& calibrator, db::Database& database, drivers::Bench& bench,
                        const Settings& settings, const specs::Part& part, const TestHooks& hooks);

/// Uses whatever lies under the camera, which must be well exposed at the present exposure.
void add_tone_of_scene(vision::Calibrator& calibrator, drivers::Camera& camera, drivers::Clock& clock);

}  // namespace station
