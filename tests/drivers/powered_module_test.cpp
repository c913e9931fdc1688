#include <thread>

#include "drivers/powered_module.hpp"
#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "drivers/suitability.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace std::chrono_literals;
using drivers::Line;
using drivers::PoweredModule;
namespace sim = drivers::sim;

const specs::Part& graphic_part() {
    return specs::shipped_part("G1206T2FSW6B-B1");
}

}  // namespace

TEST_CASE("power is on only while a PoweredModule lives, however that ends") {
    sim::SimBench bench;
    bench.load(graphic_part(), sim::good_module(graphic_part(), 1));
    CHECK(bench.is_safe());
    const auto interrupted = [&] {
        PoweredModule module(bench, graphic_part());
        module.display().test_controller();
        CHECK(bench.level_of(Line::module_power));
        CHECK(bench.level_of(Line::backlight));
        throw std::logic_error("anything");
    };
    CHECK_THROWS_AS(interrupted(), std::logic_error);
    CHECK(bench.is_safe());

    PoweredModule again(bench, graphic_part());
    CHECK(again.display().test_controller());
    CHECK_FALSE(again.display().fault());
    CHECK(bench.fixture().make_safe());  // in an order that the emulated module accepts
}

TEST_CASE("a reflective part's backlight line stays off") {
    const specs::Part& reflective = specs::shipped_part("FB16109-GCNN");
    sim::SimBench bench;
    bench.load(reflective, sim::good_module(reflective, 1));
    const PoweredModule module(bench, reflective);
    CHECK_FALSE(bench.level_of(Line::backlight));
}

TEST_CASE("a part that the fixture would harm, or cannot drive, is never powered") {
    const specs::Part& low_voltage = specs::shipped_part("FB12864GL-FGBW-02");
    sim::SimBench bench({.supply_volts = 5});
    bench.load(low_voltage, sim::good_module(low_voltage, 1));
    const drivers::Time before = bench.clock().now();
    CHECK_THROWS_WITH(PoweredModule(bench, low_voltage), Mentions("supply of 3.3 V, but this fixture gives 5 V"));
    CHECK(bench.clock().now() == before);
    CHECK(bench.is_safe());

    drivers::Fixture bright(bench.fixture().pins(), {.supply_volts = 3.3, .backlight_volts = 5});
    CHECK_THROWS_WITH(require_suitable(bright, low_voltage), Mentions("backlight supply of 3 V"));

    drivers::Fixture socket(bench.fixture().pins(), {.pinout = graphic_part().pinout});
    CHECK_NOTHROW(require_suitable(socket, specs::shipped_part("FB16109-GCNN")));
    CHECK_THROWS_WITH(require_suitable(socket, specs::shipped_part("GENERIC-1602-BLUE")), Mentions("Pin 15"));
    specs::Part reversed = graphic_part();
    std::swap(reversed.pinout[0], reversed.pinout[1]);
    CHECK_THROWS_WITH(require_suitable(socket, reversed), Mentions("is VDD, but this fixture has VSS"));

    sim::SimBench narrow({.data_bits = 4});
    CHECK_THROWS_WITH(PoweredModule(narrow, graphic_part()), Mentions("all 8 data lines"));
}

TEST_CASE("an open lid keeps the power off, or cuts it") {
    sim::SimBench bench;
    bench.load(graphic_part(), sim::good_module(graphic_part(), 1));
    bench.set_lid_closed(false);
    CHECK_THROWS_AS(PoweredModule(bench, graphic_part()), drivers::LidOpen);
    CHECK(bench.is_safe());

    bench.set_lid_closed(true);
    PoweredModule module(bench, graphic_part());
    bench.set_lid_closed(false);
    CHECK_THROWS_AS(module.check(), drivers::LidOpen);
    CHECK(bench.is_safe());

    bench.set_lid_closed(true);  // closing it again does not bring the test back
    CHECK_THROWS_AS(module.check(), drivers::LidOpen);
    CHECK_THROWS_AS(module.display().show(*specs::standard_pattern("on", graphic_part().geometry)), drivers::LidOpen);
    CHECK(bench.is_safe());
}

TEST_CASE("in real time the power is cut without anyone asking") {
    sim::SimBench bench({.pace = sim::Pace::real_time});
    bench.load(graphic_part(), sim::good_module(graphic_part(), 1));
    PoweredModule module(bench, graphic_part());
    bench.set_lid_closed(false);
    for (int wait = 0; wait < 3000 && !bench.is_safe(); ++wait) {
        std::this_thread::sleep_for(10ms);
    }
    CHECK(bench.is_safe());
    bench.set_lid_closed(true);
    CHECK_THROWS_AS(module.check(), drivers::LidOpen);
}

TEST_CASE("over-current cuts the power within the first 5 ms") {
    sim::SimBench bench;
    sim::Module shorted = sim::good_module(graphic_part(), 1);
    sim::plant(shorted, "over-current");
    bench.load(graphic_part(), shorted);
    const drivers::Time before = bench.clock().now();
    CHECK_THROWS_WITH(PoweredModule(bench, graphic_part()), Mentions("180 mA"));
    CHECK(bench.clock().now() - before <= 5ms);
    CHECK(bench.is_safe());

    shorted = sim::good_module(graphic_part(), 1);
    shorted.backlight_current_ma = 900;
    bench.load(graphic_part(), shorted);
    CHECK_THROWS_AS(PoweredModule(bench, graphic_part()), drivers::OverCurrent);
    CHECK(bench.is_safe());
}

TEST_CASE("the lamps show the verdict, and the start button is read") {
    sim::SimBench bench;
    const auto lamps = [&](std::optional<specs::Verdict> verdict) {
        bench.fixture().set_lamps(verdict);
        return std::pair(bench.level_of(Line::pass_lamp), bench.level_of(Line::fail_lamp));
    };
    CHECK(lamps(specs::Verdict::pass) == std::pair(true, false));
    CHECK(lamps(specs::Verdict::fail) == std::pair(false, true));
    CHECK(lamps(specs::Verdict::error) == std::pair(false, true));
    CHECK(lamps(specs::Verdict::review) == std::pair(true, true));
    CHECK(lamps(std::nullopt) == std::pair(false, false));

    CHECK_FALSE(bench.fixture().start_pressed());
    bench.set_start_pressed(true);
    CHECK(bench.fixture().start_pressed());
}

TEST_CASE("the real clock never returns early") {
    drivers::RealClock clock;
    for (const drivers::Duration wait : {drivers::Duration(450ns), drivers::Duration(60us), drivers::Duration(2ms)}) {
        const drivers::Time before = clock.now();
        clock.wait(wait);
        CHECK(clock.now() - before >= wait);
    }
}
