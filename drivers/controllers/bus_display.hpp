#pragma once

#include <functional>

#include "drivers/buses/bus.hpp"
#include "drivers/display.hpp"

namespace drivers {

constexpr std::uint8_t busy_flag = 0x80;  ///< in the status of most families
constexpr int page_rows = 8;

/// Eight dots from `top` down, with the first in bit 0. Those outside the pattern are off.
std::uint8_t strip_of(const specs::Pattern& pattern, int column, int top);

/// `count` dots from `left` on, with the last in bit 0. Those outside the pattern are off.
std::uint8_t run_of(const specs::Pattern& pattern, int left, int row, int count = 8);

/// What the controller families have in common: polling the busy flag, falling back to blind waits, and the course
/// of the controller test.
class BusDisplay : public Display {
public:
    bool test_controller() final;
    void show(const specs::Pattern& pattern) final;
    std::optional<ControllerFault> fault() const final;

protected:
    BusDisplay(Bus& bus, const specs::Geometry& geometry) : bus_(bus), geometry_(geometry) {}

    /// Whether the chip has pull-ups on its inputs. The bus idles high if so and otherwise low, to add least to the
    /// logic current.
    virtual bool pulls_inputs_up() const { return false; }

    virtual void draw(const specs::Pattern& pattern) = 0;

    /// The first thing wrong with the status or the RAM. Leaves the display on and blank when there is none.
    virtual std::optional<ControllerFault> check_status_and_ram() = 0;

    /// A cause that explains such a failure better, if the probes of diagnosis.hpp show one.
    virtual std::optional<ControllerFault> diagnose() = 0;

    /// Waits until the controller can take the next access: by its busy flag when that can be read and trusted, and
    /// otherwise until it is surely ready.
    void wait_until_ready(const std::function<bool()>& is_ready, Time surely_ready);

    void clear();

    Bus& bus_;
    specs::Geometry geometry_;

private:
    std::optional<ControllerFault> fault_;
};

}  // namespace drivers
