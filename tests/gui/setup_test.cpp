#include "station/access/engineer.hpp"
#include "station/access/password_reset.hpp"
#include "station/calibration/store.hpp"
#include "station/lots/suppliers.hpp"
#include "station/parts/catalogue.hpp"
#include "station/settings.hpp"
#include "station/testing/approval.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

namespace {

void look_through_camera(tests::StationWindow& window) {
    window.click("Camera");
    window.screenshot("setup-camera-empty");
    CHECK_FALSE(window.is_enabled("Start the live view"));
    window.choose("Part in the fixture", tests::small_part_number);
    window.click("Start the live view");
    window.wait_for("Good: between the two marks");
    window.screenshot("setup-camera");
    window.click("Station checks");  // which must switch the module off
    window.wait_until_idle();
}

void run_checks(tests::StationWindow& window) {
    window.screenshot("setup-checks-empty");
    window.click("Run the checks");
    window.wait_until_idle();
    window.screenshot("setup-checks");
    CHECK(window.shows("Focus"));
    CHECK(window.shows("Calibration"));
}

void calibrate(tests::StationWindow& window, db::Database& database) {
    window.click("Calibration");
    window.wait_for("has not been calibrated");
    window.screenshot("setup-calibration-empty");
    window.click("Take the pictures");
    window.wait_for("1 taken");
    window.screenshot("setup-calibration");
    CHECK_FALSE(station::latest_calibration(database, true));
    window.click("Save…");
    tests::sign_as_engineer(window);
    window.wait_for("By engineer 1");
    CHECK(station::latest_calibration(database, true).value().calibration.lens.value().mm_per_pixel ==
          Approx(0.02).epsilon(0.01));
    CHECK_FALSE(station::latest_calibration(database, false));
}

void approve(tests::StationWindow& window, db::Database& database) {
    window.click("Approval sample");
    window.wait_for("has no approval sample");
    window.click("Photograph the sample");
    window.wait_for_control("Approve this sample…");
    window.screenshot("setup-approval");
    window.click("Approve this sample…");
    window.wait_for("Say which module this is");
    window.screenshot("setup-approval-question");
    window.fill("Description", "Signed sample 1");
    window.click("Continue");
    tests::sign_as_engineer(window);
    window.wait_for("Approved by engineer 1");
    const specs::Part part = station::find_part(database, tests::small_part_number).spec.part;
    CHECK(station::approval_sample(database, part, station::FrameSource::simulator).value().reason ==
          "Signed sample 1");

    window.click("Photograph the sample");
    window.wait_for_control("Add it to the sample in force…");
    window.screenshot("setup-approval-second");
    window.click("Add it to the sample in force…");
    window.fill("Description", "Signed sample 2");
    window.click("Continue");
    tests::sign_as_engineer(window);
    window.wait_for("It holds 2 modules");
    CHECK(station::approval_sample(database, part, station::FrameSource::simulator).value().modules.size() == 2);
}

}  // namespace

TEST_CASE("An engineer focuses, checks, calibrates and approves a sample, which then fails a dim module") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    window.press("F2");
    window.wait_for("No lot yet");
    window.screenshot("lots-empty");
    window.press("F5");
    look_through_camera(window);
    run_checks(window);
    calibrate(window, database);
    approve(window, database);

    window.press("F1");
    tests::test_without_lot(window);
    tests::plant(window, "Dim*");
    window.scan("A1");
    window.wait_for("FAIL");
    window.screenshot("test-no-lot");
    CHECK(window.shows("sample"));
}

TEST_CASE("An engineer adds a colleague, and is retired") {
    const tests::Program program;
    db::Database database(tests::database_file_of(program));
    station::Engineer::create_first(database, "engineer 1", "a long enough password");
    tests::StationWindow window(program);
    window.press("F5");
    window.click("Engineers and log");
    window.click("Add an engineer…");
    window.fill("Name", "engineer 2");
    window.fill("New password", "another long password");
    window.fill("New password again", "another long password");
    window.screenshot("add-engineer");
    window.click("Continue");
    tests::sign_as_engineer(window);
    window.wait_for_control("Retire…");
    CHECK(station::Engineer::sign_in(database, "engineer 2", "another long password").name() == "engineer 2");

    window.click("names/engineer 1");
    window.click("Retire…");
    tests::sign_as_engineer(window);
    window.wait_for("Retire engineer");
    CHECK(station::engineer_names(database) == std::vector<std::string>(1, "engineer 2"));
}

TEST_CASE("The engineers' list shows a password that the administrator has reset") {
    const tests::Program program;
    db::Database database(tests::database_file_of(program));
    station::Engineer::create_first(database, "engineer 1", "a long enough password");
    station::reset_password(database, {.effective_uid = 0, .login = "alice"}, "engineer 1", "another long password");
    tests::StationWindow window(program);
    window.press("F5");
    window.click("Engineers and log");
    window.wait_for("The password of engineer 1 was reset by the administrator alice");
    CHECK(window.shows("sudo lcdqc engineer reset"));
    window.screenshot("engineers-reset");
    window.fill("search entries", "alice");
    window.click("entries/*");
    window.wait_for("by alice at station");
    window.screenshot("log-entry");
}

TEST_CASE("A station without a fixture sets its language, sound, scanner and ERP files, and gains no fixture") {
    const tests::Program program;
    const std::filesystem::path file = program.home / ".config/lcdqc/station.toml";
    tests::StationWindow window(program, {"--operator", "operator 1"});
    window.press("F5");
    window.click("Settings");
    window.wait_for_control("Sound");
    CHECK_FALSE(window.is_enabled("Save…"));
    window.choose("Default language", "繁體中文");
    window.choose("Sound", "Off");
    window.fill("Serial scanner's port", program.home / "scanner");
    window.choose("Baud rate", "19200");
    window.fill("Folder that the ERP system watches", program.home / "outbox");
    window.fill("Spreadsheet of expected deliveries", program.home / "deliveries.csv");
    window.fill("Shifts that begin*", "25:00");
    window.click("Save…");
    window.wait_for("known_samples.shifts");
    window.screenshot("settings-mistake");
    CHECK_FALSE(std::filesystem::exists(file));

    window.fill("Shifts that begin*", "08:00, 20:00");
    window.click("Save…");
    tests::sign_as_engineer(window);
    window.wait_for("The settings are saved");
    window.screenshot("settings");
    const station::Settings saved = station::load_settings(file);
    CHECK((saved.language == specs::Language::zh_tw && !saved.sound && !saved.wiring));
    CHECK(saved.scanner == station::ScannerPort{program.home / "scanner", 19200});
    CHECK((saved.erp.outbox == program.home / "outbox" && saved.erp.deliveries == program.home / "deliveries.csv"));
    CHECK(saved.known_sample_shifts.size() == 2);

    window.fill("Serial scanner's port", "");
    window.click("Save…");
    tests::sign_as_engineer(window);
    CHECK(tests::eventually([&] { return !station::load_settings(file).scanner; }));
}

TEST_CASE("A supplier is found by typing, and given another name") {
    const tests::Program program;
    db::Database database(tests::database_file_of(program));
    const auto engineer = station::Engineer::create_first(database, "engineer 1", "a long enough password");
    for (const char* name : {"Alder Displays", "Birch Optics", "Cedar Glass"}) {
        station::add_supplier(database, engineer, name, "New contract");
    }
    tests::StationWindow window(program);
    window.press("F5");
    window.click("Suppliers");
    window.wait_for("Alder Displays");
    for (const std::string action : {"Add a supplier…", "Set the standard…"}) {
        window.click(action);
        window.wait_for_control("Reason");
        window.screenshot("suppliers-" + action.substr(0, 3));
        window.press("Escape");
    }
    window.fill("search suppliers", "cedar");
    window.wait_until_gone("Birch Optics");
    window.click("suppliers/Cedar Glass*");
    window.click("Alias or merge…");
    window.wait_for("Another name of Cedar Glass");
    window.fill("Other name", "CG Shenzhen");
    window.fill("Reason", "Their factory");
    window.screenshot("suppliers-alias");
    window.click("Merge");
    tests::sign_as_engineer(window);
    window.wait_for_control("suppliers/Cedar Glass Each part's own CG Shenzhen");
    window.screenshot("suppliers");
    window.click("Split…");
    window.wait_for("Split Cedar Glass");
    window.screenshot("suppliers-split");
}

TEST_CASE("A printed target needs its bar measured, and a station without a fixture says why it takes no picture") {
    const tests::Program program;
    tests::StationWindow window(program, {"--operator", "operator 1"});
    window.press("F5");
    window.click("Calibration");
    window.click("steps/Printed target*");
    window.wait_for_control("Open the target to print it");
    window.screenshot("setup-calibration-target");
    CHECK_FALSE(window.is_enabled("Take the pictures"));
    window.fill("Length of its bar*", "100.2");
    CHECK(window.is_enabled("Take the pictures"));

    window.click("steps/Blank sheet*");
    window.click("Take the pictures");
    window.wait_for("No fixture is set up");
    window.screenshot("setup-calibration-sheet");
    CHECK_FALSE(window.is_enabled("Save…"));
}

TEST_CASE("Dark frames are taken with no part chosen and nothing in the fixture") {
    const tests::Program program;
    tests::StationWindow window(program);
    window.press("F5");
    window.click("Calibration");
    CHECK_FALSE(window.is_enabled("Take the pictures"));
    window.click("steps/Darkness*");
    window.click("Take the pictures");
    window.wait_for("1 taken");
    CHECK(window.is_enabled("Save…"));
}
