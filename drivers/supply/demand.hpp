// Converts a part's spec to a programmable supply's settings, and the supply's readings to measurements.
#pragma once

#include "drivers/fixture.hpp"
#include "drivers/supply/bench_supply.hpp"
#include "specs/part.hpp"

namespace drivers {

/// The settings for those of the part's rails that the supply feeds. Throws specs::Error when it cannot give one.
Demand demand_of(const specs::Part& part, const FixtureTraits& fixture, const SupplySettings& supply);

/// Settings that are harmless to an empty socket and show on a multimeter.
Demand demand_for_probing(const SupplySettings& supply);

/// A rail's reading as quantities of the module, with the supply's uncertainty.
std::vector<specs::Measurement> measurements_of(Rail rail, const RailReading& reading, const SupplySettings& supply);

/// Whether even a module in the middle of the part's limit could not pass with that uncertainty.
bool is_too_coarse(const specs::Measurement& measurement, const specs::Part& part);

}  // namespace drivers
