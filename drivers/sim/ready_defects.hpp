// Named defects and faults for the demo, the operator's practice and the command line to choose from.
#pragma once

#include <string_view>
#include <vector>

#include "drivers/sim/module.hpp"
#include "specs/language/text.hpp"

namespace drivers::sim {

struct ReadyDefect {
    std::string_view name;  ///< "black-spot"
    Text label;             ///< "Black spot, 0.45 mm"
};

std::vector<ReadyDefect> ready_defects();

/// Adds the defect at a place that the module's seed picks. Throws specs::Error, listing the names, for an unknown one.
void plant(Module& module, std::string_view name);

}  // namespace drivers::sim
