#include "station/doctor/contrast.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "drivers/powered_module.hpp"
#include "specs/families.hpp"
#include "station/doctor/check_names.hpp"

namespace station {

Check check_contrast(const std::vector<specs::Measurement>& readings, const specs::Part& part) {
    const specs::Limit* limit = part.limit_for(specs::Quantity::drive_voltage);
    if (part.makes_own_drive_voltage()) {
        return {check_name::contrast, Health::warning, tr("the module makes its own drive voltage"),
                specs::has_key(part.controller, "controller.contrast") ? tr("Set the contrast in its spec by eye.")
                                                                       : tr("Set its own trimmer by eye.")};
    }
    const auto reading = std::ranges::find(readings, specs::Quantity::drive_voltage, &specs::Measurement::quantity);
    const bool has_range = limit != nullptr && limit->min && limit->max;
    const double aim = limit != nullptr ? limit->nominal() : 0;
    if (reading == readings.end()) {
        return {check_name::contrast, Health::warning, tr("no meter reads VDD - V0"),
                aim > 0 ? tr("Set it to {:.2f} V with a multimeter.", aim) : tr("Set it by eye.")};
    }
    const Text found = tr("VDD - V0 is {:.2f} V", reading->value);
    if (aim <= 0) {
        return {check_name::contrast, Health::warning, found, tr("The spec has no drive voltage. Set it by eye.")};
    }
    // Aim for the middle third of the range. Near a limit, the spread between modules would fail good ones.
    const double play = has_range ? (*limit->max - *limit->min) / 6 : 0.02 * aim;
    if (std::abs(reading->value - aim) <= play) {
        return {check_name::contrast, Health::ok, tr("{}, against the part's {:.2f} V", found, aim)};
    }
    const bool within_limits =
        reading->value >= limit->min.value_or(0) && reading->value <= limit->max.value_or(HUGE_VAL);
    return {check_name::contrast, within_limits ? Health::warning : Health::problem, found,
            reading->value < aim ? tr("Raise it to {:.2f} V.", aim) : tr("Lower it to {:.2f} V.", aim)};
}

void watch_contrast(drivers::Bench& bench, const specs::Part& part, drivers::Duration duration,
                    const std::function<void(const Check&)>& tell, const TestHooks& hooks) {
    constexpr std::chrono::milliseconds between_readings(250);
    drivers::Clock& clock = bench.clock();
    try {
        drivers::PoweredModule module(bench, part, drivers::Lid::may_be_open);
        module.display().show(specs::standard_pattern("checker", part.geometry).value());
        const drivers::Time end = clock.now() + duration;
        do {
            const drivers::Time next = clock.now() + between_readings;
            tell(check_contrast(module.measure(), part));
            if (hooks.live) {
                hooks.live(bench.camera().capture(clock.now()).preview);
            }
            clock.wait_until(std::min(next, end));
        } while (clock.now() < end && !(hooks.stop_requested && hooks.stop_requested()));
    } catch (const drivers::OverCurrent& cut) {
        throw specs::Error(tr("The module is faulty: its {}. Put a good one in.", cut.text()));
    }
}

}  // namespace station
