#include "drivers/powered_module.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "drivers/breaker.hpp"
#include "drivers/families.hpp"
#include "drivers/suitability.hpp"
#include "drivers/supply/demand.hpp"
#include "specs/families.hpp"
#include "specs/judging/judge.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

constexpr Duration inrush = 5ms;          // the module's capacitors charge
constexpr Duration power_on_wait = 50ms;  // with every line of a 6800 bus low; the ST7066U asks for 40 ms
constexpr Duration watch_period = 10ms;
constexpr Duration supply_watch_period = 500ms;  // it limits the current by itself meanwhile

constexpr std::array rails = {Rail::logic, Rail::backlight, Rail::contrast};

/// Calls `look` again and again, until it is destroyed.
std::jthread watcher(Duration period, const std::function<void()>& look) {
    return std::jthread([period, look](const std::stop_token& stop) {
        std::mutex mutex;
        std::condition_variable_any never;
        std::unique_lock lock(mutex);
        while (!never.wait_for(lock, stop, period, [&] { return stop.stop_requested(); })) {
            look();
        }
    });
}

}  // namespace

OverCurrent::OverCurrent(const Text& current, double measured_ma, double trip_ma)
    : OverCurrent(tr("{} of {:.0f} mA is over the fixture's trip level of {:g} mA, so the power was cut", current,
                     measured_ma, trip_ma)) {}

OverCurrent::OverCurrent(Text text) : std::runtime_error(text.english()), text_(std::move(text)) {}

struct PoweredModule::Parts {
    Parts(Bench& the_bench, const specs::Part& the_part, Lid the_lid)
        : bench(the_bench),
          part(the_part),
          lid(the_lid),
          supply(bench.supply()),
          demand(supply != nullptr ? demand_of(part, bench.fixture().traits(), supply->settings()) : Demand{}),
          breaker(bench.fixture(), part.controller.bus == specs::Interface::i8080),
          bus(open_bus(part.controller, part.timing, breaker, bench.clock(), bench.fixture().traits())),
          display(implementation_of(part).driver(*bus, part)) {}

    // The switches open at once. The supply can take seconds to answer.
    ~Parts() {
        breaker.cut(std::make_exception_ptr(specs::Error(tr("The module has been switched off."))));
        fixture_watcher = {};
        supply_watcher = {};
        if (supply != nullptr) {
            supply->make_safe();
        }
    }

    /// Whatever `action` throws cuts the power.
    void guarded(const std::function<void()>& action) {
        try {
            action();
        } catch (const std::exception&) {
            breaker.cut(std::current_exception());
        }
    }

    std::vector<specs::Measurement> read_meters() {
        if (lid == Lid::must_be_closed && !bench.fixture().lid_closed()) {
            throw LidOpen();
        }
        std::vector<specs::Measurement> readings = bench.meters().read();
        require_true_to_settings(bench.fixture().traits(), part, readings, bench.meters().logic_volts());
        for (const specs::Measurement& reading : readings) {
            const std::optional<double> trip_ma = bench.fixture().traits().trip_ma(reading.quantity);
            if (trip_ma && reading.value > *trip_ma) {
                throw OverCurrent(specs::label_of(reading.quantity), reading.value, *trip_ma);
            }
        }
        return readings;
    }

    std::vector<specs::Measurement> read_supply() {
        std::vector<specs::Measurement> readings;
        for (const Rail rail : rails) {
            const std::optional<RailReading> reading = demand.contains(rail) ? supply->read(rail) : std::nullopt;
            if (reading && reading->overloaded) {
                throw OverCurrent(tr_in("rail", "{} current", label_of(rail)), reading->ma, *demand.at(rail).trip_ma);
            }
            if (reading) {
                std::ranges::copy(measurements_of(rail, *reading, supply->settings()), std::back_inserter(readings));
            }
        }
        return readings;
    }

    /// The rail is started with the fixture's switch still open, so that the module never gets a wrong voltage, and its
    /// VDD rises quickly.
    void start_logic_rail() {
        supply->prepare(demand);
        supply->switch_on(Rail::logic);
        if (const std::optional<RailReading> unloaded = supply->read(Rail::logic); unloaded && unloaded->overloaded) {
            throw specs::Error(
                tr("The logic supply is overloaded with the module switched off. Check the fixture's wiring."));
        }
    }

    /// The switch is never closed on a live output: its capacitor would empty into bare LEDs with nothing to limit it.
    void set_backlight(bool on) {
        const bool by_supply = demand.contains(Rail::backlight);
        if (by_supply && !on) {
            read_supply();  // switching on again would hide that it had gone off by itself
            supply->switch_off(Rail::backlight);
        }
        breaker.set(Line::backlight, on && !part.lights_from_logic());
        bus->set_backlight(on);
        if (by_supply && on) {
            supply->switch_on(Rail::backlight);
            read_supply();  // which waits until it is steady
        }
        lit_at = bench.clock().now();
    }

    Bench& bench;
    const specs::Part part;
    Lid lid;
    BenchSupply* supply;
    Demand demand;
    Breaker breaker;
    std::unique_ptr<Bus> bus;
    std::unique_ptr<Display> display;
    Time lit_at;
    std::jthread fixture_watcher;
    std::jthread supply_watcher;
};

PoweredModule::PoweredModule(Bench& bench, const specs::Part& part, Lid lid) {
    require_suitable(bench.fixture(), part);
    parts_ = std::make_unique<Parts>(bench, part, lid);
    Parts& parts = *parts_;
    bench.fixture().require_safe();
    check();
    if (parts.supply != nullptr) {
        parts.start_logic_rail();
        check();
    }

    parts.breaker.set(Line::module_power, true);
    bench.clock().wait(inrush);
    check();
    parts.bus->wake();
    if (bench.clock().is_real()) {
        parts.fixture_watcher = watcher(watch_period, [&parts] { parts.guarded([&] { parts.read_meters(); }); });
    }
    bench.clock().wait(power_on_wait - inrush);
    parts.guarded([&] {
        if (parts.demand.contains(Rail::contrast)) {
            // In reset a chip stops alternating the drive voltage, and DC harms the glass.
            parts.breaker.set(Line::reset, specs::family_of(part.controller.type).needs_reset);
            parts.supply->switch_on(Rail::contrast);  // after the logic, as the datasheets ask
        }
        parts.set_backlight(part.display.backlit);
        if (!parts.demand.contains(Rail::backlight)) {
            parts.read_supply();  // the contrast settles
        }
    });
    check();
    if (bench.clock().is_real() && parts.supply != nullptr) {
        parts.supply_watcher = watcher(supply_watch_period, [&parts] { parts.guarded([&] { parts.read_supply(); }); });
    }
    parts.display->initialise();
}

PoweredModule::~PoweredModule() = default;

Display& PoweredModule::display() {
    return *parts_->display;
}

void PoweredModule::set_side_light(bool on) {
    parts_->guarded([&] {
        parts_->breaker.set(Line::side_light, on);
        parts_->set_backlight(parts_->part.display.backlit && !on);
    });
    parts_->breaker.throw_if_cut();
}

std::vector<specs::Measurement> PoweredModule::measure() {
    Parts& parts = *parts_;
    std::vector<specs::Measurement> readings;
    parts.guarded([&] {
        parts.bench.clock().wait_until(std::max(parts.bus->last_strobe(), parts.lit_at) +
                                       parts.bench.meters().settling_time());
        readings = parts.read_meters();
        for (const specs::Measurement& reading : parts.read_supply()) {
            // A supply that cannot resolve a limit still shows a module that is far beyond it.
            const bool tells =
                !is_too_coarse(reading, parts.part) ||
                specs::worst_effect(specs::judge_measurements(parts.part, {reading})) == specs::Verdict::fail;
            if (tells && std::ranges::count(readings, reading.quantity, &specs::Measurement::quantity) == 0) {
                readings.push_back(reading);
            }
        }
        std::erase_if(readings, [&](const specs::Measurement& reading) {  // from meters on pins that this part lacks
            return reading.quantity == specs::Quantity::drive_voltage
                       ? parts.part.makes_own_drive_voltage()
                       : is_of_backlight(reading.quantity) && parts.part.lights_from_logic();
        });
        if (gives_bare_leds_a_voltage(parts.bench.fixture().traits(), parts.part)) {
            discount_bare_leds(readings, parts.part);
        }
    });
    parts.breaker.throw_if_cut();
    return readings;
}

void PoweredModule::check_supply() {
    parts_->guarded([&] { parts_->read_supply(); });
    check();
}

void PoweredModule::check() {
    parts_->guarded([&] { parts_->read_meters(); });
    parts_->breaker.throw_if_cut();
}

bool make_safe(Bench& bench) {
    const bool switched_off = bench.fixture().make_safe();
    return (bench.supply() == nullptr || bench.supply()->make_safe()) && switched_off;
}

}  // namespace drivers
