// The shipped program on the test machine. The camera there shows colour bars and no module, so no test can pass;
// what is checked is what the program does at the pins.
#include <csignal>
#include <nlohmann/json.hpp>

#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/file.hpp"
#include "tests/hardware/test_machine.hpp"
#include "tests/hardware/wired_module.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/mock_supply.hpp"
#include "tests/support/program.hpp"

namespace {

using Account = tests::WiredModule::Account;

constexpr const char* graphic = "G1206T2FSW6B-B1";
constexpr const char* character = "FB16109-GCNN";

struct Station {
    explicit Station(const char* number, const drivers::sim::BoardFaults& faults = {},
                     const tests::Changes& changes = {})
        : part(specs::shipped_part(number)), wired(tests::wiring_in(tests::example_settings()).pins, part, faults) {
        program.environment["LCDQC_SETTINGS"] = program.home.write("station.toml", tests::example_settings(changes));
    }

    std::vector<std::string> test() const { return {"test", "--part", part.number, "--serial", "1", "--json"}; }

    bool wait_for(const char* pattern) {
        const std::vector<std::uint8_t> dots = specs::standard_pattern(pattern, part.geometry)->dots;
        return wired.wait_until([&](const Account& account) { return account.pictures.contains(dots); });
    }

    void check_left_safe() {
        const Account account = wired.account();
        CHECK(account.violations.empty());
        CHECK(account.safe);
    }

    const specs::Part& part;
    tests::WiredModule wired;
    tests::Program program;
};

const tests::Changes patient = {{"settle_limit_ms = 600", "settle_limit_ms = 20000"}};

}  // namespace

TEST_CASE("lcdqc test shows every pattern on both controllers, and breaks no rule", "[program]") {
    Station station(GENERATE(graphic, character));
    const tests::Run run = station.program.run(station.test());
    CAPTURE(run.out, run.err);
    CHECK(run.status == 2);
    CHECK_THAT(run.out, !Mentions("controller") && !Mentions("RAM"));  // neither faulty nor unchecked

    const Account account = station.wired.account();
    for (const specs::Pattern& pattern : specs::test_patterns(station.part.geometry)) {
        CAPTURE(pattern.name);
        CHECK(account.pictures.contains(pattern.dots));
    }
    // The program has ended, and its lamps have not.
    CHECK(specs::read_file("/sys/class/leds/lcdqc-fail/brightness", specs::mebibyte) == "1\n");
    CHECK(specs::read_file("/sys/class/leds/lcdqc-pass/brightness", specs::mebibyte) == "0\n");
    station.check_left_safe();
}

TEST_CASE("lcdqc reads back a good controller and names a stuck line", "[program]") {
    const char* part = GENERATE(graphic, character);
    const auto controller_check = [&](const drivers::sim::BoardFaults& faults) {
        Station station(part, faults);
        const nlohmann::json answer = station.program.ask({"doctor", "--part", part});
        station.check_left_safe();
        const auto check = std::ranges::find(answer.at("checks"), "controller", [](const auto& one) {
            return one.at("name").template get<std::string>();
        });
        REQUIRE(check != answer.at("checks").end());
        return check->at("found").get<std::string>();
    };
    CHECK(controller_check({.stuck_line = {{3, false}}}) == "data line DB3 is stuck low");
    if (part == character) {  // the test above has done this with the slower one
        CHECK(controller_check({}) == "status, data lines and RAM are right");
    }
}

TEST_CASE("SIGTERM in mid-test leaves the power off and the test recorded as aborted", "[program]") {
    Station station(character, {}, patient);
    tests::Process process = station.program.start(station.test());
    REQUIRE(station.wait_for("checker"));
    REQUIRE_FALSE(station.wired.account().safe);
    process.signal(SIGTERM);
    const tests::Run run = process.wait();
    CAPTURE(run.out, run.err);
    CHECK(run.status == 2);
    CHECK(run.json().at("aborted") == true);
    station.check_left_safe();
}

TEST_CASE("the power that a killed program left on is cut by the next start", "[program]") {
    Station station(character, {}, patient);
    tests::Process process = station.program.start(station.test());
    REQUIRE(station.wait_for("checker"));
    process.signal(SIGKILL);
    process.wait();
    REQUIRE_FALSE(station.wired.account().safe);

    CHECK(station.program.ask({"doctor", "--pin", "lid", "--seconds", "1"}).at("states") == nlohmann::json{"closed"});
    station.check_left_safe();
}

TEST_CASE("however lcdqc test ends, a programmable supply ends up off", "[program]") {
    using tests::MockSupply;
    std::atomic<bool> shorted = false;
    MockSupply supply(MockSupply::Maker::rigol, MockSupply::Link::tcp,
                      [&](int channel, double) { return channel == 3 && shorted ? 900 : 1; });
    tests::Changes changes = patient;
    changes.insert(
        changes.end(),
        {{"supply_volts = 5.0", ""},
         {"# [supply]", "[supply]\nmodel = 'rigol-dp832'\nlogic = 3\ncontrast = 1\ntime_out_ms = 30000\naddress = '" +
                            supply.address() + "'"}});
    Station station(character, {}, changes);
    tests::Process process = station.program.start(station.test());
    REQUIRE(station.wait_for("checker"));
    CHECK(supply.channel(1).volts == 4.7);
    REQUIRE_FALSE(supply.is_all_off());
    SECTION("SIGTERM") {
        process.signal(SIGTERM);
        CHECK(process.wait().json().at("aborted") == true);
    }
    SECTION("a short") {
        shorted = true;
        CHECK_THAT(process.wait().out, Mentions("Short circuit"));
    }
    SECTION("SIGKILL, and the next start") {
        process.signal(SIGKILL);
        process.wait();
        station.program.run({"doctor"});
    }
    CHECK(supply.is_all_off());
    station.check_left_safe();
}

TEST_CASE("a 3.3 V part is never powered by a 5 V fixture", "[program]") {
    Station station("FB12864GL-FGBW-02");
    const tests::Run run = station.program.run(station.test());
    CHECK(run.status == 2);
    CHECK_THAT(run.out, Mentions("supply of 3.3 V"));
    CHECK(station.wired.account().times_powered == 0);
}
