#include "drivers/suitability.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "drivers/buses/bus.hpp"
#include "drivers/families.hpp"
#include "drivers/supply/supply_settings.hpp"
#include "specs/support/error.hpp"

namespace drivers {
namespace {

constexpr double supply_tolerance = 0.05;  // the tightest that datasheets allow

void require_volts(std::optional<double> given, double needed, Rail rail, std::string_view key,
                   const specs::Part& part) {
    if (given && std::abs(*given - needed) > supply_tolerance * needed) {
        throw specs::Error(
            tr("{} needs a {} supply of {:g} V, but this fixture gives {:g} V, so it was not powered. "
               "Change the supply, and then fixture.{} in the station's settings.",
               part.number, label_of(rail), needed, *given, key));
    }
}

void require_backlight(const FixtureTraits& fixture, const specs::Part& part) {
    constexpr double current_tolerance = 0.1;
    if (!fixture.backlight_ma) {
        require_volts(fixture.backlight_volts, part.supply.backlight_v, Rail::backlight, "backlight_volts", part);
    } else if (std::abs(*fixture.backlight_ma - part.supply.backlight_ma) >
               current_tolerance * part.supply.backlight_ma) {
        const bool current = part.supply.backlight_takes_current();
        throw specs::Error(tr(
            "{} needs a backlight supply of {:g} {}, but this fixture gives {:g} mA, so it was not powered. Change the "
            "supply, and then fixture.backlight_{} in the station's settings.",
            part.number, current ? part.supply.backlight_ma : part.supply.backlight_v, current ? "mA" : "V",
            *fixture.backlight_ma, current ? "ma" : "volts"));
    }
}

void require_pinout(const std::vector<std::string>& socket, const specs::Part& part) {
    for (std::size_t pin = 0; pin < part.pinout.size() && !socket.empty(); ++pin) {
        const std::string wired = pin < socket.size() ? socket[pin] : "NC";
        if (part.pinout[pin] != "NC" && part.pinout[pin] != wired) {
            throw specs::Error(
                tr("Pin {} of {} is {}, but this fixture has {} there, so it was not powered. Use "
                   "the fixture or the adapter for this part, with its settings.",
                   pin + 1, part.number, part.pinout[pin], wired));
        }
    }
}

}  // namespace

void require_driver(const specs::Part& part) {
    implementation_of(part);
}

bool gives_bare_leds_a_voltage(const FixtureTraits& fixture, const specs::Part& part) {
    return part.supply.backlight_takes_current() && fixture.backlight_volts;
}

void require_true_to_settings(const FixtureTraits& fixture, const specs::Part& part,
                              const std::vector<specs::Measurement>& readings, std::optional<double> logic_volts) {
    constexpr double most_over_volts = 1.1;
    constexpr double most_over_ma = 1.25;
    if (logic_volts > most_over_volts * part.supply.logic_v) {
        throw specs::Error(tr("VDD is {:.1f} V, and {} takes {:g} V, so the power was cut. Correct the logic supply.",
                              *logic_volts, part.number, part.supply.logic_v));
    }
    const std::optional<double> set_ma = fixture.backlight_ma;
    for (const specs::Measurement& reading : readings) {
        if (set_ma && reading.quantity == specs::Quantity::backlight_current &&
            reading.value > most_over_ma * *set_ma) {
            throw specs::Error(
                tr("The backlight gets {:.0f} mA, not the {:g} mA of the settings, so the power was cut. "
                   "Check the regulator's jumper.",
                   reading.value, *set_ma));
        }
    }
}

void discount_bare_leds(std::vector<specs::Measurement>& readings, const specs::Part& part) {
    constexpr double open_share = 0.05;
    const specs::Limit* limit = part.limit_for(specs::Quantity::backlight_current);
    const auto current = std::ranges::find(readings, specs::Quantity::backlight_current, &specs::Measurement::quantity);
    if (current != readings.end() && limit != nullptr && limit->max && current->value > *limit->max) {
        throw specs::Error(
            tr("The fixture's constant voltage drives {:.0f} mA through the bare LEDs of {}, which stand {:g} "
               "mA. Give them a current regulator, as docs/fixture.md shows.",
               current->value, part.number, *limit->max));
    }
    std::erase_if(readings, [&](const specs::Measurement& reading) {
        return reading.quantity == specs::Quantity::backlight_voltage ||
               (reading.quantity == specs::Quantity::backlight_current &&
                reading.value > open_share * part.supply.backlight_ma);
    });
}

void require_suitable(Fixture& fixture, const specs::Part& part) {
    require_driver(part);
    const FixtureTraits& traits = fixture.traits();
    require_volts(traits.supply_volts, part.supply.logic_v, Rail::logic, "supply_volts", part);
    if (part.supply.backlight_v > 0) {
        require_backlight(traits, part);
    }
    if (traits.read_back && !fixture.pins().has(Line::shifter_enable) && part.supply.logic_v > gpio_safe_volts) {
        throw specs::Error(
            tr("{} would put {:g} V on the computer's pins, so it was not powered. Fit a level shifter, or set "
               "fixture.read_back to false.",
               part.number, part.supply.logic_v));
    }
    require_pinout(traits.pinout, part);

    const BusNeeds needs = needs_of(part.controller, traits);
    if (needs.read_back && !traits.read_back) {
        throw specs::Error(
            tr("{} is on I2C, which this fixture cannot do since it cannot read. Fit the level shifter, or "
               "give fixture.i2c_device in the station's settings.",
               part.number));
    }
    if (needs.all_data_lines && fixture.pins().data_bits() != 8) {
        throw specs::Error(
            tr("{} needs all 8 data lines, but this fixture has {}. Wire the others and add them to pins.data "
               "in the station's settings.",
               part.number, fixture.pins().data_bits()));
    }
    for (const Line line : needs.lines) {
        if (!fixture.pins().has(line)) {
            throw specs::Error(
                tr("{} needs a {} line, which this fixture lacks. Wire it and add pins.{} to the station's settings.",
                   part.number, name_of(line), name_of(line)));
        }
    }
}

}  // namespace drivers
