// Whole tests on the simulator's pins and camera, powered by a mock supply over a real socket or terminal.
#include <fmt/core.h>

#include <csignal>

#include "drivers/powered_module.hpp"
#include "drivers/supply/bench_supply.hpp"
#include "specs/format/toml_edit.hpp"
#include "station/doctor/doctor.hpp"
#include "station/doctor/pin_probe.hpp"
#include "station/settings/embedded.hpp"
#include "station/settings/supply_settings.hpp"
#include "station/stop_signals.hpp"
#include "tests/station/testing/simulated_station.hpp"
#include "tests/support/mock_supply.hpp"

namespace {

using drivers::Line;
using drivers::Rail;
using specs::Quantity;
using specs::Verdict;
using tests::MockSupply;
using Fault = MockSupply::Fault;
using Link = MockSupply::Link;
using Maker = MockSupply::Maker;

/// The example settings, with that table in place of the fixture's fixed voltages.
station::Settings with_supply(const std::string& table,
                              const std::vector<std::string>& taken_out = {"supply_volts", "backlight_volts"}) {
    std::string text(station::example_settings());
    for (const std::string& key : taken_out) {
        text = specs::without_toml_key(text, "fixture." + key);
    }
    return station::read_settings(text + "[supply]\n" + table, "station.toml");
}

class SuppliedStation final : public drivers::Bench {
public:
    explicit SuppliedStation(Maker maker = Maker::rigol, Link link = Link::tcp,
                             drivers::sim::Pace pace = drivers::sim::Pace::instant)
        : station({.pace = pace, .meters = false}),
          mock(maker, link, [this](int channel, double volts) { return load_on(channel, volts); }),
          settings_(*with_supply(fmt::format("address = '{}'\ntime_out_ms = 20000\n{}", mock.address(),
                                             maker == Maker::rigol
                                                 ? "model = 'Rigol DP832'\nlogic = 3\nbacklight = 2\ncontrast = 1"
                                                 : "model = 'siglent-spd3303x'\nlogic = 1\nbacklight = 2"))
                         .wiring->supply),
          supply_(std::in_place, clock(), settings_) {}

    drivers::Clock& clock() override { return station.bench.clock(); }
    drivers::Fixture& fixture() override { return station.bench.fixture(); }
    drivers::Camera& camera() override { return station.bench.camera(); }
    drivers::Meters& meters() override { return station.bench.meters(); }
    drivers::BenchSupply* supply() override { return &*supply_; }
    bool simulated() const override { return true; }

    void lose_patience() {
        drivers::SupplySettings hasty = settings_;
        hasty.time_out = std::chrono::milliseconds(700);
        supply_.emplace(clock(), hasty);
    }

    /// The small part, with the power and the electrical limits of a shipped one.
    void power_like(const std::string& number) {
        const specs::Part& shipped = specs::shipped_part(number);
        specs::Part& part = station.part;
        part.number = station.request.part = "LIKE-" + number;
        part.supply = shipped.supply;
        std::erase_if(part.limits, [](const specs::Limit& limit) { return station::is_electrical(limit.quantity); });
        std::ranges::copy_if(shipped.limits, std::back_inserter(part.limits),
                             [](const specs::Limit& limit) { return station::is_electrical(limit.quantity); });
        db::add_revision(station.database, db::next_revision(part, {}, "engineer 1", "another supply"));
        led_volts = shipped.supply.backlight_v;
        led_ma = shipped.limit_for(Quantity::backlight_current)->nominal();
    }

    db::Result test() {
        station.bench.load(station.part, station.module);
        db::Result result = test_unit(station.database, *this, station.settings, station.request, station.hooks).result;
        UNSCOPED_INFO(station::headline(result).english());
        CHECK(station.bench.is_safe());
        CHECK(mock.unknown_commands().empty());
        return result;
    }

    tests::Station station;
    std::atomic<double> logic_ma = 1.2;
    std::atomic<double> ladder_ma = 0.8;
    std::atomic<double> led_volts = 5;
    std::atomic<double> led_ma = 60;  ///< at that voltage, and twice as much with each 5 % more
    MockSupply mock;

private:
    double load_on(int channel, double volts) {
        const Rail rail =
            std::ranges::find_if(settings_.channels, [&](const auto& one) { return one.second == channel; })->first;
        if (!station.bench.level_of(rail == Rail::backlight ? Line::backlight : Line::module_power)) {
            return 0;
        }
        return rail == Rail::backlight ? led_ma * std::exp2(20 * (volts / led_volts - 1))
                                       : (rail == Rail::logic ? logic_ma : ladder_ma) * volts / 5;
    }

    drivers::SupplySettings settings_;
    std::optional<drivers::BenchSupply> supply_;
};

std::optional<double> value_of(const db::Result& result, Quantity quantity) {
    const auto found = std::ranges::find(result.measurements, quantity, &specs::Measurement::quantity);
    return found == result.measurements.end() ? std::nullopt : std::optional(found->value);
}

}  // namespace

TEST_CASE("a good module passes on either supply, over either link, at its own voltages") {
    const Maker maker = GENERATE(Maker::rigol, Maker::siglent);
    SuppliedStation bench(maker, GENERATE(Link::tcp, Link::serial));
    bench.mock.press_output_key(2);  // as a killed program leaves it
    bench.mock.stale_readings = 2;
    bench.station.at_step(3, [&] { CHECK_FALSE(bench.mock.is_all_off()); });
    const db::Result result = bench.test();
    CHECK(result.verdict == Verdict::pass);
    CHECK(bench.mock.is_all_off());
    CHECK(bench.mock.channel(maker == Maker::rigol ? 3 : 1).volts == 5);
    CHECK(value_of(result, Quantity::backlight_current) == Approx(60));
    CHECK(value_of(result, Quantity::drive_voltage) == (maker == Maker::rigol ? std::optional(4.5) : std::nullopt));
    CHECK(std::ranges::count(result.not_checked, "logic current") == 1);  // 4 mA is beyond both
}

TEST_CASE("bare LEDs get their current, whatever their forward voltage, and are judged by it") {
    SuppliedStation bench;
    bench.power_like("FB12864GL-FGBW-02");
    std::vector<std::string> order;
    bench.mock.on_switching_on = [&](int channel) {
        const drivers::sim::SimBench& fixture = bench.station.bench;
        order.push_back(fmt::format("{} {:d}{:d}", channel, fixture.level_of(Line::module_power),
                                    fixture.level_of(Line::backlight)));
    };
    for (const double volts : {2.7, 3.6}) {
        bench.led_volts = volts;
        const db::Result result = bench.test();
        CHECK(result.verdict == Verdict::pass);
        CHECK(value_of(result, Quantity::backlight_current) == Approx(45));
        CHECK(value_of(result, Quantity::backlight_voltage) == Approx(volts).margin(0.03));
    }
    // Logic is on before its switch closes. Contrast follows it, and the backlight's switch closes before its output is
    // on.
    CHECK(order.at(0) == "3 00");
    CHECK(order.at(1).starts_with("1 1"));
    CHECK(std::ranges::count(order, "2 11") == 4);  // again after each side frame
    CHECK(std::ranges::count(order, "2 10") == 0);
    CHECK(bench.mock.channel(3).volts == 3.3);
    CHECK(bench.mock.channel(1).volts == 9);

    bench.led_volts = 0.2;
    CHECK(bench.test().reasons.at(0).check == "backlight_voltage");
    bench.led_volts = 30;
    const db::Result open = bench.test();
    CHECK(open.verdict == Verdict::fail);
    CHECK(open.reasons.at(0).check == "backlight_current");

    bench.power_like("FDCG12864B");
    bench.led_volts = 4.2 + 0.36 * 0.35;
    CHECK(bench.test().verdict == Verdict::pass);
    bench.led_volts = 4.7 + 0.36 * 0.35;
    CHECK_THAT(station::headline(bench.test()).english(), Mentions("forward voltage is 4.70"));
}

TEST_CASE("an over-current fails the module, whether the supply trips or only limits") {
    SuppliedStation bench(GENERATE(Maker::rigol, Maker::siglent));
    SECTION("from the start") {
        bench.logic_ma = 5000;
    }
    SECTION("just over the trip level") {
        bench.logic_ma = 53;
    }
    SECTION("in the backlight") {
        bench.led_volts = 1;
    }
    SECTION("in mid-test") {
        bench.station.at_step(6, [&] { bench.logic_ma = 5000; });
    }
    const db::Result result = bench.test();
    CHECK(result.verdict == Verdict::fail);
    CHECK_THAT(station::headline(result).english(), Mentions("Short circuit") && Mentions("trip level"));
    CHECK(bench.mock.is_all_off());
}

TEST_CASE("a supply too coarse for the limit still fails a module that is far beyond it") {
    SuppliedStation bench;
    bench.logic_ma = 25;
    CHECK_THAT(station::headline(bench.test()).english(), Mentions("Logic current is 25"));
    bench.logic_ma = 1;
    bench.ladder_ma = 400;
    CHECK_THAT(station::headline(bench.test()).english(), Mentions("contrast current"));
}

TEST_CASE("a supply that is lost, slow or talks nonsense is the station's error") {
    SuppliedStation bench(Maker::rigol, GENERATE(Link::tcp, Link::serial));
    const auto [fault, words] = GENERATE(table<Fault, std::string>(
        {{Fault::mute, "did not answer"}, {Fault::nonsense, "answers"}, {Fault::overload_code, "9.9E37"}}));
    if (fault == Fault::mute) {
        bench.lose_patience();
    }
    bench.station.at_step(5, [&, fault = fault] { bench.mock.fault = fault; });
    const db::Result result = bench.test();
    CHECK(result.verdict == Verdict::error);
    CHECK_THAT(station::headline(result).english(), Mentions(words));
    CHECK(bench.mock.is_all_off());  // it still hears
}

TEST_CASE("a lost connection is an error that says the power may be on, and the next test starts afresh") {
    SuppliedStation bench;
    bench.station.at_step(5, [&] { bench.mock.fault = Fault::hangs_up; });
    const db::Result result = bench.test();
    CHECK(result.verdict == Verdict::error);
    CHECK_THAT(station::headline(result).english(), Mentions("is lost") && Mentions("could not be switched off"));

    bench.station.hooks = {};
    bench.mock.fault = Fault::none;
    CHECK(bench.test().verdict == Verdict::pass);
    CHECK(bench.mock.is_all_off());
}

TEST_CASE("a supply that was switched off and on between two tests costs neither") {
    SuppliedStation bench;
    CHECK(bench.test().verdict == Verdict::pass);
    bench.mock.restart();
    CHECK(bench.test().verdict == Verdict::pass);
}

TEST_CASE("an output that someone switches off blames no module") {
    SuppliedStation bench(GENERATE(Maker::rigol, Maker::siglent));
    bench.power_like("FB12864GL-FGBW-02");
    drivers::sim::plant(bench.station.module, "blank");
    bench.station.at_step(7, [&] { bench.mock.press_output_key(2); });
    const db::Result result = bench.test();
    CHECK(result.verdict == Verdict::error);
    CHECK_THAT(station::headline(result).english(), Mentions("has switched channel 2 off"));
}

TEST_CASE("no module is powered by a supply that is not as it should be") {
    SuppliedStation bench;
    std::string words;
    SECTION("a setting that does not take") {
        bench.mock.fault = Fault::drops_settings;
        words = "does not take 5 V";
    }
    SECTION("an output that stays on") {
        bench.mock.press_output_key(2);
        bench.mock.fault = Fault::stuck_on;
        words = "does not switch channel 2 off";
    }
    SECTION("LEDs finer than it can set") {
        bench.power_like("FB12864GL-FGBW-02");
        bench.station.part.number = bench.station.request.part = "FAINT";
        bench.station.part.supply.backlight_ma = 55;
        db::add_revision(bench.station.database,
                         db::next_revision(bench.station.part, {}, "engineer 1", "near its most"));
        words = "only to within 10 mA";
    }
    bool switched_on = false;
    bench.mock.on_switching_on = [&](int) { switched_on = true; };
    CHECK_THAT(station::headline(bench.test()).english(), Mentions(words));
    CHECK_FALSE(switched_on);
}

TEST_CASE("another model, or no instrument at all, is named") {
    drivers::VirtualClock clock;
    const MockSupply siglent(Maker::siglent, Link::tcp, {});
    const auto identify = [&](const std::string& address) {
        return drivers::BenchSupply(clock, {.model = station::load_supply_model("rigol-dp832"),
                                            .address = address,
                                            .time_out = std::chrono::seconds(20)})
            .identify();
    };
    CHECK_THROWS_WITH(identify(siglent.address()), Mentions("SPD3303X") && Mentions("no Rigol DP832"));
    const tests::ScratchFolder folder;
    CHECK_THROWS_WITH(identify(folder / "absent"), Mentions("cannot be opened"));
    CHECK_THROWS_WITH(identify(folder.write("plain", "")), Mentions("neither a USBTMC device nor a serial port"));
}

TEST_CASE("SIGTERM and an open lid switch the supply off") {
    SuppliedStation bench;
    SECTION("SIGTERM") {
        station::catch_stop_signals();
        bench.station.hooks.stop_requested = station::stop_signalled;
        bench.station.at_step(4, [] { std::raise(SIGTERM); });
    }
    SECTION("the lid") {
        bench.station.at_step(4, [&] { bench.station.bench.set_lid_closed(false); });
    }
    CHECK(bench.test().aborted);
    CHECK(bench.mock.is_all_off());
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
        std::signal(number, SIG_DFL);
    }
}

TEST_CASE("in real time a supply in its limit opens the switches without anyone asking") {
    SuppliedStation bench(Maker::siglent, Link::tcp, drivers::sim::Pace::real_time);
    bench.station.bench.load(bench.station.part, bench.station.module);
    drivers::PoweredModule module(bench, bench.station.part);
    bench.logic_ma = 5000;
    for (int wait = 0; wait < 6000 && !bench.station.bench.is_safe(); ++wait) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    CHECK(bench.station.bench.is_safe());
    CHECK_THROWS_AS(module.check(), drivers::OverCurrent);
}

TEST_CASE("the doctor and the pin probe use the supply, and leave it off") {
    SuppliedStation bench;
    bench.station.bench.load(bench.station.part, bench.station.module);
    const auto checks = station::examine_station(bench.station.database, &bench, {}, &bench.station.part);
    const auto found = [&](const char* name) {
        return std::ranges::find(checks, verbatim(name), &station::Check::name)->found.english();
    };
    CHECK_THAT(found("supply"), Mentions("DP832") && Mentions("logic 5.00 V, backlight 5.00 V and contrast 4.50 V"));
    CHECK_THAT(found("readings"), Mentions("nothing here can tell the logic current"));
    CHECK(bench.mock.is_all_off());

    station::exercise_pin(
        bench, "e", std::chrono::seconds(1),
        [&](const Text&) { CHECK(bench.supply()->read(Rail::logic).value().volts == 3.3); }, [] { return false; });
    CHECK(bench.mock.is_all_off());
}

TEST_CASE("a supply's settings are held against its model") {
    const std::string rigol = "model = 'rigol-dp832'\naddress = '/dev/usbtmc0'\n";
    CHECK_THROWS_WITH(with_supply(rigol + "logic = 1\nbacklight = 3\ncontrast = 2"),
                      Mentions("would tie V0 to ground"));
    CHECK_THROWS_WITH(with_supply(rigol + "logic = 2\nbacklight = 2"), Mentions("feeds the logic already"));
    CHECK_THROWS_WITH(with_supply(rigol + "logic = 3\nbacklight = 2", {}),
                      Mentions("fixture.supply_volts: The programmable"));
    CHECK_THROWS_WITH(with_supply(rigol + "contrast = 1"), Mentions("fixture.supply_volts: It is missing"));
    CHECK_THROWS_WITH(with_supply(rigol, {}), Mentions("feeds nothing"));
    CHECK_THROWS_WITH(with_supply("model = 'siglent-spd3303x'\naddress = 'a b'\nlogic = 3"),
                      Mentions("supply.logic") && Mentions("HOST:PORT"));
    CHECK_THROWS_WITH(with_supply("model = 'other'\naddress = 'psu'\nlogic = 1"),
                      Mentions("Choose rigol-dp832 or siglent-spd3303x"));

    const tests::ScratchFolder folder;
    const std::string shipped(station::embedded_supplies().at(0).text);
    folder.write("own.toml", specs::with_toml_value(shipped, "commands.on", "'OUT{n} 1'"));
    CHECK(station::load_supply_model("own.toml", folder.path()).commands.on == "OUT{n} 1");
    folder.write("bad.toml", specs::with_toml_value(shipped, "commands.on", "'OUT{channel} 1'"));
    CHECK_THROWS_WITH(station::load_supply_model("bad.toml", folder.path()),
                      Mentions("commands.on: It must be one line"));
}
