// What the operator is told about the checks: their criteria and pictures, and those that cannot be made.
#include <opencv2/core.hpp>

#include "specs/criteria/guidance.hpp"
#include "station/eye/photographs.hpp"
#include "station/lots/units.hpp"
#include "station/parts/catalogue.hpp"
#include "station/parts/check_pictures.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

TEST_CASE("Each check by eye shows its criteria and its drawing, in the flaw's dialog too") {
    const tests::Program program;
    tests::StationWindow window(program, {"--operator", "operator 1"});
    db::Database database(tests::database_file_of(program));
    const std::string number = GENERATE(as<std::string>(), tests::small_part_number, "G1206T2FSW6B-B1");
    const specs::Part part = station::find_part(database, number).spec.part;
    tests::open_lot(window, "L-1", 3, number);
    window.scan("A1");
    window.wait_for("INSPECT");
    int drawings = 0;
    for (const specs::OperatorCheck& check : station::checks_for(part, db::Purpose::test)) {
        INFO(check.name);
        window.click("checks/" + check.name);
        for (const Text& criterion : specs::criteria_of(part, check)) {
            window.wait_for(criterion.english());
        }
        const specs::CheckDrawing drawing = specs::drawing_of(part, check);
        if (drawing == specs::CheckDrawing::none) {
            CHECK_FALSE(window.is_enabled("illustration"));
            continue;
        }
        ++drawings;
        const std::string name(specs::name_of(drawing));
        CHECK(window.value_of("illustration") == name);
        window.screenshot("check-" + name);
        window.press("Right");
        window.wait_for_control("Note");
        CHECK(window.value_of("illustration") == name);
        window.screenshot("flaw-" + name);
        window.press("Escape");
    }
    CHECK(drawings > 4);
}

TEST_CASE("The engineer's photograph stands in for a check's drawing, and a click enlarges it") {
    const tests::Program program;
    tests::StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    tests::open_lot(window, "L-1", 3);
    window.scan("A1");
    window.wait_for_control("All checks OK");
    window.click("checks/Viewing direction");
    CHECK(window.shows("6 o'clock"));
    CHECK(window.value_of("illustration") == "viewing_direction");
    window.click("illustration");
    window.screenshot("check-enlarged");
    window.press("Escape");

    const auto engineer = station::Engineer::create_first(database, "engineer 1", "a long enough password");
    station::set_check_picture(database, engineer, tests::small_part_number, "Viewing direction",
                               station::photograph_from(cv::Mat(600, 800, CV_8UC3, cv::Scalar(70, 190, 150))));
    window.press("F2 F1");
    window.wait_until_idle();
    CHECK(window.value_of("illustration") == "photograph");
    window.screenshot("check-photograph");
    window.click("illustration");
    window.wait_for_control("enlarged photograph");
}

TEST_CASE("What goes unchecked without an approval sample is said at the opening, and stays until there is one") {
    const tests::Program program;
    tests::StationWindow window(program);
    const std::string warning = "no approval sample, so these go unchecked";
    window.click("Open a new lot");
    window.choose("Part", tests::small_part_number);
    window.fill("Supplier", "Example Supplier");
    window.fill("Quantity", "8");
    window.wait_for(warning);
    window.click("Inspect by eye");  // which uses no sample
    window.wait_until_gone(warning);
    window.click("Inspect by eye");
    window.click("Open lot");
    window.wait_for("READY");
    CHECK(window.shows(warning));
    tests::pass_unit(window, "A1");
    CHECK(window.shows(warning));

    window.press("F5");
    window.click("Approval sample");
    window.choose("Part in the fixture", tests::small_part_number);
    window.click("Photograph the sample");
    window.click("Approve this sample…");
    window.type("Signed sample 1");
    window.click("Continue");
    tests::sign_as_engineer(window);
    window.wait_for("Approved by engineer 1");
    window.press("F1");
    window.wait_for("PASS");
    window.wait_until_idle();
    CHECK_FALSE(window.shows(warning));
}
