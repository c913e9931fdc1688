// What a lot's counts do not show, in the same words for the operator and on the report's first page.
#pragma once

#include <vector>

#include "db/lots/status.hpp"

namespace db {

/// Why an engineer has or had to decide, failures that were taken back, units that went untested, and the like.
std::vector<Text> cautions_of(const LotStatus& status);

/// What the operator should know after testing that unit. It is of `status`.
std::vector<Text> cautions_after(const LotStatus& status, const Unit& unit);

/// For a lot whose units go into stock, which of them must not; otherwise nothing.
Text units_to_set_aside(const LotStatus& status);

/// A failed unit that the plan of its class does not count.
bool is_beyond_sample(const Lot& lot, const Unit& unit);

}  // namespace db
