#include <csignal>
#include <nlohmann/json.hpp>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"
#include "specs/support/file.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

using db::UnitState;
using specs::Verdict;

namespace {

db::Unit unit_in(db::Database& database, const std::string& serial) {
    const db::LotStatus status = db::lot_status(database, "L-1");
    REQUIRE(status.unit(serial) != nullptr);
    return *status.unit(serial);
}

void stop_and_test_again(tests::StationWindow& window, db::Database& database) {
    window.press("B 2 Return Escape");  // at once, so that the test cannot end first
    window.wait_for("STOPPED");
    window.screenshot("test-stopped");
    CHECK(unit_in(database, "B2").results.at(0).aborted);
    CHECK(db::lot_status(database, "L-1").units_tested == 1);

    window.press("F8");
    window.wait_for_control("All checks OK");
    window.press("space");
    window.wait_for("PASS");
    CHECK(unit_in(database, "B2").results.size() == 2);
}

void accept_on_review(tests::StationWindow& window, db::Database& database) {
    tests::plant(window, "Black spot on a limit*");
    window.scan("C3");
    window.wait_for("REVIEW");
    window.screenshot("test-review");
    CHECK(std::stod(window.value_of("picture")) > 2);  // magnified
    CHECK(window.shows(" ± "));
    CHECK(window.shows("Point defect"));

    window.press("Return");
    window.press("space");
    window.wait_until_idle();
    CHECK(unit_in(database, "C3").outcome.state == UnitState::in_review);  // the usual keys decide nothing

    window.press("Left");
    window.wait_for_control("All checks OK");
    window.press("space");
    window.wait_for("PASS");
    CHECK(window.shows("Accepted on review"));
    CHECK(unit_in(database, "C3").outcome.state == UnitState::passed);
    CHECK(unit_in(database, "C3").standing().verdict == Verdict::review);
}

void close_and_report(tests::StationWindow& window, const tests::Program& program) {
    window.click("Close lot…");
    window.screenshot("close-lot");
    window.click("Close lot");
    window.wait_for("Returned");
    window.wait_for_control("units/4 D4 Fail, major*");
    window.screenshot("lots-units");
    for (const std::string tab : {"Charts", "Units to draw", "Plan and details"}) {
        window.click(tab);
        window.screenshot("lots-" + tab);
    }

    window.click("Save report");
    window.wait_for("Saved as");
    const std::filesystem::directory_iterator saved(program.home / "lcdqc reports");
    CHECK(specs::read_file(saved->path(), 20 * specs::mebibyte).starts_with("%PDF"));

    window.click("Export…");
    window.fill("File name", "lot.csv");
    window.screenshot("file-chooser");
    window.press("Return");
    window.wait_for("Saved as " + (program.home / "lot.csv").string());
    CHECK_THAT(specs::read_text_file(program.home / "lot.csv", specs::mebibyte), Mentions("D4"));
}

}  // namespace

TEST_CASE("A lot goes from opening to report, with a pass, a Stop, a review and a fail") {
    const tests::Program program;
    tests::StationWindow window(program, {"--sim"});
    db::Database database(tests::database_file_of(program));
    window.screenshot("sign-in");
    window.scan("badge 17");
    window.wait_for("No lot is open");
    window.screenshot("test-empty");
    CHECK(window.shows("SIMULATED"));
    tests::open_lot(window, "L-1", 4);
    window.screenshot("test-ready");
    CHECK(window.shows("Ac 0  Re 1"));

    tests::pass_unit(window, "A1");
    window.screenshot("test-pass");
    CHECK(unit_in(database, "A1").outcome.state == UnitState::passed);
    CHECK(unit_in(database, "A1").standing().operator_name == "badge 17");

    stop_and_test_again(window, database);
    accept_on_review(window, database);

    tests::plant(window, "Open column");
    window.scan("D4");
    window.wait_for("FAIL");
    window.screenshot("test-fail");
    CHECK(window.shows("major defect"));
    CHECK(window.shows("The lot is rejected"));

    close_and_report(window, program);
    const db::Lot lot = db::load_lot(database, "L-1");
    REQUIRE(lot.closure);
    CHECK(lot.simulated);
    CHECK(lot.closure->disposition == db::Disposition::return_to_supplier);
    CHECK(lot.closure->tally.major.defectives == 1);
    CHECK(lot.closure->tally.minor.defectives == 0);
    CHECK(lot.closure->units_tested == 4);
    CHECK(window.end(SIGTERM).status == 0);
}

TEST_CASE("A lot goes on after the program is killed, with the unit that was left unfinished") {
    const tests::Program program;
    {
        tests::StationWindow window(program);
        tests::open_lot(window, "L-1", 2);
        tests::pass_unit(window, "A1");
        window.scan("B2");
        window.wait_for_control("All checks OK");
        window.end(SIGKILL);
    }
    db::Database database(tests::database_file_of(program));
    CHECK(unit_in(database, "B2").outcome.state == UnitState::checks_open);

    tests::StationWindow window(program, {"--sim"});
    window.screenshot("sign-in-recent");
    window.click("operator 1##recent");
    window.wait_for("1 of 2");
    window.screenshot("test-resume");
    window.press("Return");
    window.wait_for_control("All checks OK");
    CHECK(window.shows("B2"));
    window.press("space");
    window.wait_for("the lot is accepted");
    CHECK(unit_in(database, "B2").results.size() == 1);

    window.click("Close lot…");
    window.press("F7");
    window.wait_for_control("Save report");
    CHECK(db::load_lot(database, "L-1").closure.value().disposition == db::Disposition::accept);
}

TEST_CASE("A lot that cannot be opened says why, and opens none") {
    const tests::Program program;
    tests::StationWindow window(program);
    window.click("Open a new lot");
    window.choose("Part", tests::small_part_number);
    window.fill("Supplier", "Example Supplier");
    window.fill("Quantity", "1.5k");
    window.wait_for("Quantity: ");
    window.screenshot("open-lot-error");
    window.press("Return");
    CHECK_FALSE(window.is_enabled("Open lot"));

    window.fill("Quantity", " 1,200 ");
    window.wait_for("Test 125 units");
    window.press("Escape");
    window.wait_until_idle();
    db::Database database(tests::database_file_of(program));
    CHECK(db::find_lots(database, {}).empty());
}
