#include "station/gui/testing/switches.hpp"

#include <string_view>

#include "tests/support/catch.hpp"

namespace {

/// `readings` has one character for each reading of the switch: # is down, and _ is up.
int pedal_presses(std::string_view readings) {
    station::gui::PedalSwitch pedal;
    return static_cast<int>(
        std::ranges::count_if(readings, [&](char reading) { return pedal.begins_press(reading == '#'); }));
}

/// `readings` has one character for each quarter of a second: # is closed, and _ is open.
int changes_of_module(std::string_view readings) {
    station::gui::LidSwitch lid;
    std::chrono::steady_clock::time_point now;
    return static_cast<int>(std::ranges::count_if(readings, [&](char reading) {
        now += std::chrono::milliseconds(250);
        return lid.ends_change_of_module(reading == '#', now);
    }));
}

}  // namespace

TEST_CASE("A pedal that bounces or is held is pressed once, and one that is stuck down never") {
    CHECK(pedal_presses("______###______") == 1);
    CHECK(pedal_presses("______#_#__####_#__#______") == 1);
    CHECK(pedal_presses("______########################") == 1);
    CHECK(pedal_presses("______###______###") == 2);
    CHECK(pedal_presses("########################") == 0);
    CHECK(pedal_presses("####_####__####") == 0);
}

TEST_CASE("The lid tells of a change of module only after it was open for long enough") {
    CHECK(changes_of_module("##________##") == 1);
    CHECK(changes_of_module("##________#_#_##") == 1);
    CHECK(changes_of_module("##________##________##") == 2);
    CHECK(changes_of_module("############_##__##_#_#_#_##") == 0);
    CHECK(changes_of_module("##________________") == 0);
}
