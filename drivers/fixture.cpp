#include "drivers/fixture.hpp"

#include <exception>
#include <utility>

#include "specs/support/error.hpp"

namespace drivers {

std::optional<double> FixtureTraits::trip_ma(specs::Quantity quantity) const {
    if (quantity == specs::Quantity::logic_current) {
        return logic_trip_ma;
    }
    if (quantity == specs::Quantity::backlight_current) {
        return backlight_trip_ma;
    }
    return std::nullopt;
}

Fixture::Fixture(Pins& pins, FixtureTraits traits) : pins_(pins), traits_(std::move(traits)) {
    // A program that was killed may have left the power on.
    require_safe();
}

void Fixture::require_safe() {
    if (!make_safe()) {
        throw specs::Error(tr("The fixture's lines cannot be set. Check the GPIO chip, then check the station again."));
    }
}

Fixture::~Fixture() {
    make_safe();
}

bool Fixture::make_safe(bool raise_cs1_first) noexcept {
    bool obeyed = true;
    const auto attempt = [&](auto step) {
        try {
            step();
        } catch (const std::exception&) {
            obeyed = false;
        }
    };
    const auto set = [&](Line line, bool level) { attempt([&] { pins_.set(line, level); }); };

    if (raise_cs1_first) {
        set(Line::cs1, true);
    }
    // With E low the module lets go of the data bus. Signals fall before the supply does, since a high input would
    // feed the chips through their protection diodes.
    set(Line::e, false);
    set(Line::backlight, false);
    set(Line::side_light, false);
    set(Line::shifter_enable, false);
    for (const Line line : {Line::rw, Line::rs, Line::cs1, Line::cs2, Line::cs3, Line::cs4, Line::reset}) {
        set(line, false);
    }
    set(Line::shifter_direction, true);
    attempt([&] { pins_.drive_data(0); });
    set(Line::module_power, false);
    return obeyed;
}

bool Fixture::lid_closed() {
    return !pins_.has(Line::lid) || pins_.get(Line::lid);
}

bool Fixture::start_pressed() {
    return pins_.has(Line::start) && pins_.get(Line::start);
}

void Fixture::set_lamps(std::optional<specs::Verdict> verdict) {
    pins_.set(Line::pass_lamp, verdict == specs::Verdict::pass || verdict == specs::Verdict::review);
    pins_.set(Line::fail_lamp, verdict && verdict != specs::Verdict::pass);
}

}  // namespace drivers
