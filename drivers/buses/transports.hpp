#pragma once

#include "drivers/buses/bus.hpp"
#include "drivers/buses/ports.hpp"

namespace drivers {

/// 6800, or 8080 with /WR on the R/W line and /RD on E.
std::unique_ptr<Bus> parallel_bus(specs::Interface kind, Pins& pins, Clock& clock, const specs::BusTiming& timing,
                                  bool can_read);

/// A three-wire bus has its chip select on the RS line. A four-wire bus has RS there, and is selected through
/// Bus::select().
std::unique_ptr<Bus> serial_bus(specs::Interface kind, Pins& pins, Clock& clock, const specs::BusTiming& timing,
                                std::unique_ptr<SpiPort> port);

/// A four-bit 6800 bus on the port of a PCF8574.
std::unique_ptr<Bus> backpack_bus(const specs::Backpack& backpack, Pins& pins, Clock& clock,
                                  const specs::BusTiming& timing, std::unique_ptr<I2cPort> port);

}  // namespace drivers
