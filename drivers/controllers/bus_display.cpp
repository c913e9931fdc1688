#include "drivers/controllers/bus_display.hpp"

#include <fmt/core.h>

#include "specs/support/error.hpp"

namespace drivers {
namespace {

constexpr std::chrono::milliseconds busy_time_out(10);  // the slowest instruction of any family takes 2.2 ms

}  // namespace

std::uint8_t strip_of(const specs::Pattern& pattern, int column, int top) {
    unsigned byte = 0;
    for (int bit = 0; bit < page_rows && column >= 0 && column < pattern.columns && top + bit < pattern.rows; ++bit) {
        byte |= pattern.on(column, top + bit) ? 1U << bit : 0;
    }
    return byte;
}

std::uint8_t run_of(const specs::Pattern& pattern, int left, int row, int count) {
    unsigned byte = 0;
    for (int column = left; column < left + count; ++column) {
        byte = byte << 1 | (column < pattern.columns && row < pattern.rows && pattern.on(column, row) ? 1 : 0);
    }
    return byte;
}

std::optional<ControllerFault> BusDisplay::fault() const {
    if (!bus_.is_answered()) {
        return {{ControllerFault::Kind::no_answer, tr("nothing acknowledges on the I2C bus")}};
    }
    return fault_;
}

bool BusDisplay::test_controller() {
    if (!bus_.can_read()) {
        return false;
    }
    if (!fault_) {
        const std::optional<ControllerFault> found = check_status_and_ram();
        fault_ = fault_ ? fault_ : found;  // keep a time-out that happened during the test
    }
    if (fault_ && bus_.is_answered()) {
        initialise();
        if (const std::optional<ControllerFault> cause = diagnose()) {
            fault_ = cause;
        }
        initialise();
    }
    bus_.rest(pulls_inputs_up());
    return true;
}

void BusDisplay::show(const specs::Pattern& pattern) {
    if (pattern.columns != geometry_.columns || pattern.rows != geometry_.rows) {
        throw specs::Error(tr("Pattern '{}' has {} x {} dots, but the part has {} x {}.", pattern.name, pattern.columns,
                              pattern.rows, geometry_.columns, geometry_.rows));
    }
    draw(pattern);
    bus_.rest(pulls_inputs_up());
}

void BusDisplay::clear() {
    draw(*specs::standard_pattern("off", geometry_));
}

void BusDisplay::wait_until_ready(const std::function<bool()>& is_ready, Time surely_ready) {
    if (!bus_.can_poll() || fault_) {
        bus_.clock().wait_until(surely_ready);
        return;
    }
    const Time deadline = bus_.clock().now() + busy_time_out;
    while (true) {
        // The deadline is checked before the read, so that a delay of this program is not blamed on the module.
        const bool last_chance = bus_.clock().now() > deadline;
        if (is_ready()) {
            return;
        }
        if (last_chance) {
            fault_ = {ControllerFault::Kind::stuck_busy,
                      tr("the controller stays busy for more than {} ms", busy_time_out.count())};
            return;
        }
    }
}

}  // namespace drivers
