#pragma once

#include "drivers/fixture.hpp"
#include "specs/part.hpp"

namespace drivers {

constexpr double gpio_safe_volts = 3.6;  ///< the most that a 3.3 V pin takes

/// Whether the fixture feeds a backlight of bare LEDs with a constant voltage. Their current then depends on their
/// forward voltage, and says little about whether they are good.
bool gives_bare_leds_a_voltage(const FixtureTraits& fixture, const specs::Part& part);

/// For that case: removes the backlight's voltage from the readings, and its current unless that shows an open circuit.
/// Throws specs::Error for too much current, which is then the fixture's fault.
void discount_bare_leds(std::vector<specs::Measurement>& readings, const specs::Part& part);

/// Throws specs::Error for readings that only a wrong jumper or knob can give: no module raises its own supply, or
/// takes more than a regulator gives.
void require_true_to_settings(const FixtureTraits& fixture, const specs::Part& part,
                              const std::vector<specs::Measurement>& readings, std::optional<double> logic_volts);

/// Throws specs::Error for a part that no fixture can drive.
void require_driver(const specs::Part& part);

/// Throws specs::Error when the fixture would harm the part or cannot drive it.
void require_suitable(Fixture& fixture, const specs::Part& part);

}  // namespace drivers
