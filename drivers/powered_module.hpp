#pragma once

#include <memory>
#include <stdexcept>

#include "drivers/bench.hpp"
#include "drivers/display.hpp"
#include "specs/error.hpp"

namespace specs {
struct Part;
}

namespace drivers {

/// The lid is open, and the power is off.
class LidOpen : public specs::Error {
public:
    LidOpen() : specs::Error("The fixture's lid is open. Close it and test again.") {}
};

/// The module took more than the fixture's trip current, and the power is off. This is a fault of the module.
class OverCurrent : public std::runtime_error {
public:
    OverCurrent(const specs::Measurement& measured, double trip_ma);
    specs::Measurement reading;
};

/// A module with its power on, for as long as this lives. Whatever ends that, power is off and the pins are quiet.
///
/// In real time a thread watches the lid and the currents and cuts the power by itself. From then on every use of the
/// display, and check(), throws the cause: LidOpen, OverCurrent, or specs::Error for a meter that failed.
class PoweredModule {
public:
    /// Switches power and backlight on in the datasheets' order and initialises the display. Throws specs::Error,
    /// before any power is on, when the fixture has another supply voltage or lacks a line that the part needs.
    PoweredModule(Bench& bench, const specs::Part& part);
    ~PoweredModule();
    PoweredModule(const PoweredModule&) = delete;
    PoweredModule& operator=(const PoweredModule&) = delete;

    Display& display();

    /// On, it takes the backlight's place until it is switched off again.
    void set_side_light(bool on);

    /// Looks at the lid and the currents now. Call it after each photograph, which counts only if this returns.
    void check();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace drivers
