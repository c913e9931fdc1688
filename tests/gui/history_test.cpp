#include "db/lots/status.hpp"
#include "db/records/audit.hpp"
#include "db/records/results.hpp"
#include "specs/support/file.hpp"
#include "station/access/engineer.hpp"
#include "station/lots/workflow.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

namespace {

const std::string supplier = "示例液晶显示有限公司 Société Exemple Łódź";

/// A lot with a good unit A1 and a unit B2 that has a black spot, made without the window.
db::Database recorded_lot(const tests::Program& program) {
    db::Database database(tests::database_file_of(program));
    station::open_lot(database, {.name = "批次 L-1",
                                 .supplier = supplier,
                                 .part = tests::small_part_number,
                                 .quantity = 2,
                                 .simulated = true,
                                 .opened_by = "operator 1"});
    const std::vector<std::string> test{"test", "--sim", "--part", tests::small_part_number, "--lot", "批次 L-1"};
    for (std::vector<std::string> words :
         {std::vector<std::string>{"--serial", "A1"}, {"--serial", "B2", "--plant", "black-spot"}}) {
        words.insert(words.begin(), test.begin(), test.end());
        REQUIRE(program.run(words).status == (words.back() == "A1" ? 0 : 1));
    }
    return database;
}

void search(tests::StationWindow& window) {
    window.wait_for("2 tests of 2 units: 0 passed, 1 failed, 1 waiting");
    window.screenshot("history");
    window.click("Charts");
    window.wait_for("Point defect");
    window.screenshot("history-charts");
    window.click("Results");

    window.fill("From", "1/2/2026");
    window.wait_until_gone("2 tests");
    window.screenshot("history-error");
    window.fill("From", "2999-01-01");
    window.wait_for("0 tests");
    window.screenshot("history-empty");
    window.fill("From", "");
    window.choose("Supplier", supplier);
    window.choose("Part", "G128641-KBW-VA10");
    window.wait_for("0 tests");
    window.choose("Part", tests::small_part_number);
    window.wait_for("2 tests");
    window.click("Serial");
    window.scan("A1");
    window.wait_for("1 test of 1 unit: 0 passed, 0 failed");
    window.scan("b2");  // which replaces the last scan
    window.wait_for("1 test of 1 unit: 0 passed, 1 failed");
}

}  // namespace

TEST_CASE("An old result is found with its evidence, and only an engineer overrides it") {
    const tests::Program program;
    db::Database database = recorded_lot(program);
    station::Engineer::create_first(database, "engineer 1", "a long enough password");
    tests::StationWindow window(program);
    window.press("F3");
    search(window);

    window.click("results/*");
    window.wait_for_control("picture");
    window.screenshot("result");
    window.click("findings/1  Black spot*");
    window.screenshot("result-crop");
    CHECK(window.shows(" ± "));

    window.click("Override…");
    window.type("Agreed limit sample");
    window.screenshot("override");
    window.press("Return");
    window.wait_for_control("Password");
    window.scan("a wrong guess");
    window.wait_until_idle();
    window.screenshot("password-wrong");
    CHECK(window.shows("needs an engineer"));
    CHECK_FALSE(db::lot_status(database, "批次 L-1").unit("B2")->outcome.overruled);

    tests::sign_as_engineer(window);
    window.wait_for("Agreed limit sample");
    window.wait_until_idle();
    window.screenshot("result-overridden");
    CHECK(db::lot_status(database, "批次 L-1").unit("B2")->outcome.overruled);
    const auto log = db::audit_log(database);
    CHECK(log.at(0).act == "override");
    CHECK(log.at(1).act == "sign_in_refused");

    window.press("Escape");
    window.press("F5");
    window.click("Engineers and log");
    window.wait_for("Sign in refused");
    window.screenshot("setup-engineers");
}

TEST_CASE("A lot with Chinese and accented names is found, and a concession takes an engineer") {
    const tests::Program program;
    db::Database database = recorded_lot(program);
    tests::StationWindow window(program);
    window.press("F2");
    window.wait_for_control("units/2 B2 Fail, minor*");
    window.screenshot("lots-chinese");
    CHECK(window.shows(supplier));
    CHECK(window.missing_glyphs() == 0);

    window.fill("Search lots", "other");
    window.wait_for("No lot matches");
    window.fill("Search lots", "EXEMPLE fb161");
    window.wait_for_control("lots/批次 L-1");

    window.click("Close lot…");
    window.click("Use under concession##disposition");
    CHECK_FALSE(window.is_enabled("Close lot"));
    window.fill("Reason", "Needed for a trial build");
    window.click("Close lot");
    window.wait_for("Set up the first engineer");
    window.screenshot("password-first");
    window.press("Escape");
    window.wait_until_idle();
    CHECK_FALSE(db::load_lot(database, "批次 L-1").closure);

    window.click("Close lot");
    tests::sign_as_engineer(window);
    window.wait_for("Concession");
    const db::Closure closure = db::load_lot(database, "批次 L-1").closure.value();
    CHECK(closure.disposition == db::Disposition::concession);
    CHECK(closure.who == "engineer 1");
}

TEST_CASE("A returned lot's report opens in the desktop's viewer, and the lot comes back as a resubmission") {
    tests::Program program;
    db::Database database = recorded_lot(program);
    tests::give_viewer(program);
    tests::StationWindow window(program, {"--sim", "--operator", "operator 1", "--full-screen"});
    window.press("F2");
    window.click("Close lot…");
    window.click("Close lot");
    window.wait_for("Returned");
    window.click("Open report");
    REQUIRE(tests::eventually([&] { return std::filesystem::exists(program.home / "viewed.pdf"); }));
    CHECK(specs::read_file(program.home / "viewed.pdf", 20 * specs::mebibyte).starts_with("%PDF"));

    window.click("It has come back…");
    window.wait_for("submitted again");
    window.fill("Lot name", "L-2");
    window.screenshot("open-lot-again");
    window.click("Open lot");
    window.wait_for("READY");
    const db::Lot again = db::load_lot(database, "L-2");
    CHECK(again.first_submission == db::load_lot(database, "批次 L-1").id);
    CHECK(again.supplier == supplier);
}
