#include <fmt/core.h>

#include "drivers/powered_module.hpp"
#include "drivers/suitability.hpp"
#include "drivers/supply/demand.hpp"
#include "specs/support/strings.hpp"
#include "station/doctor/examiner.hpp"

namespace station {
namespace {

/// Switches each rail on behind its open switch, where it must hold its voltage and give no current.
Check try_supply(drivers::Bench& bench, const specs::Part* part) {
    drivers::BenchSupply& supply = *bench.supply();
    const std::string identity = supply.identify();
    const drivers::Demand demand = part != nullptr ? demand_of(*part, bench.fixture().traits(), supply.settings())
                                                   : demand_for_probing(supply.settings());
    const drivers::SafeAtEnd guard(&bench);
    bench.fixture().require_safe();
    supply.prepare(demand);
    std::vector<std::string> rails;
    for (const auto& [rail, setting] : demand) {
        supply.switch_on(rail);
        const drivers::RailReading reading = supply.read(rail).value();
        supply.switch_off(rail);
        rails.push_back(fmt::format("{} {:.2f} V", name_of(rail), reading.volts));
        if (reading.overloaded || reading.ma > 2 * supply.settings().model.accuracy.read_ma) {
            return {"supply", Health::problem,
                    fmt::format("the {} channel gives {:.0f} mA with its switch open", name_of(rail), reading.ma),
                    "Check the switch, and whether its line belongs in pins.active_low."};
        }
    }
    return {"supply", Health::ok,
            fmt::format("{} holds {}", identity, rails.empty() ? "nothing for this part" : specs::join_words(rails))};
}

Check describe_fixed_supplies(const drivers::FixtureTraits& fixture) {
    if (!fixture.supply_volts) {
        return {"supply", Health::ok, "it follows the part"};
    }
    const std::string backlight =
        fixture.backlight_ma      ? fmt::format(" and {:g} mA for the backlight", *fixture.backlight_ma)
        : fixture.backlight_volts ? fmt::format(" and {:g} V for the backlight", *fixture.backlight_volts)
                                  : "";
    return {"supply", Health::ok,
            fmt::format("by the settings, {:g} V for the logic{}", *fixture.supply_volts, backlight)};
}

}  // namespace

bool examine_supply(const Examiner& examiner, drivers::Bench& bench, const specs::Part* part) {
    bool sound = false;
    examiner.attempt("supply", [&] {
        const drivers::FixtureTraits& fixture = bench.fixture().traits();
        const Check check = bench.supply() != nullptr ? try_supply(bench, part) : describe_fixed_supplies(fixture);
        examiner.report(check);
        sound = check.health != Health::problem;
        if (part != nullptr && drivers::gives_bare_leds_a_voltage(fixture, *part)) {
            examiner.report({"backlight", Health::warning,
                             fmt::format("the bare LEDs of {} get a constant voltage, which may overdrive them, and "
                                         "their current and voltage go unchecked",
                                         part->number),
                             fmt::format("Fit the current regulator of docs/fixture.md, and put backlight_ma = {:g} in "
                                         "place of fixture.backlight_volts.",
                                         part->supply.backlight_ma)});
        }
    });
    return sound;
}

}  // namespace station
