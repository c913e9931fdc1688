#include <fmt/core.h>

#include "drivers/powered_module.hpp"
#include "drivers/suitability.hpp"
#include "drivers/supply/demand.hpp"
#include "specs/support/strings.hpp"
#include "station/doctor/check_names.hpp"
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
    std::vector<Text> rails;
    for (const auto& [rail, setting] : demand) {
        supply.switch_on(rail);
        const drivers::RailReading reading = supply.read(rail).value();
        supply.switch_off(rail);
        rails.push_back(tr_in("rail", "{} {:.2f} V", label_of(rail), reading.volts));
        if (reading.overloaded || reading.ma > 2 * supply.settings().model.accuracy.read_ma) {
            return {check_name::supply, Health::problem,
                    tr("the {} channel gives {:.0f} mA with its switch open", label_of(rail), reading.ma),
                    tr("Check the switch, and whether its line belongs in pins.active_low.")};
        }
    }
    return {check_name::supply, Health::ok,
            rails.empty() ? tr("{} holds nothing for this part", identity)
                          : tr_in("supply", "{} holds {}", identity, specs::list_and(rails))};
}

Check describe_fixed_supplies(const drivers::FixtureTraits& fixture) {
    if (!fixture.supply_volts) {
        return {check_name::supply, Health::ok, tr("it follows the part")};
    }
    const double volts = *fixture.supply_volts;
    return {
        check_name::supply, Health::ok,
        fixture.backlight_ma
            ? tr("by the settings, {:g} V for the logic and {:g} mA for the backlight", volts, *fixture.backlight_ma)
        : fixture.backlight_volts
            ? tr("by the settings, {:g} V for the logic and {:g} V for the backlight", volts, *fixture.backlight_volts)
            : tr("by the settings, {:g} V for the logic", volts)};
}

}  // namespace

bool examine_supply(const Examiner& examiner, drivers::Bench& bench, const specs::Part* part) {
    bool sound = false;
    examiner.attempt(check_name::supply, [&] {
        const drivers::FixtureTraits& fixture = bench.fixture().traits();
        const Check check = bench.supply() != nullptr ? try_supply(bench, part) : describe_fixed_supplies(fixture);
        examiner.report(check);
        sound = check.health != Health::problem;
        if (part != nullptr && drivers::gives_bare_leds_a_voltage(fixture, *part)) {
            examiner.report({check_name::backlight, Health::warning,
                             tr("the bare LEDs of {} get a constant voltage, which may overdrive them, and "
                                "their current and voltage go unchecked",
                                part->number),
                             tr("Fit the current regulator of docs/fixture.md, and put backlight_ma = {:g} in "
                                "place of fixture.backlight_volts.",
                                part->supply.backlight_ma)});
        }
    });
    return sound;
}

}  // namespace station
