#include "station/settings.hpp"
#include "tests/gui/operator.hpp"
#include "tests/gui/station_window.hpp"
#include "tests/support/catch.hpp"

namespace {

void check_and_go_on(tests::StationWindow& window, const std::string& step) {
    window.wait_for(": " + step);
    CHECK_FALSE(window.is_enabled("Next"));
    window.screenshot("guide-" + step + "-work");
    window.click("Check this step");
    window.wait_until_idle();
    window.screenshot("guide-" + step);
    window.click("Next");
}

void test_and_come_back(tests::StationWindow& window, const std::string& serial) {
    window.wait_until_idle();
    window.scan(serial);
    window.wait_for(serial);
    window.wait_until_idle();
    window.press("F5");
}

}  // namespace

TEST_CASE("The guide leads a newcomer from an empty socket to the first passed module") {
    const tests::Program program;
    tests::StationWindow window(program);
    window.press("F5");
    check_and_go_on(window, "Pins");
    window.choose("Part that this fixture is for", tests::small_part_number);
    window.click("Switch it every two seconds");
    window.wait_for("db0 is high");
    window.screenshot("guide-line");
    window.press("Escape");
    window.wait_until_idle();
    for (const char* step : {"Supply", "Meters", "Camera"}) {
        check_and_go_on(window, step);
    }
    window.click("Start the live reading");
    window.wait_for("against the part's 4.70 V");
    for (const char* step : {"Contrast", "Focus", "Exposure"}) {
        check_and_go_on(window, step);
    }

    window.click("Check this step");
    window.wait_for("scale has not been measured");
    CHECK_FALSE(window.is_enabled("Next"));
    window.click("Back to the work");
    window.click("Take the pictures");
    window.wait_for("Tone curve: as assumed");
    window.click("Save…");
    tests::sign_as_engineer(window);
    window.wait_for("By engineer 1");
    check_and_go_on(window, "Calibration");

    window.click("Photograph the sample");
    window.click("Approve this sample…");
    window.fill("Description", "Signed sample 1");
    window.click("Continue");
    tests::sign_as_engineer(window);
    window.wait_for("Approved by engineer 1");
    check_and_go_on(window, "Approval sample");

    window.click("1.  Test a module");
    test_and_come_back(window, "GOOD-1");
    window.click("2.  Register it…");
    window.fill("Description", "In the drawer");
    window.click("Register");
    tests::sign_as_engineer(window);
    window.wait_for("None yet");
    check_and_go_on(window, "Known samples");

    window.click("Test a module");
    test_and_come_back(window, "FIRST-1");
    window.click("Check this step");
    window.wait_for("FIRST-1 has passed");
    window.screenshot("guide-end");
}

TEST_CASE("The guide writes a new station's settings, and does not go on without its pins") {
    const tests::Program program;
    const std::filesystem::path file = program.home / ".config/lcdqc/station.toml";
    tests::StationWindow window(program, {"--operator", "operator 1"});
    window.press("F5");
    window.fill("GPIO chip", "no-such-chip");
    window.fill("E", "17");
    window.click("Save and check…");
    window.wait_for("used by pins.rs too");
    window.screenshot("guide-mistake");
    CHECK_FALSE(std::filesystem::exists(file));

    window.fill("E", "15");
    window.click("Save and check…");
    tests::sign_as_engineer(window);
    window.wait_for("no-such-chip.");
    window.screenshot("guide-no-chip");
    CHECK_FALSE(window.is_enabled("Next"));
    CHECK(station::load_settings(file).wiring.value().pins.lines.at(drivers::Line::e) == 15);

    // From now on the window offers what needs a fixture.
    window.press("F9");
    window.click("Known samples");
    window.choose("Part", tests::small_part_number);
    window.wait_for_control("1.  Test a module");
    CHECK(window.is_enabled("1.  Test a module"));
}
