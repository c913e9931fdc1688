// What is done to a module in the fixture. Nothing here judges or records.
#pragma once

#include <vector>

#include "db/database.hpp"
#include "drivers/bench.hpp"
#include "station/testing/hooks.hpp"
#include "station/testing/observer.hpp"

namespace station {

struct Settings;

/// The labels that TestHooks::progress will give, in order. The last is the caller's: judging and recording.
std::vector<Text> test_steps(const specs::Part& part);

/// The electrical quantities that the part limits, and those of a photometer that it requires, less those among
/// `readings`, such as Meters::read() gives.
std::vector<specs::Quantity> readings_to_type(const specs::Part& part, const std::vector<specs::Measurement>& readings);

/// Powers the module, tests its controller, reads the meters, and photographs each test pattern as soon as it has
/// settled, while the ones before are analysed. The power is off when it returns. It throws nothing: what breaks it
/// off is in the examination.
Observation run_sequence(db::Database& database, drivers::Bench& bench, const Settings& settings,
                         const specs::Part& part, const vision::Setup& setup,
                         const std::vector<specs::Measurement>& typed_readings, const TestHooks& hooks);

/// The same, and once more when the pictures show a display fault. It then gives the second run, with the faults of the
/// first.
Observation run_sequence_twice_for_faults(db::Database& database, drivers::Bench& bench, const Settings& settings,
                                          const specs::Part& part, const vision::Setup& setup,
                                          const std::vector<specs::Measurement>& typed_readings,
                                          const TestHooks& hooks);

/// Powers the module, takes a settled frame of each pattern and switches off again: for calibration and set-up.
/// Throws specs::Error when a picture does not settle, the module is faulty or the test is stopped.
std::vector<vision::Frame> photograph(db::Database& database, drivers::Bench& bench, const Settings& settings,
                                      const specs::Part& part, const std::vector<specs::Pattern>& patterns,
                                      const TestHooks& hooks = {});

}  // namespace station
