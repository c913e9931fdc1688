#pragma once

#include <functional>
#include <string>

#include "db/lots/status.hpp"
#include "station/testing/tester.hpp"

namespace station {

/// One test of the demo, once it is recorded.
struct DemoTest {
    int unit = 0;  ///< from 1
    int units = 0;
    Text planted;  ///< what was wrong with the module; empty for a good one
    const db::Result& result;
};

struct DemoHooks {
    std::function<void(const db::Lot&)> opened;
    std::function<void(const DemoTest&)> tested;
    std::function<bool()> stop_requested;
};

/// Opens a simulated lot of the part, tests its sample of good and bad modules with the drivers and the analysis of a
/// real bench, and closes it. An empty `part` is the shipped one with the most tables. Throws Stopped, leaving the lot
/// open.
db::LotStatus run_demo(db::Database& database, const std::string& part, const DemoHooks& hooks);

}  // namespace station
