#pragma once

#include "drivers/bench.hpp"
#include "drivers/display.hpp"

namespace specs {
struct Part;
}

namespace drivers {

/// Finds, and leaves set, the exposure at which the part's brightest pattern is bright but not clipped. Do it once for
/// each part and keep the answer: contrast and colour are compared between modules at one exposure.
/// Throws specs::Error when no exposure will do.
Duration find_exposure(Bench& bench, Display& display, const specs::Part& part);

}  // namespace drivers
