#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

TEST_CASE("A station with no fixture works a lot by eye, from its opening to its decision") {
    const tests::Program program;
    tests::StationWindow window(program, {"--operator", "operator 1"});
    db::Database database(tests::database_file_of(program));
    tests::open_lot(window, "L-1", 3);
    window.screenshot("eye-ready");

    window.scan("A1");
    window.wait_for("INSPECT");
    window.screenshot("eye-inspect");
    window.scan("A2");
    window.wait_for("finish this unit first");
    CHECK(db::find_results(database, {}).empty());
    window.press("space");
    window.wait_for("PASS");

    cv::Mat loupe(600, 800, CV_8UC3, cv::Scalar(70, 190, 150));
    cv::line(loupe, {150, 400}, {650, 220}, cv::Scalar(20, 40, 30), 7);
    cv::imwrite(program.home / "loupe.jpg", loupe);
    window.scan("A2");
    window.wait_for("INSPECT");
    window.press("F7");
    window.wait_for("Measure it with a loupe");
    for (int kind = 0; kind < 3; ++kind) {
        window.press("Down");
    }
    window.type("6,5\t0.07\tA fibre under the polariser");
    window.click("Photograph from a file…");
    window.type((program.home / "loupe.jpg").string());
    window.press("Return");
    window.wait_for_control("Remove the photograph");
    window.screenshot("eye-defect");
    window.press("Return");
    window.wait_for_control("Record what I found");
    window.press("Right");
    window.wait_for_control("Note");
    window.screenshot("eye-flaw");
    window.press("Escape");
    window.press("F8");
    window.wait_for("Read the meters");
    window.type("1,1");
    window.screenshot("eye-readings");
    window.press("Return");
    window.screenshot("eye-found");
    window.press("space");
    window.wait_for("FAIL");
    window.screenshot("eye-fail");

    const db::LotStatus status = db::lot_status(database, "L-1");
    CHECK(status.lot.by_eye);
    CHECK(status.unit("A1")->outcome.state == db::UnitState::passed);
    CHECK(status.tally.decision == specs::LotDecision::reject);
    const db::Result failed = db::load_result(database, status.unit("A2")->standing().id);
    CHECK(failed.findings.at(0).finding.kind == specs::DefectKind::line);
    CHECK(failed.findings.at(0).finding.length_mm == Approx(6.5));
    CHECK(failed.measurements.size() == 1);
    CHECK_THAT(failed.photographs.at(0).caption.english(), Mentions("A fibre under the polariser"));
}

TEST_CASE("The camera photographs a flaw that an operator's check found") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::test_without_lot(window);
    window.scan("A1");
    window.wait_for_control("All checks OK");
    window.press("F7");
    window.wait_for_control("Power off");
    for (int row = 0; row < 30 && window.value_of("checks/PCB scratch") != "chosen"; ++row) {
        window.press("Left");
    }
    window.press("Right");
    window.fill("Note", "Across two tracks");
    window.click("From the camera");
    window.wait_for_control("Remove the photograph");
    window.screenshot("flaw-photograph");
    window.press("F7");
    window.press("space");
    window.wait_for("FAIL");
    const db::Result result = db::load_result(database, db::find_results(database, {}).at(0).id);
    CHECK_THAT(result.photographs.at(0).caption.english(), Mentions("PCB scratch") && Mentions("Across two tracks"));
}
