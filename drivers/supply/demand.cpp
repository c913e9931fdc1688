#include "drivers/supply/demand.hpp"

#include <fmt/core.h>

#include <cmath>

#include "specs/support/error.hpp"

namespace drivers {
namespace {

using specs::Quantity;

constexpr double contrast_trip_ma = 20;  // a panel's bias ladder takes 1 to 3 mA

// Bare LEDs get this much more than their usual drop, so that every good one reaches its current.
constexpr double forward_voltage_spread = 1.25;
constexpr double headroom_volts = 0.5;

constexpr double coarsest_current_setting = 0.25;  // as a share of the LEDs' current

/// The current limit is set far enough above the trip level that a supply at its limit always reads as over it.
RailSetting at_voltage(double volts, double trip_ma, const SupplyAccuracy& accuracy) {
    return {volts, std::ceil(trip_ma * (1 + 2 * accuracy.share) + accuracy.set_ma + accuracy.read_ma + 1), trip_ma};
}

[[noreturn]] void refuse_part(const specs::Part& part, const Text& need, const Text& remedy) {
    throw specs::Error(tr("{} {}, so it was not powered. {}", part.number, need, remedy));
}

RailSetting at_current(const specs::Part& part, const SupplyModel& model) {
    const double ma = part.supply.backlight_ma;
    const double error_ma = model.accuracy.set_ma + model.accuracy.share * ma;
    const specs::Limit* current = part.limit_for(Quantity::backlight_current);
    if (error_ma > coarsest_current_setting * ma ||
        (current != nullptr && current->max && ma + error_ma > *current->max)) {
        refuse_part(
            part,
            tr("needs {:g} mA for its LEDs, which the {} sets only to within {:.0f} mA", ma, model.name, error_ma),
            tr("Give the backlight a current regulator of its own, and fixture.backlight_ma in place of "
               "supply.backlight."));
    }
    const specs::Limit* drop = part.limit_for(Quantity::backlight_voltage);
    const double most_drop =
        std::max(forward_voltage_spread * part.supply.backlight_v, drop != nullptr ? drop->max.value_or(0) : 0);
    return {most_drop + headroom_volts, ma};
}

/// The part's own limit guards it better than the fixture's, which must suit the largest backlight.
double backlight_trip_ma(const specs::Part& part, const FixtureTraits& fixture) {
    constexpr double over_limit = 1.5;
    const specs::Limit* limit = part.limit_for(Quantity::backlight_current);
    return limit != nullptr && limit->max ? std::min(over_limit * *limit->max, fixture.backlight_trip_ma)
                                          : fixture.backlight_trip_ma;
}

double drive_volts_of(const specs::Part& part) {
    const specs::Limit* limit = part.limit_for(Quantity::drive_voltage);
    if (limit == nullptr || limit->nominal() <= 0) {
        refuse_part(part, tr("has no drive voltage for the supply to set"),
                    tr("Add a typical drive_voltage to its spec's limits."));
    }
    return limit->nominal();
}

}  // namespace

Demand demand_of(const specs::Part& part, const FixtureTraits& fixture, const SupplySettings& supply) {
    const SupplyAccuracy& accuracy = supply.model.accuracy;
    Demand demand;
    if (supply.feeds(Rail::logic)) {
        demand[Rail::logic] = at_voltage(part.supply.logic_v, fixture.logic_trip_ma, accuracy);
    }
    if (supply.feeds(Rail::backlight) && part.display.backlit && !part.lights_from_logic()) {
        demand[Rail::backlight] = part.supply.backlight_takes_current()
                                      ? at_current(part, supply.model)
                                      : at_voltage(part.supply.backlight_v, backlight_trip_ma(part, fixture), accuracy);
    }
    if (supply.feeds(Rail::contrast) && !part.makes_own_drive_voltage()) {
        demand[Rail::contrast] = at_voltage(drive_volts_of(part), contrast_trip_ma, accuracy);
    }
    for (const auto& [rail, setting] : demand) {
        const SupplyChannel& channel = supply.channel_of(rail);
        if (setting.volts > channel.most_volts || setting.limit_ma > channel.most_ma) {
            refuse_part(part,
                        tr("needs {:g} V and {:g} mA for its {}, and channel {} gives at most {:g} V and {:g} mA",
                           setting.volts, setting.limit_ma, label_of(rail), supply.channels.at(rail),
                           channel.most_volts, channel.most_ma),
                        tr("Use another channel."));
        }
    }
    return demand;
}

Demand demand_for_probing(const SupplySettings& supply) {
    Demand demand;
    for (const Rail rail : {Rail::logic, Rail::backlight}) {
        if (supply.feeds(rail)) {
            demand[rail] = at_voltage(3.3, 20, supply.model.accuracy);
        }
    }
    return demand;
}

std::vector<specs::Measurement> measurements_of(Rail rail, const RailReading& reading, const SupplySettings& supply) {
    const SupplyAccuracy& accuracy = supply.model.accuracy;
    const double ma = std::max(reading.ma, 0.0);
    const double ma_error = accuracy.read_ma + accuracy.share * ma;
    const double volts_error = accuracy.read_volts + accuracy.share * std::abs(reading.volts);
    if (rail == Rail::logic) {
        return {{Quantity::logic_current, ma, ma_error}};
    }
    if (rail == Rail::contrast) {
        return {{Quantity::drive_voltage, reading.volts, volts_error}};
    }
    // The supply measures at its own terminals, so subtract the drop in the leads, which is known to about 50 %.
    const double lost = supply.lead_ohm * ma / 1000;
    return {{Quantity::backlight_current, ma, ma_error},
            {Quantity::backlight_voltage, std::max(reading.volts - lost, 0.0), volts_error + lost / 2}};
}

bool is_too_coarse(const specs::Measurement& measurement, const specs::Part& part) {
    const specs::Limit* limit = part.limit_for(measurement.quantity);
    return limit != nullptr && limit->max && 2 * measurement.uncertainty > *limit->max - limit->min.value_or(0);
}

}  // namespace drivers
