#pragma once

#include <vector>

#include "specs/measurement.hpp"

namespace drivers {

/// The bench's meters for logic current, backlight current and voltage, and drive voltage. Any thread may use them.
class Meters {
public:
    virtual ~Meters() = default;

    /// A reading of each quantity that has a meter; the operator must type in the rest. Throws specs::Error when a
    /// meter does not answer.
    virtual std::vector<specs::Measurement> read() = 0;
};

}  // namespace drivers
