#include <algorithm>
#include <chrono>
#include <csignal>
#include <thread>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

using db::UnitState;

TEST_CASE("A stray scan answers no check and starts no retest") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::open_lot(window, "L-1", 8);
    window.scan("A 1##x");
    window.wait_for_control("All checks OK");
    window.screenshot("test-checks");
    window.press("F7");
    window.wait_for_control("Power off");
    window.press("F7");

    window.scan("B 2");
    window.wait_for("finish A 1##x first");
    window.press("Return");
    window.wait_until_idle();
    CHECK(db::lot_status(database, "L-1").units.at(0).outcome.state == UnitState::checks_open);

    window.press("space");
    window.wait_for("PASS");
    window.scan("a 1##X");
    window.wait_for("has been tested before");
    window.screenshot("test-duplicate");
    window.scan("a 1##X");
    window.press("Escape");
    window.wait_until_idle();
    CHECK(db::find_results(database, {}).size() == 1);
    CHECK(window.value_of("Serial").empty());
}

TEST_CASE("A finding can be magnified, and a wiped module is retested without typing") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::open_lot(window, "L-1", 8);
    tests::plant(window, "Black spot, 0.45 mm");
    window.scan("A1");
    window.wait_for("FAIL");
    window.screenshot("test-fail-minor");
    CHECK(db::lot_status(database, "L-1").tally.minor.defectives == 1);

    CHECK(window.value_of("picture") == "1.00");
    window.click("findings/1  Black spot*");
    const double magnified = std::stod(window.value_of("picture"));
    CHECK(magnified > 2);
    CHECK(window.shows(" ± "));
    window.screenshot("test-magnified");
    window.wheel("picture", 2);
    window.drag("picture", 60, 20);
    CHECK(std::stod(window.value_of("picture")) == Approx(magnified * 1.69).epsilon(0.01));
    window.click("Whole picture");
    CHECK(window.value_of("picture") == "1.00");

    tests::plant(window);
    window.press("F8");
    window.wait_for("lint-free");
    window.screenshot("test-wipe");
    window.press("F8");
    window.wait_for_control("All checks OK");
    window.press("space");
    window.wait_for("PASS");
    const db::LotStatus status = db::lot_status(database, "L-1");
    CHECK(status.tally.minor.defectives == 0);
    CHECK(status.first_pass_units == 1);
    CHECK(status.units.at(0).results.at(1).retest_reason == "Glass wiped");
}

TEST_CASE("Dust asks for a wipe, a scratch stays, and no wipe is offered for an open circuit") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::open_lot(window, "L-1", 50);
    tests::plant(window, "Dust on the glass, 0.1 to 0.5 mm");
    window.press("F6");
    window.click("Scratch that glints, 5 x 0.07 mm");
    window.click("Use these");
    window.scan("A1");
    window.wait_for("WIPE");
    window.screenshot("wipe-asked");
    CHECK(db::lot_status(database, "L-1").tally.minor.defectives == 0);
    window.press("space Left");  // neither starts another unit nor accepts this one
    window.press("F8");
    window.wait_for("FAIL");
    CHECK(window.shows("and 1 stayed"));
    window.click("Before and after");
    window.wait_for("it stayed, so it counts");
    CHECK(window.shows("it went, so it was dirt"));
    window.screenshot("wipe-before-and-after");
    window.press("space");
    window.wait_for("with the rejects");
    CHECK(db::find_results(database, {}).size() == 2);

    tests::plant(window, "Open column");
    window.scan("A2");
    window.wait_for("major defect");
    window.press("F8");
    window.wait_for_control("Seated again");
    CHECK_FALSE(window.shows("lint-free"));
    window.screenshot("retest-open");
}

TEST_CASE("A unit without a serial is checked by keyboard, and the station judges a flaw's sizes") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::open_lot(window, "L-1", 8);
    window.wait_for_control("No serial");
    window.press("space");
    window.wait_for_control("All checks OK");
    const std::string check = "PCB scratch";
    for (int row = 0; row < 30 && window.value_of("checks/" + check) != "chosen"; ++row) {
        window.press("Left");
    }
    window.press("Right");
    window.type("9,5\t0,2x");
    window.screenshot("flaw-error");
    CHECK_FALSE(window.is_enabled("Done"));
    window.press("BackSpace");
    window.screenshot("flaw");
    window.press("Return");
    window.wait_for_control("Record these answers");
    window.screenshot("test-checks-marked");
    window.press("space");
    window.wait_for("FAIL");

    const db::Unit unit = db::lot_status(database, "L-1").units.at(0);
    CHECK_FALSE(unit.serial.empty());
    CHECK(unit.outcome.severity == specs::Severity::minor);
    CHECK(unit.outcome.unanswered.empty());
    const auto answer = std::ranges::find(unit.outcome.answers, check, &specs::OperatorAnswer::check);
    REQUIRE(answer != unit.outcome.answers.end());
    CHECK(answer->flaws.at(0) == specs::OperatorAnswer::Sizes{{"L", 9.5}, {"W", 0.2}});
}

TEST_CASE("A fault of the station is an error, and counts against no module") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::open_lot(window, "L-1", 8);
    tests::plant(window, "The camera is unplugged");
    window.scan("A1");
    window.wait_for("ERROR");
    window.screenshot("test-error");
    CHECK(window.shows("camera"));
    CHECK(db::find_results(database, {}).at(0).verdict == specs::Verdict::error);
    CHECK(db::lot_status(database, "L-1").units_tested == 0);

    window.press("F6");
    window.click("Nothing: a good module");
    window.scan("A1");  // no warning, since nothing was judged
    window.wait_until_gone("ERROR");
    window.wait_for("Live");
    window.screenshot("test-running");
    CHECK(window.end(SIGTERM).status == 0);
    CHECK(db::find_results(database, {}).size() == 2);
}

TEST_CASE("Where the fixture has no meters, a typed reading is judged") {
    const tests::Program program;
    tests::StationWindow window(program);
    tests::test_without_lot(window);
    tests::plant(window, "The fixture has no meters");
    window.scan("A1");
    window.wait_for("Read the meters");
    window.type("0,04 A");
    window.screenshot("readings");
    window.press("Return");
    window.wait_for("FAIL");

    db::Database database(tests::database_file_of(program));
    const db::Result result = db::load_result(database, db::find_results(database, {}).at(0).id);
    const auto current =
        std::ranges::find(result.measurements, specs::Quantity::logic_current, &specs::Measurement::quantity);
    REQUIRE(current != result.measurements.end());
    CHECK(current->value == Approx(40));
    CHECK(std::ranges::count(result.not_checked, specs::label_of(specs::Quantity::drive_voltage)) == 1);
}

TEST_CASE("Without a fixture, the real station says so and never simulates") {
    const tests::Program program;
    tests::StationWindow window(program, {"--operator", "operator 1"});
    CHECK_FALSE(window.shows("SIMULATED"));
    window.click("Test without a lot");
    window.choose("Part", tests::small_part_number);
    CHECK(window.value_of("Inspect by eye") == "on");
    window.click("Inspect by eye");
    window.click("Start");
    window.wait_for("ERROR");
    window.scan("A1");
    window.wait_until_idle();
    window.screenshot("test-no-fixture");
    CHECK(window.shows("station.toml"));
    db::Database database(tests::database_file_of(program));
    CHECK(db::find_results(database, {}).empty());
}

TEST_CASE("The window paints nothing while nothing happens") {
    const tests::Program program;
    tests::StationWindow window(program);
    tests::test_without_lot(window);
    window.wait_until_idle();
    const long painted = window.frames_painted();
    std::this_thread::sleep_for(std::chrono::milliseconds(700));
    window.press("Left");  // which means nothing here, and so changes nothing
    CHECK(window.frames_painted() == painted);
    window.type("A");
    CHECK(window.frames_painted() == painted + 1);
}

TEST_CASE("Without a display, the command says what to do") {
    tests::Program program;
    program.environment["DISPLAY"] = "";
    program.environment["XDG_SESSION_TYPE"] = "x11";
    const tests::Run run = program.run({"gui", "--sim"});
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Mentions("desktop session"));
}
