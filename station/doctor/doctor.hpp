// Checks whether the station is fit to test. It records nothing, and judges no module.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "drivers/bench.hpp"
#include "specs/language/text.hpp"
#include "specs/part.hpp"
#include "station/settings.hpp"
#include "station/testing/hooks.hpp"

namespace station {

enum class Health {
    ok,
    warning,  ///< tests will run, but check less or measure worse than they could
    problem,  ///< tests will end in an error
    skipped,
};

std::string_view name_of(Health health);
Text label_of(Health health);

struct Check {
    Text name;  ///< "pins", "camera", "focus"; its English is the key in JSON
    Health health = Health::ok;
    Text found;   ///< for a problem, this may include its remedy
    Text remedy;  ///< what to do; may be empty
};

/// Examines settings, pins, lid, supply, meters, camera, calibration and disk space. With a part, a good module of it
/// must be in the fixture, and controller, readings, exposure, focus, framing and resolution are examined on that.
/// Without a bench, the real one is opened for the time, piece by piece, so that one fault does not hide the next.
/// Throws only Stopped.
std::vector<Check> examine_station(db::Database& database, drivers::Bench* bench, const Settings& settings,
                                   const specs::Part* part, const std::function<void(const Check&)>& on_check = {},
                                   const TestHooks& hooks = {});

/// A figure that is highest at the best focus, for one scene. It does not change with the exposure.
double sharpness(const cv::Mat& image);

}  // namespace station
