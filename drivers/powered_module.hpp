#pragma once

#include <memory>
#include <stdexcept>

#include "drivers/bench.hpp"
#include "drivers/display.hpp"
#include "specs/support/error.hpp"

namespace specs {
struct Part;
}

namespace drivers {

/// The lid is open, and the power is off.
class LidOpen : public specs::Error {
public:
    LidOpen() : specs::Error(tr("The fixture's lid is open. Close it and test again.")) {}
};

/// The module took more than the fixture's trip current, and the power is off. This is a fault of the module.
class OverCurrent : public std::runtime_error {
public:
    OverCurrent(const Text& current, double measured_ma, double trip_ma);

    const Text& text() const { return text_; }

private:
    explicit OverCurrent(Text text);

    Text text_;
};

enum class Lid { must_be_closed, may_be_open };

/// A module with its power on, for as long as this lives. Whatever ends that, power is off and the pins are quiet.
///
/// In real time a thread watches the lid and the currents and cuts the power by itself. From then on every use of the
/// display, and check(), throws the cause: LidOpen, OverCurrent, or specs::Error for a meter or a supply that failed.
class PoweredModule {
public:
    /// Switches power and backlight on in the datasheets' order and initialises the display. Throws specs::Error,
    /// before any power is on, when the fixture has another supply voltage or lacks a line that the part needs.
    PoweredModule(Bench& bench, const specs::Part& part, Lid lid = Lid::must_be_closed);
    ~PoweredModule();
    PoweredModule(const PoweredModule&) = delete;
    PoweredModule& operator=(const PoweredModule&) = delete;

    Display& display();

    /// While the side light is on, the backlight is off.
    void set_side_light(bool on);

    /// Looks at the lid and the currents now. Call it after each photograph, which counts only if this returns.
    void check();

    /// The same, and asks a programmable supply too, which is slow. Call it after the last photograph.
    void check_supply();

    /// Waits until the meters have settled with the bus idle. Returns each quantity that the bench can measure.
    std::vector<specs::Measurement> measure();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

/// Opens the fixture's switches, then switches a programmable supply off. Returns whether both obeyed.
bool make_safe(Bench& bench);

/// A deleter that calls make_safe(), so that SafeAtEnd does so when it goes out of scope.
struct MakeSafe {
    void operator()(Bench* bench) const { make_safe(*bench); }
};
using SafeAtEnd = std::unique_ptr<Bench, MakeSafe>;

}  // namespace drivers
