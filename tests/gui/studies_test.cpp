#include "db/records/documents.hpp"
#include "db/records/results.hpp"
#include "reports/reports.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

namespace {

void turn_to_study(tests::StationWindow& window, const std::string& section) {
    window.press("F9");
    window.click(section);
    window.wait_until_idle();
    if (window.value_of("Part").empty()) {
        window.choose("Part", tests::small_part_number);
    }
    window.wait_until_idle();
}

void register_last_module(tests::StationWindow& window) {
    turn_to_study(window, "Known samples");
    window.click("2.  Register it…");
    window.wait_for("Confirm this with a loupe");
    window.type("Drawer 2");
    window.screenshot("known-register");
    window.press("Return");
    tests::sign_as_engineer(window);
    window.wait_until_idle();
}

}  // namespace

TEST_CASE("Known samples are registered, and hold up a lot until they are judged rightly") {
    const tests::Program program;
    program.home.write(".config/lcdqc/station.toml", "[known_samples]\nshifts = [\"06:00\"]\n");
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::test_without_lot(window);
    tests::pass_unit(window, "GOOD");
    register_last_module(window);
    window.click("1.  Test a module");
    window.wait_for("READY");
    tests::plant(window, "Open column");
    window.scan("BAD");
    window.wait_for("FAIL");
    register_last_module(window);
    window.wait_for("No lot is tested in this shift");
    window.screenshot("known-due");

    window.press("F1");
    window.click("Change");
    tests::open_lot(window, "L-1", 8, tests::small_part_number, "SAMPLES");
    window.screenshot("known-first");
    window.scan("A1");
    window.wait_for("the known samples come first");
    window.scan("GOOD");  // with the open column still planted
    window.wait_for("WRONG");
    window.screenshot("known-wrong");
    window.scan("BAD");
    window.wait_for("RIGHT");
    CHECK(window.shows("Scan the known sample GOOD"));
    window.screenshot("known-right");
    tests::plant(window);
    window.scan("GOOD");
    window.wait_for("Draw ");
    tests::pass_unit(window, "A1");

    const auto in_lot = db::find_results(database, {.lot = db::load_lot(database, "L-1").id});
    REQUIRE(in_lot.size() == 1);
    CHECK(db::load_result(database, in_lot[0].id).known_samples_passed);
    window.press("F9");
    window.click("samples/BAD*");
    window.screenshot("known-list");
}

TEST_CASE("An agreement study is run from the window, by eye first") {
    const tests::Program program;
    tests::StationWindow window(program);
    turn_to_study(window, "Agreement");
    window.screenshot("agreement-empty");
    window.click("New study…");
    window.type("Week 1");
    window.screenshot("agreement-new");
    window.press("Return");
    window.wait_for_control("1.  Inspect by eye");
    CHECK_FALSE(window.is_enabled("2.  Test on the station"));
    window.click("1.  Inspect by eye");
    window.wait_for("READY");
    for (const std::string serial : {"A", "B", "C"}) {
        window.scan(serial);
        window.wait_for("INSPECT");
        if (serial == "C") {
            window.press("F7");
            window.wait_for("Measure it with a loupe");
            window.type("0.5");
            window.press("Return");
            window.screenshot("agreement-eye");
        }
        window.press("space");
        window.wait_for("Keep it for the station's round");
    }
    window.press("F9");
    window.wait_for("still to judge 3 units");
    window.screenshot("agreement-waiting");
    window.click("2.  Test on the station");
    window.wait_for("READY");
    for (const std::string serial : {"A", "B", "C"}) {
        tests::plant(window, serial == "A" ? "" : "Black spot, 0.45 mm");
        window.scan(serial);
        window.wait_until_idle();
        window.wait_for("compares the verdicts");
    }
    window.screenshot("agreement-station");
    window.press("F9");
    window.wait_for("agree on 2 of 3 units");
    CHECK(window.shows("0.40 ("));
    window.screenshot("agreement-result");
    window.click("Save report");
    window.wait_for("Saved as");
    CHECK(std::filesystem::exists(program.home / "lcdqc reports/Agreement Week 1.pdf"));
}

TEST_CASE("A gauge study and the first-article and reliability sheets are run from the window") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    turn_to_study(window, "Gauge study");
    for (const char* trial : {"Run trial 1", "Run trial 2"}) {
        window.click(trial);
        window.wait_until_idle();
    }
    window.screenshot("gauge-trials");
    window.click("Finish the study");
    window.wait_for("Repeatability is");
    window.screenshot("gauge-result");
    CHECK(db::latest_document(database, db::DocumentKind::study, tests::small_part_number, true));

    window.click("First article");
    window.click("1.  Test the samples");
    window.wait_for("READY");
    tests::pass_unit(window, "F1");
    window.press("F9");
    window.click("2.  Type in readings…");
    window.wait_for_control("Customer");
    window.type("Example customer\tNone\t85,5");
    window.screenshot("first-article-entries");
    window.press("Return");
    window.click("items/LCD colour*");
    window.screenshot("first-article-item");
    window.press("Left");
    window.wait_for_control("items/LCD colour OK*");
    window.screenshot("first-article");
    const reports::FirstArticle sheet = reports::first_article(database, {tests::small_part_number});
    CHECK(sheet.request.customer == "Example customer");
    CHECK(sheet.request.readings.at(specs::Quantity::backlight_luminance).at(0) == 85.5);

    window.click("Reliability");
    window.click("1.  Test before the stress");
    window.wait_for("READY");
    tests::pass_unit(window, "R1");
    window.press("F9");
    window.click("2.  Test after the stress");
    window.wait_for("READY");
    tests::plant(window, "Open row");
    window.scan("R1");
    window.wait_for("FAIL");
    window.press("F9");
    window.wait_for("came out of the stress worse");
    window.screenshot("reliability");
}
