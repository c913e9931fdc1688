#pragma once

#include "drivers/display.hpp"
#include "station/doctor/doctor.hpp"

namespace station {

/// What each of the doctor's checks works with.
struct Examiner {
    db::Database& database;
    const Settings& settings;
    const TestHooks& hooks;
    std::function<void(const Check&)> report;

    /// Runs `examine`, which reports for itself. What it throws is reported as a problem under `name`, and gives false.
    bool attempt(const Text& name, const std::function<void()>& examine) const;
};

/// "logic current 2.1 mA and backlight current 45 mA"
Text describe(const std::vector<specs::Measurement>& readings);

// The checks of an empty socket. Each returns whether that piece works.
bool examine_pins(const Examiner& examiner, drivers::Bench& bench);
bool examine_supply(const Examiner& examiner, drivers::Bench& bench, const specs::Part* part);
bool examine_meters(const Examiner& examiner, drivers::Bench& bench);
bool examine_camera(const Examiner& examiner, drivers::Bench& bench);

Check check_calibration(db::Database& database, bool simulated);
Check check_controller(drivers::Display& display, const specs::Part& part);

/// The checks that need a good module in the fixture.
void examine_with_module(const Examiner& examiner, drivers::Bench& bench, const specs::Part& part);

}  // namespace station
