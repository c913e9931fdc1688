#include "station/doctor/pin_probe.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "drivers/powered_module.hpp"
#include "drivers/supply/demand.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace station {
namespace {

using namespace std::chrono_literals;
using drivers::Line;

constexpr drivers::Duration hold_time = 2s;  // a multimeter needs about one to settle
constexpr drivers::Duration look_period = 20ms;

Text state_of(std::optional<Line> line, bool level) {
    if (line == Line::lid) {
        return level ? tr_in("lid", "closed") : tr_in("lid", "open");
    }
    if (line == Line::start) {
        return level ? tr_in("button", "pressed") : tr_in("button", "released");
    }
    if (!line || drivers::goes_to_module(*line) || line == Line::shifter_direction) {
        return level ? tr_in("pin", "high") : tr_in("pin", "low");
    }
    return level ? tr_in("pin", "on") : tr_in("pin", "off");
}

}  // namespace

std::vector<std::string> pin_names() {
    std::vector<std::string> names;
    for (int bit = 0; bit < 8; ++bit) {
        names.push_back(fmt::format("db{}", bit));
    }
    for (const Line line : drivers::all_lines()) {
        names.emplace_back(name_of(line));
    }
    return names;
}

void exercise_pin(drivers::Bench& bench, std::string_view name, drivers::Duration duration,
                  const std::function<void(const Text&)>& tell, const std::function<bool()>& stop) {
    drivers::Pins& pins = bench.fixture().pins();
    const std::vector<std::string> names = pin_names();
    const std::optional<Line> line = drivers::line_named(specs::lower_case(name));
    const auto bit = std::ranges::find(names, specs::lower_case(name)) - names.begin();
    if (line ? !pins.has(*line) : bit >= 8 || bit < 8 - pins.data_bits()) {
        throw specs::Error(
            tr("This fixture has no line {}. See [pins] in the station's settings.", specs::in_quotes(name)));
    }

    const drivers::SafeAtEnd guard(&bench);
    bench.fixture().require_safe();
    if (drivers::BenchSupply* supply = bench.supply(); supply != nullptr && !(line && drivers::is_input(*line))) {
        supply->prepare(demand_for_probing(supply->settings()));
        supply->switch_on(line == Line::backlight ? drivers::Rail::backlight : drivers::Rail::logic);
    }
    if (!line || drivers::goes_to_module(*line)) {
        pins.set(Line::module_power, true);
        pins.set(Line::shifter_enable, true);
    }
    drivers::Clock& clock = bench.clock();
    const drivers::Time start = clock.now();
    std::optional<bool> told;
    for (; clock.now() - start < duration && !stop(); clock.wait(look_period)) {
        const bool input = line && drivers::is_input(*line);
        const bool level = input ? pins.get(*line) : (clock.now() - start) / hold_time % 2 == 0;
        if (level == told) {
            continue;
        }
        if (!line) {
            pins.drive_data(level ? 1 << bit : 0);
        } else if (!input) {
            pins.set(*line, level);
        }
        tell(state_of(line, level));
        told = level;
    }
    if (line && !drivers::is_input(*line)) {
        pins.set(*line, false);  // the safe state leaves the lamps alone
    }
}

}  // namespace station
