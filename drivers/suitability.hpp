#pragma once

#include "drivers/fixture.hpp"
#include "specs/part.hpp"

namespace drivers {

/// Throws specs::Error for a part that no fixture can drive.
void require_driver(const specs::Part& part);

/// Throws specs::Error when the fixture would harm the part or cannot drive it.
void require_suitable(Fixture& fixture, const specs::Part& part);

}  // namespace drivers
