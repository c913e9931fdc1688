#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "drivers/clock.hpp"
#include "drivers/pins.hpp"
#include "specs/controller.hpp"

namespace drivers {

class Breaker;
struct FixtureTraits;

/// Selected by RS: low for `instruction`, high for `data`. Reading `instruction` gives the status.
enum class Register { instruction, data };

/// Carries bytes between a controller's driver and the module. It keeps the datasheet's times by the clock, never by
/// how long a call happens to take. It starts from the state that Fixture::make_safe() leaves.
class Bus {
public:
    virtual ~Bus() = default;

    /// Raises the lines that are high when idle. Call it once the power is on.
    virtual void wake() {}

    virtual void write(Register target, std::uint8_t byte) = 0;
    virtual std::uint8_t read(Register source);  ///< throws unless can_read()

    virtual bool can_read() const { return false; }
    /// Whether a look at the busy flag takes less time than most instructions do.
    virtual bool can_poll() const { return can_read(); }
    /// 4 when only the upper half of each byte is carried.
    virtual int data_bits() const { return 8; }
    /// False once a transfer was not acknowledged.
    virtual bool is_answered() const { return true; }

    /// Sets the idle level of the lines whose level does not matter between transfers.
    virtual void rest(bool /*high*/) {}
    /// For a backlight that is switched through the bus.
    virtual void set_backlight(bool /*on*/) {}

    void select(std::string_view levels);  ///< "HL" is CS1 high and CS2 low
    void pulse_reset(Duration low, Duration recovery);

    Clock& clock() { return clock_; }
    Time last_strobe() const { return last_strobe_; }  ///< the end of the last transfer
    void wait_after_strobe(Duration duration) { clock_.wait_until(last_strobe_ + duration); }

protected:
    Bus(Pins& pins, Clock& clock, const specs::BusTiming& timing) : pins_(pins), clock_(clock), timing_(timing) {}

    Pins& pins_;
    Clock& clock_;
    specs::BusTiming timing_;
    Time last_strobe_;
};

/// What a fixture must have for a part's bus.
struct BusNeeds {
    std::vector<Line> lines;
    bool all_data_lines = false;
    bool read_back = false;
};

BusNeeds needs_of(const specs::Controller& controller, const FixtureTraits& fixture);

/// Throws specs::Error when a device of the kernel cannot be opened.
std::unique_ptr<Bus> open_bus(const specs::Controller& controller, const specs::BusTiming& timing, Breaker& pins,
                              Clock& clock, const FixtureTraits& fixture);

}  // namespace drivers
