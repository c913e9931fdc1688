#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/check_none.hpp"

TEST_CASE("Each operator picks a language without a restart, and has it again at the next sign-in") {
    const tests::Program program;
    tests::StationWindow window(program, {"--sim", "--language", "en"});
    window.click("繁體中文");
    CHECK(window.displays("由誰測試"));
    window.screenshot("sign-in-zh-TW");
    window.scan("operator 1");
    tests::test_without_lot(window);
    tests::plant(window, "Open column");
    window.scan("S1");
    window.wait_for("FAIL");
    CHECK(window.displays("斷路"));

    window.click("operator 1##operator");
    window.scan("operator 2");
    window.choose("Language", "English");
    window.click("operator 2##operator");
    window.scan("operator 1");
    window.wait_until_idle();
    CHECK(window.value_of("Language") == "繁體中文");

    // What is on the screen already changes too.
    window.choose("Language", "简体中文");
    CHECK(window.displays("断路"));
    tests::check_none(window.english_left());
    tests::check_none(window.cut_off());
    CHECK(window.missing_glyphs() == 0);

    window.click("operator 1##operator");
    window.scan("operator 2");
    window.wait_until_idle();
    CHECK(window.displays("Open"));
    CHECK_FALSE(window.english_left().empty());
}

TEST_CASE("A language that lcdqc does not have is refused before there is a window") {
    const tests::Run run = tests::Program().run({"gui", "--sim", "--language", "fr"});
    CHECK(run.status == 2);
    CHECK_THAT(run.err, Mentions("en, zh-CN or zh-TW"));
}

TEST_CASE("Typing narrows a list and a drop-down, and a scan works no button") {
    const tests::Program program;
    tests::StationWindow window(program);
    window.press("F4");
    window.wait_for(tests::small_part_number);
    window.type("generic 1602");
    window.wait_until_gone(tests::small_part_number);
    CHECK(window.shows("GENERIC-1602-BLUE"));
    window.type("x");
    window.wait_for("No part matches");
    window.press("Escape");
    window.wait_for(tests::small_part_number);

    window.click("Language");
    window.type("engl");
    CHECK_FALSE(window.is_enabled("option/简体中文"));
    window.press("Return");
    CHECK(window.value_of("Language") == "English");

    window.press("F1");
    window.click("Open a new lot");
    window.click("Supplier");
    window.type_at_once("S2001\r");
    window.wait_for("went into a text field, and confirmed nothing");
    CHECK(window.value_of("Supplier") == "S2001");
}
