#include "drivers/hardware/ina_meters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <utility>

#include "specs/support/error.hpp"

namespace drivers {
namespace {

namespace fs = std::filesystem;

struct Model {
    std::string_view name;
    double shunt_step_mv;
    double shunt_offset_mv;
    double shunt_range_mv;
    double bus_step_mv;
    double bus_offset_mv;
};

constexpr std::array models = {Model{"ina219", 0.01, 0.1, 320, 4, 4}, Model{"ina226", 0.0025, 0.01, 81.92, 1.25, 7.5}};

struct Millivolts {
    double value;
    double uncertainty;
};

/// One chip. Its folder is looked up afresh for each reading, since the driver's numbers are not stable.
class Ina {
public:
    explicit Ina(const std::string& device) : device_(device) {
        const fs::path home = fs::path("/sys/bus/i2c/devices") / device;
        for (const auto& [parent, prefix] : {std::pair{home, "iio:device"}, std::pair{home / "hwmon", "hwmon"}}) {
            std::error_code absent;
            for (const fs::directory_entry& entry : fs::directory_iterator(parent, absent)) {
                if (folder_.empty() && entry.path().filename().string().starts_with(prefix)) {
                    folder_ = entry.path();
                    iio_ = parent == home;
                }
            }
        }
        if (folder_.empty()) {
            fail(
                tr("has no driver. Check its wiring and address, and `systemctl status lcdqc-meters`, which "
                   "binds it at boot"));
        }
        const auto name = value_in<std::string>("name");
        const auto* const known = std::ranges::find(models, name, &Model::name);
        if (known == models.end()) {
            fail(tr("is an {}, not an INA219 or INA226. Check the address in the station's settings", name));
        }
        model_ = *known;
    }

    double range_mv() const { return model_.shunt_range_mv; }

    Millivolts shunt() const {
        if (iio_) {
            return {scaled("in_voltage0"), model_.shunt_step_mv / 2 + model_.shunt_offset_mv};
        }
        // hwmon rounds the voltage to whole mV, and the current that it works out to whole mA. The finer is used.
        const double mv_per_ma = value_in<double>("shunt_resistor") / 1e6;
        const double step_mv = std::min(1.0, mv_per_ma);
        return {value_in<double>(mv_per_ma < 1 ? "curr1_input" : "in0_input") * step_mv,
                std::max(step_mv, model_.shunt_step_mv) / 2 + model_.shunt_offset_mv};
    }

    Millivolts bus() const {
        return {iio_ ? scaled("in_voltage1") : value_in<double>("in1_input"),
                model_.bus_step_mv / 2 + model_.bus_offset_mv};
    }

    /// The time over which one reading is averaged.
    Duration averaging() const {
        constexpr double usual_ms = 35;  // an INA226 under hwmon; the others are quicker
        if (fs::exists(folder_ / "update_interval")) {
            return from_milliseconds(value_in<double>("update_interval"));
        }
        if (fs::exists(folder_ / "in_sampling_frequency")) {
            return from_milliseconds(1000 / std::max(value_in<double>("in_sampling_frequency"), 0.1));
        }
        return from_milliseconds(usual_ms);
    }

    [[noreturn]] void fail(const Text& what) const { throw specs::Error(tr("The meter at {} {}.", device_, what)); }

private:
    template <typename Value>
    Value value_in(const std::string& file) const {
        std::ifstream stream(folder_ / file);
        stream.imbue(std::locale::classic());
        Value value{};
        if (!(stream >> value)) {
            fail(tr("does not answer: {} cannot be read. Check its wiring and its supply", (folder_ / file).string()));
        }
        return value;
    }

    double scaled(const std::string& channel) const {
        return value_in<double>(channel + "_raw") * value_in<double>(channel + "_scale");
    }

    std::string device_;
    fs::path folder_;
    bool iio_ = false;
    Model model_{};
};

specs::Measurement current(const MeterSettings& meter, double trip_ma) {
    const Ina chip(meter.device);
    const double range_ma = chip.range_mv() / meter.shunt_ohm;
    if (range_ma <= trip_ma) {
        chip.fail(
            tr("reads at most {:.3g} mA with a shunt of {:g} ohm, so it cannot see the trip level of {:g} mA. "
               "Fit a smaller shunt, or lower the trip level",
               range_ma, meter.shunt_ohm, trip_ma));
    }
    const Millivolts drop = chip.shunt();
    // Either sign will do: a shunt wired the other way round must not hide a short.
    const double ma = std::abs(drop.value) / meter.shunt_ohm;
    return {meter.quantity, ma, drop.uncertainty / meter.shunt_ohm + meter.tolerance * ma};
}

specs::Measurement voltage(const MeterSettings& meter) {
    const Millivolts plus = Ina(meter.device).bus();
    const Millivolts minus = meter.minus.empty() ? Millivolts{0, 0} : Ina(meter.minus).bus();
    const double volts = meter.factor * (plus.value - minus.value) / 1000;
    return {meter.quantity, volts,
            meter.factor * std::hypot(plus.uncertainty, minus.uncertainty) / 1000 + meter.tolerance * std::abs(volts)};
}

}  // namespace

InaMeters::InaMeters(std::vector<MeterSettings> meters, FixtureTraits fixture)
    : meters_(std::move(meters)), fixture_(std::move(fixture)) {}

std::vector<specs::Measurement> InaMeters::read() {
    std::vector<specs::Measurement> readings;
    for (const MeterSettings& meter : meters_) {
        const std::optional<double> trip_ma = fixture_.trip_ma(meter.quantity);
        readings.push_back(trip_ma ? current(meter, *trip_ma) : voltage(meter));
    }
    return readings;
}

std::optional<double> InaMeters::logic_volts() {
    const auto meter = std::ranges::find(meters_, specs::Quantity::logic_current, &MeterSettings::quantity);
    return meter == meters_.end() ? std::nullopt : std::optional(Ina(meter->device).bus().value / 1000);
}

Duration InaMeters::settling_time() {
    Duration longest{};
    for (const MeterSettings& meter : meters_) {
        for (const std::string& device : {meter.device, meter.minus}) {
            longest = device.empty() ? longest : std::max(longest, Ina(device).averaging());
        }
    }
    return 2 * longest;  // the averaging that is under way, and a whole one after it
}

}  // namespace drivers
