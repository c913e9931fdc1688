// What keeps a shift going without slips: sounds, the last units, and keys that cannot make a unit by mistake.
#include <chrono>
#include <thread>
#include <utility>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

namespace {

using Sounds = std::vector<std::string>;

/// Gives the sounds that were played since it was last asked.
class Listener {
public:
    explicit Listener(tests::StationWindow& window) : window_(window) {}

    Sounds heard() {
        window_.wait_until_idle();
        const Sounds all = window_.sounds();
        return {all.begin() + std::exchange(so_far_, std::ssize(all)), all.end()};
    }

private:
    tests::StationWindow& window_;
    std::ptrdiff_t so_far_ = 0;
};

/// Presses Space at once, and again after the page has had time to accept it.
void press_in_vain(tests::StationWindow& window) {
    window.press("space space space");
    window.wait_for_control("Module changed");
    window.press("space Return space");
    window.wait_for("the same module again");
    window.wait_until_idle();
}

void lift_lid(tests::StationWindow& window) {
    window.press("F6");
    window.click("The lid is open");
    window.click("Use these");
    window.wait_until_idle();
    std::this_thread::sleep_for(std::chrono::milliseconds(1500));  // a lid that is open for less has only bounced
    tests::plant(window);
    window.wait_until_idle();
}

}  // namespace

TEST_CASE("Each event of a shift has its sound, once") {
    const tests::Program program;
    tests::StationWindow window(program);
    Listener listener(window);
    tests::open_lot(window, "L-1", 50);
    CHECK(listener.heard().empty());

    window.scan("A1");
    window.wait_for_control("All checks OK");
    CHECK(listener.heard() == Sounds{"attention"});
    window.scan("A2");
    CHECK(listener.heard() == Sounds{"refused"});
    window.press("space");
    window.wait_for("PASS");
    CHECK(listener.heard() == Sounds{"pass"});
    window.press("F2 F1");
    CHECK(listener.heard().empty());

    for (const std::string scan : {"A1", "L-1"}) {
        window.scan(scan);
        CHECK(listener.heard() == Sounds{"refused"});
        window.press("Escape");
    }
    window.press("space");
    CHECK(listener.heard() == Sounds{"refused"});

    tests::plant(window, "Black spot, 0.45 mm");
    window.scan("A2");
    window.wait_for_control("Nothing worse");
    CHECK(listener.heard() == Sounds{"fail"});
    window.press("space");
    window.wait_for("with the rejects");
    CHECK(listener.heard().empty());

    tests::plant(window, "The camera is unplugged");
    window.scan("A3");
    window.wait_for("ERROR");
    CHECK(listener.heard() == Sounds{"attention"});
}

TEST_CASE("A serial that does not fit the part's pattern is refused before anyone inspects the unit") {
    const tests::Program program;
    db::Database database(tests::database_file_of(program));
    specs::Part part = station::find_part(database, tests::small_part_number).spec.part;
    part.serial_pattern = "SN####";
    station::save_spec(database, station::Engineer::create_first(database, "engineer 1", "a long enough password"),
                       part, "Serials");
    tests::StationWindow window(program, {"--operator", "operator 1"});
    tests::open_lot(window, "L-1", 3);
    window.scan("PO-4711");
    window.wait_for("SN####");
    CHECK(Listener(window).heard() == Sounds{"refused"});
    window.press("Escape");
    window.wait_for("READY");
    window.scan("SN2001");
    window.wait_for("INSPECT");
}

TEST_CASE("The Test page shows the last units and the pace, and a click opens a unit") {
    const tests::Program program;
    tests::StationWindow window(program, {"--operator", "operator 1"});
    const bool in_lot = GENERATE(true, false);
    if (in_lot) {
        tests::open_lot(window, "L-1", 500);
    } else {
        tests::test_without_lot(window);
    }
    const std::string long_serial = "2651-0000-0000-0000-0000-0002";
    for (const std::string& serial : {std::string("A1"), long_serial, std::string("A3")}) {
        CHECK(window.shows("s a unit") == (serial == "A3"));
        window.scan(serial);
        window.wait_for_control("Nothing found");
        if (serial == "A3") {
            window.click("checks/Viewing direction");
            window.press("Right");
            window.wait_until_idle();
            window.click("Reject");
        }
        window.press("space");
        window.wait_for_control("recent/" + serial);
    }
    window.screenshot("test-recent");
    CHECK(window.value_of("recent/A1") == "Pass");
    CHECK(window.value_of("recent/A3") == "Fail, major");
    CHECK(window.shows("-0002"));

    window.click("recent/A3");
    window.wait_until_idle();
    window.click("Void…");
    window.fill("Reason", "Wrong module");
    window.press("F7");
    window.wait_until_idle();
    window.press("Escape");
    window.wait_for("VOID");
    window.wait_until_idle();
    CHECK_FALSE(window.is_enabled("recent/A3"));
    CHECK(window.shows("min to go") == in_lot);
}

TEST_CASE("No run of presses makes a second unit, or passes a first one unseen") {
    const tests::Program program;
    const auto [simulated, in_lot] = GENERATE(std::pair(true, true), std::pair(false, true), std::pair(false, false));
    std::vector<std::string> words{"--operator", "operator 1"};
    if (simulated) {
        words.emplace_back("--sim");
    }
    tests::StationWindow window(program, words);
    db::Database database(tests::database_file_of(program));
    if (in_lot) {
        tests::open_lot(window, "L-1", 3);
    } else {
        tests::test_without_lot(window);
    }
    const std::string confirm = simulated ? "All checks OK" : "Nothing found";

    window.wait_for_control("No serial");
    window.press("space space space");
    window.wait_for_control(confirm);
    CHECK_FALSE(window.shows("PASS"));
    window.press("space");
    window.wait_for("PASS");
    press_in_vain(window);
    CHECK(db::find_results(database, {}).size() == 1);

    window.scan("A2");
    window.wait_for_control(confirm);
    window.press("space");
    window.wait_for("PASS");
    press_in_vain(window);

    window.press("Right");  // but the module that is put in proves to be the same
    window.scan("A2");
    window.wait_for("has been tested before");
    window.press("space Return Escape");
    press_in_vain(window);
    CHECK(db::find_results(database, {}).size() == 2);
}

TEST_CASE("After a restart, the module that is still in the fixture is not taken for a new one") {
    const tests::Program program;
    {
        tests::StationWindow window(program, {"--operator", "operator 1"});
        tests::open_lot(window, "L-1", 3);
        window.scan("A1");
        window.click("Nothing found");
        window.wait_for("PASS");
    }
    tests::StationWindow window(program, {"--operator", "operator 1"});
    window.click("Resume this lot");
    window.wait_for_control("recent/A1");
    press_in_vain(window);
    CHECK(window.shows("READY"));
}

TEST_CASE("The lid is the sign that the module was changed, unless it may have been opened for a wipe") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::open_lot(window, "L-1", 50);
    tests::pass_unit(window, "A1");
    window.wait_for_control("Module changed");
    lift_lid(window);
    window.wait_for_control("No serial");

    tests::plant(window, "Black spot, 0.45 mm");
    window.press("space");
    window.click("Nothing worse");
    window.wait_for_control("Module changed");
    lift_lid(window);
    press_in_vain(window);
    CHECK(db::lot_status(database, "L-1").units.size() == 2);
}
