#include "drivers/powered_module.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "drivers/controllers/hd44780.hpp"
#include "drivers/controllers/ks0108.hpp"
#include "drivers/suitability.hpp"
#include "specs/part.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

constexpr Duration inrush = 5ms;          // the module's capacitors charge
constexpr Duration power_on_wait = 50ms;  // with every line low; the ST7066U asks for 40 ms
constexpr Duration watch_period = 10ms;

std::unique_ptr<Display> display_for(const specs::Part& part, Bus& bus) {
    switch (part.controller.type) {
        case specs::ControllerType::ks0108:
            return std::make_unique<Ks0108>(bus, part.geometry, part.controller);
        case specs::ControllerType::hd44780:
            return std::make_unique<Hd44780>(bus, part.geometry, part.controller);
        case specs::ControllerType::other:
            break;
    }
    throw specs::Error(fmt::format("There is no driver for the controller of {}.", part.number));
}

/// The fixture's pins until they are cut off. After that nothing reaches the module, whichever thread tries.
class Breaker final : public Pins {
public:
    explicit Breaker(Fixture& fixture) : fixture_(fixture) {}
    ~Breaker() override { fixture_.make_safe(); }

    void cut(const std::exception_ptr& cause) {
        const std::lock_guard lock(mutex_);
        if (!cause_) {
            cause_ = cause;
            fixture_.make_safe();
        }
    }

    void throw_if_cut() {
        while_closed([] {});
    }

    bool has(Line line) const override { return fixture_.pins().has(line); }
    bool get(Line line) override { return fixture_.pins().get(line); }
    int data_bits() const override { return fixture_.pins().data_bits(); }
    void set(Line line, bool level) override {
        while_closed([&] { fixture_.pins().set(line, level); });
    }
    void drive_data(std::uint8_t byte) override {
        while_closed([&] { fixture_.pins().drive_data(byte); });
    }
    void release_data() override {
        while_closed([&] { fixture_.pins().release_data(); });
    }
    std::uint8_t read_data() override {
        return while_closed([&] { return fixture_.pins().read_data(); });
    }

private:
    template <typename Action>
    std::invoke_result_t<Action> while_closed(Action action) {
        const std::lock_guard lock(mutex_);
        if (cause_) {
            std::rethrow_exception(cause_);
        }
        return action();
    }

    Fixture& fixture_;
    std::mutex mutex_;
    std::exception_ptr cause_;
};

void check_lid_and_currents(Bench& bench) {
    if (!bench.fixture().lid_closed()) {
        throw LidOpen();
    }
    for (const specs::Measurement& reading : bench.meters().read()) {
        const std::optional<double> trip_ma = bench.fixture().traits().trip_ma(reading.quantity);
        if (trip_ma && reading.value > *trip_ma) {
            throw OverCurrent(reading, *trip_ma);
        }
    }
}

}  // namespace

OverCurrent::OverCurrent(const specs::Measurement& measured, double trip_ma)
    : std::runtime_error(
          fmt::format("{} of {:.0f} mA is over the fixture's trip level of {:g} mA, so the power was cut",
                      specs::label_of(measured.quantity), measured.value, trip_ma)),
      reading(measured) {}

struct PoweredModule::Parts {
    Parts(Bench& the_bench, const specs::Part& part)
        : bench(the_bench),
          backlit(part.display.backlit),
          breaker(bench.fixture()),
          bus(breaker, bench.clock(), part.timing, bench.fixture().traits().read_back),
          display(display_for(part, bus)) {}

    void look() {
        try {
            check_lid_and_currents(bench);
        } catch (const std::exception&) {
            breaker.cut(std::current_exception());
        }
    }

    void watch(const std::stop_token& stop) {
        std::mutex mutex;
        std::condition_variable_any never;
        std::unique_lock lock(mutex);
        while (!never.wait_for(lock, stop, watch_period, [&] { return stop.stop_requested(); })) {
            look();
        }
    }

    Bench& bench;
    bool backlit;
    Breaker breaker;
    Bus bus;
    std::unique_ptr<Display> display;
    std::jthread watchdog;  // last, so that it ends first
};

PoweredModule::PoweredModule(Bench& bench, const specs::Part& part) {
    require_suitable(bench.fixture(), part);
    parts_ = std::make_unique<Parts>(bench, part);
    bench.fixture().require_safe();
    check();

    parts_->breaker.set(Line::module_power, true);
    bench.clock().wait(inrush);
    check();
    if (bench.clock().is_real()) {
        parts_->watchdog = std::jthread([parts = parts_.get()](const std::stop_token& stop) { parts->watch(stop); });
    }
    bench.clock().wait(power_on_wait - inrush);
    parts_->breaker.set(Line::backlight, part.display.backlit);
    check();
    parts_->display->initialise();
}

PoweredModule::~PoweredModule() = default;

Display& PoweredModule::display() {
    return *parts_->display;
}

void PoweredModule::set_side_light(bool on) {
    parts_->breaker.set(Line::backlight, parts_->backlit && !on);
    parts_->breaker.set(Line::side_light, on);
}

void PoweredModule::check() {
    parts_->look();
    parts_->breaker.throw_if_cut();
}

}  // namespace drivers
