#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/bench.hpp"
#include "specs/language/text.hpp"

namespace station {

/// Each line's name in the settings, and db0 to db7.
std::vector<std::string> pin_names();

/// For someone with a multimeter at the empty socket. An output is switched on and off every two seconds with all
/// others at rest; the module's supply is on for a line that goes to the module, since the level shifter runs from it.
/// A programmable supply gives 3.3 V. An input is watched. Each state is told. It ends after `duration`, or when `stop`
/// says so, with the power off.
void exercise_pin(drivers::Bench& bench, std::string_view name, drivers::Duration duration,
                  const std::function<void(const Text& state)>& tell, const std::function<bool()>& stop);

}  // namespace station
