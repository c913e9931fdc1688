#include "drivers/supply/bench_supply.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace drivers {
namespace {

// A setting reads back rounded to the instrument's step, which is 10 mV and 1 mA on the coarsest that will do.
constexpr double setting_step_volts = 0.011;
constexpr double setting_step_ma = 1.1;

/// A supply renews its readings only a few times a second, so the first may be from before a change.
constexpr int tries_for_a_reading = 4;

/// "RIGOL TECHNOLOGIES,DP832,..." gives "DP832".
std::string model_in(const std::string& identity) {
    const std::size_t start = identity.find(',');
    return start == std::string::npos ? "" : identity.substr(start + 1, identity.find(',', start + 1) - start - 1);
}

}  // namespace

BenchSupply::BenchSupply(Clock& clock, SupplySettings settings) : clock_(clock), settings_(std::move(settings)) {}

BenchSupply::~BenchSupply() {
    make_safe();
}

template <typename Action>
auto BenchSupply::with_link(Action action) {
    const std::lock_guard lock(mutex_);
    try {
        return action();
    } catch (...) {
        link_.reset();
        throw;
    }
}

void BenchSupply::connect() {
    try {
        if (link_) {
            return take_control();
        }
    } catch (const specs::Error&) {
        link_.reset();  // the supply may have been switched off and on since it was last used
    }
    link_.emplace(clock_, settings_);
    take_control();
}

void BenchSupply::take_control() {
    if (may_be_on_) {
        send_off();  // it may still obey, though it no longer answers
    }
    identity_ = link_->ask("*IDN?");
    const auto is_it = [&](const std::string& model) { return specs::same_name(model, model_in(identity_)); };
    if (std::ranges::none_of(settings_.model.identities, is_it)) {
        link_->fail(tr("calls itself {}, which is no {}. Correct [supply] in the station's settings",
                       specs::in_quotes(identity_), settings_.model.name));
    }
    // A program that was killed may have left the outputs on.
    switch_all_off();
    for (const std::string& command : settings_.model.commands.start) {
        link_->send(command);
    }
}

void BenchSupply::send_off() {
    settled_at_.clear();
    for (const auto& [rail, channel] : settings_.channels) {
        link_->send(spelled(settings_.model.commands.off, rail));
    }
}

void BenchSupply::switch_all_off() {
    send_off();
    for (const auto& [rail, channel] : settings_.channels) {
        if (is_on(rail)) {
            link_->fail(tr("does not switch channel {} off. Switch it off by hand", channel));
        }
    }
    may_be_on_ = false;
}

std::string BenchSupply::identify() {
    return with_link([&] {
        connect();
        return identity_;
    });
}

bool BenchSupply::has_setting(Rail rail, const RailSetting& setting) {
    const SupplyCommands& commands = settings_.model.commands;
    return std::abs(number(spelled(commands.ask_volts, rail)) - setting.volts) <= setting_step_volts &&
           std::abs(1000 * number(spelled(commands.ask_amps, rail)) - setting.limit_ma) <= setting_step_ma;
}

void BenchSupply::prepare(const Demand& demand) {
    with_link([&] {
        demand_.clear();
        connect();  // for each module, since someone may have used the supply by hand
        const SupplyCommands& commands = settings_.model.commands;
        bool changed = false;
        for (const auto& [rail, setting] : demand) {
            constexpr double over_voltage = 1.08;
            send_each(commands.guard, rail, {over_voltage * setting.volts});
            send_each(commands.disarm_trip, rail, {});
            if (!has_setting(rail, setting)) {
                send_each({commands.set_volts, commands.set_amps}, rail, setting);
                changed = true;
            }
        }
        // Read back only after all channels are set, since a channel that tracks another changes with it.
        for (const auto& [rail, setting] : demand) {
            if (changed && !has_setting(rail, setting)) {
                link_->fail(tr("does not take {:g} V and {:g} mA on channel {}. Reset it, and test again",
                               setting.volts, setting.limit_ma, settings_.channels.at(rail)));
            }
        }
        armed_.clear();
        demand_ = demand;
    });
}

void BenchSupply::switch_on(Rail rail) {
    with_link([&] {
        if (demand_.contains(rail)) {
            may_be_on_ = true;
            link().send(spelled(settings_.model.commands.on, rail));
            settled_at_[rail] = clock_.now() + settings_.model.settling;
        }
    });
}

void BenchSupply::switch_off(Rail rail) {
    with_link([&] {
        if (settled_at_.erase(rail) > 0) {
            link().send(spelled(settings_.model.commands.off, rail));
            if (armed_.erase(rail) > 0) {
                send_each(settings_.model.commands.disarm_trip, rail, {});
            }
            clock_.wait(settings_.model.settling);
        }
    });
}

std::optional<RailReading> BenchSupply::steady_reading(Rail rail) {
    const SupplyCommands& commands = settings_.model.commands;
    const SupplyAccuracy& accuracy = settings_.model.accuracy;
    const RailSetting& setting = demand_.at(rail);
    RailReading reading{number(spelled(commands.measure_volts, rail)),
                        1000 * number(spelled(commands.measure_amps, rail))};
    reading.overloaded = setting.trip_ma && reading.ma > *setting.trip_ma;

    // A supply holds either its voltage or its current, and exceeds neither.
    const double volts_over = reading.volts - setting.volts;
    const double ma_over = reading.ma - setting.limit_ma;
    const double volts_play = accuracy.set_volts + accuracy.read_volts + 2 * accuracy.share * setting.volts;
    const double ma_play = accuracy.set_ma + accuracy.read_ma + 2 * accuracy.share * setting.limit_ma;
    if (volts_over > volts_play || ma_over > ma_play || reading.ma < -ma_play) {
        return std::nullopt;
    }
    if (volts_over >= -volts_play) {
        return reading;
    }
    if (is_on(rail)) {
        return ma_over >= -ma_play ? std::optional(reading) : std::nullopt;
    }
    if (setting.trip_ma && !commands.has_tripped.empty() && yes_or_no(spelled(commands.has_tripped, rail))) {
        return RailReading{0, setting.limit_ma, true};
    }
    link().fail(
        tr("has switched channel {} off. See what its display says, and test again", settings_.channels.at(rail)));
}

std::optional<RailReading> BenchSupply::read(Rail rail) {
    return with_link([&]() -> std::optional<RailReading> {
        if (!settled_at_.contains(rail)) {
            return std::nullopt;
        }
        for (int attempt = 0; attempt < tries_for_a_reading; ++attempt) {
            clock_.wait_until(attempt == 0 ? settled_at_.at(rail) : clock_.now() + settings_.model.settling);
            if (const std::optional<RailReading> reading = steady_reading(rail)) {
                // The trip is armed only now, or charging the supply's own capacitor might set it off.
                if (const std::optional<double> trip_ma = demand_.at(rail).trip_ma;
                    trip_ma && armed_.insert(rail).second) {
                    send_each(settings_.model.commands.arm_trip, rail, {0, *trip_ma});
                }
                return reading;
            }
        }
        link().fail(tr("holds neither {:g} V nor {:g} mA on channel {}. Check its leads, and test again",
                       demand_.at(rail).volts, demand_.at(rail).limit_ma, settings_.channels.at(rail)));
    });
}

bool BenchSupply::make_safe() noexcept {
    // The second try is on a new connection.
    for (int attempt = 0; attempt < 2; ++attempt) {
        try {
            with_link([&] {
                demand_.clear();
                settled_at_.clear();
                if (may_be_on_) {
                    link_ ? switch_all_off() : connect();
                }
            });
            return true;
        } catch (const std::exception&) {
            continue;
        }
    }
    return false;
}

ScpiLink& BenchSupply::link() {
    if (!link_) {
        throw specs::Error(tr("The supply at {} was lost. Check it, and test again.", settings_.address));
    }
    return *link_;
}

void BenchSupply::send_each(const std::vector<std::string>& commands, Rail rail, const RailSetting& setting) {
    for (const std::string& command : commands) {
        link().send(spelled(command, rail, setting));
    }
}

std::string BenchSupply::spelled(const std::string& command, Rail rail, const RailSetting& setting) const {
    return fmt::format(fmt::runtime(command), fmt::arg("n", settings_.channels.at(rail)),
                       fmt::arg("volts", fmt::format("{:.3f}", setting.volts)),
                       fmt::arg("amps", fmt::format("{:.3f}", setting.limit_ma / 1000)));
}

void BenchSupply::refuse_answer(const std::string& query, const std::string& answer) {
    link().fail(tr("answers {} to {}. Switch it off and on, and check supply.model in the station's settings",
                   specs::in_quotes(answer), query));
}

double BenchSupply::number(const std::string& query) {
    constexpr double beyond_any_supply = 1000;  // SCPI sends 9.9E37 for an overload
    const std::string answer = link().ask(query);
    const char* const end = answer.data() + answer.size();
    double value = 0;
    const auto [rest, problem] = std::from_chars(answer.data() + (answer.starts_with('+') ? 1 : 0), end, value);
    if (problem != std::errc() || rest != end || !(std::abs(value) < beyond_any_supply)) {
        refuse_answer(query, answer);
    }
    return value;
}

bool BenchSupply::yes_or_no(const std::string& query, int bit) {
    const std::string answer = link().ask(query);
    const std::string word = specs::lower_case(answer);
    if (bit >= 0) {
        const char* const end = word.data() + word.size();
        unsigned status = 0;
        const auto [rest, problem] = std::from_chars(word.data() + (word.starts_with("0x") ? 2 : 0), end, status, 16);
        if (problem == std::errc() && rest == end) {
            return ((status >> bit) & 1) != 0;
        }
    } else if (word == "on" || word == "yes" || word == "1") {
        return true;
    } else if (word == "off" || word == "no" || word == "0") {
        return false;
    }
    refuse_answer(query, answer);
}

bool BenchSupply::is_on(Rail rail) {
    return yes_or_no(spelled(settings_.model.commands.is_on, rail), settings_.channel_of(rail).on_bit);
}

}  // namespace drivers
