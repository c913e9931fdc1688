#pragma once

#include <optional>
#include <string>
#include <vector>

#include "drivers/pins.hpp"
#include "specs/measurement.hpp"
#include "specs/verdict.hpp"

namespace drivers {

/// What a fixture is built to do, apart from its wiring.
struct FixtureTraits {
    /// A part that needs other voltages or another socket is refused. What is left empty suits any part.
    std::optional<double> supply_volts;
    std::optional<double> backlight_volts;
    std::vector<std::string> pinout;

    bool read_back = false;          ///< the module may drive the data bus
    double logic_trip_ma = 50;       ///< a healthy module takes under 10 mA
    double backlight_trip_ma = 600;  ///< the largest backlights take about 400 mA

    std::optional<double> backlight_ma;  ///< the setting of a current regulator, used instead of `backlight_volts`

    std::string spi_device;  ///< a kernel device to use instead of GPIO: "/dev/spidev0.0"
    std::string i2c_device;

    std::optional<double> trip_ma(specs::Quantity quantity) const;  ///< empty for what is not a current
};

/// The nest that holds a module: its switches and lamps. It is made safe when it is made and when it is destroyed.
/// Any thread may use it.
class Fixture {
public:
    Fixture(Pins& pins, FixtureTraits traits);
    ~Fixture();
    Fixture(const Fixture&) = delete;
    Fixture& operator=(const Fixture&) = delete;

    /// Lights off, every line to the module low, then power off. Tries them all even when one fails, and returns
    /// whether all obeyed.
    bool make_safe(bool raise_cs1_first = false) noexcept;
    void require_safe();  ///< the same, but throws specs::Error unless they did

    bool lid_closed();     ///< true when there is no lid switch
    bool start_pressed();  ///< at this moment; false when there is no button

    /// Pass lights one lamp, fail and error the other, review both, and no verdict neither.
    void set_lamps(std::optional<specs::Verdict> verdict);

    Pins& pins() { return pins_; }
    const FixtureTraits& traits() const { return traits_; }

private:
    Pins& pins_;
    FixtureTraits traits_;
};

}  // namespace drivers
