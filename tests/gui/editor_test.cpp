#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "db/records/results.hpp"
#include "specs/checking/keys.hpp"
#include "specs/format/part_file.hpp"
#include "specs/support/file.hpp"
#include "station/parts/catalogue.hpp"
#include "station/parts/check_pictures.hpp"
#include "tests/gui/operator.hpp"
#include "tests/specs/sheet_text.hpp"
#include "tests/support/catch.hpp"

namespace {

using tests::StationWindow;

void choose_part(StationWindow& window, const std::string& number) {
    window.press("F4");
    window.click("parts/" + number + "*");
}

/// Adds a table, which becomes number `position`, and types its rows.
void type_table(StationWindow& window, int position, const std::string& name, const std::vector<std::string>& kinds,
                const std::vector<std::pair<std::string, std::string>>& rows) {
    const std::string key = "table[" + std::to_string(position) + "]";
    window.click("Add a table");
    window.fill(key + ".name", name);
    for (const std::string& kind : kinds) {
        window.click("judges/" + kind);
    }
    for (std::size_t row = 0; row < rows.size(); ++row) {
        window.click("Add a row");
        window.fill(key + ".rows[" + std::to_string(row + 1) + "].when", rows[row].first);
        window.press("Tab");
        window.type(rows[row].second);
    }
}

void choose_file(StationWindow& window, const std::string& button, const std::filesystem::path& file) {
    window.click(button);
    window.fill("File name", file);
    window.press("Return");
}

void save(StationWindow& window, const std::string& reason) {
    window.fill("Reason", reason);
    window.click("Save");
    tests::sign_as_engineer(window);
    window.wait_for("is now at revision");
}

/// The inspection tables of the Midas MDOB256064D1Y datasheet.
void type_tables(StationWindow& window) {
    window.click("section/Tables");
    for (int table = 0; table < 4; ++table) {
        window.click("Remove##table[1]");
    }
    window.screenshot("editor-no-table");
    type_table(window, 1, "Spot", {"black spot", "white spot"},
               {{"d <= 0,10", "any"}, {"0.10 < d <= 0.20 mm", "2"}, {"0.20 < d <= 0.25", "1"}, {"d > 0.25", "0"}});
    window.fill("Length (mm)", "0,22");
    window.wait_for("PASS: Spot row 3");
    window.fill("How many", "2");
    window.wait_for("FAIL: 2 black spots of 0.22 mm; Spot row 3 allows 1");
    window.screenshot("editor-spot-table");
    type_table(window, 2, "Line", {"line"},
               {{"W <= 0.02", "any"},
                {"0.02 < W <= 0.03, L <= 3 or 0.03 < W <= 0.05, L <= 2.5", "2"},
                {"W > 0.05", "judge as Spot"}});
    window.wait_for("Gap below row 3");
    window.screenshot("editor-line-table");
    type_table(window, 3, "Bubble", {"bubble"},
               {{"d <= 0.2", "any"}, {"0.2 < d <= 0.5", "3"}, {"0.5 < d <= 1", "2"}, {"d > 1", "0"}});
    window.fill("table[3].total", "3");
    type_table(window, 4, "Powered spot", {"pinhole", "protrusion"}, {{"d <= 0.25", "3"}});

    window.click("section/Across tables");
    window.click("Add a rule");
    window.fill("group_rule[1].name", "Dense");
    window.fill("group_rule[1].allow", "2 within 3 mm");
    for (const std::string& table : std::vector<std::string>{"Spot", "Line", "Bubble"}) {
        window.click("group_rule[1]/" + table);
    }
    window.click("count disregarded sizes too##group_rule[1]");
    window.screenshot("editor-rules");
}

}  // namespace

TEST_CASE("A new part is entered from its datasheet, and then used in a test") {
    const tests::Program program;
    StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    choose_part(window, tests::small_part_number);
    window.screenshot("editor-parts");
    window.click("New part from a copy");
    CHECK_FALSE(window.is_enabled("Save…"));
    window.screenshot("editor-general");
    window.fill("number", "EXAMPLE-A");
    window.fill("maker", "Example Maker");

    window.click("section/Geometry");
    window.fill("geometry.dot", "0,7 x 0,75");
    window.wait_for("larger than its pitch");
    window.screenshot("editor-geometry-wrong");
    window.press("ctrl+z");
    CHECK(window.value_of("geometry.dot") == "0.55 x 0.75");
    window.click("assumed##geometry.dot");
    window.wait_for("59.62 x 6.56 mm");
    window.screenshot("editor-geometry");

    window.fill("geometry.bezel_play", "0,3");

    window.click("section/Limits");
    window.click("required##limits.logic_current");
    window.screenshot("editor-limits-required");
    window.click("section/Visibility");
    window.fill("visibility.dim", "15");
    window.wait_for("15 % is 0.15");
    window.fill("visibility.dim", "0,15");
    window.screenshot("editor-visibility");

    window.click("section/AQL, reliability");
    window.choose("sampling.major_aql", "0.65");
    window.choose("sampling.minor_aql", "2.5");
    window.screenshot("editor-lots");
    type_tables(window);
    window.click("Save…");
    window.wait_for("No unit of this part has been tested");
    window.screenshot("editor-save-new");
    save(window, "Datasheet, version 1");

    const db::Spec spec = station::find_part(database, "EXAMPLE-A").spec;
    CHECK((spec.revision.author == "engineer 1" && spec.revision.reason == "Datasheet, version 1"));
    CHECK(spec.part.maker == "Example Maker");
    CHECK((spec.part.sampling.minor_aql == 2.5 && !spec.part.assumed.contains("geometry.dot")));
    CHECK((spec.part.visibility.dim == 0.15 && !spec.part.assumed.contains("visibility.dim")));
    CHECK(spec.part.geometry.bezel_play_mm == 0.3);
    CHECK(spec.part.limit_for(specs::Quantity::logic_current)->required);
    CHECK(spec.part.tables.at(1).rows.at(2).judge_as == "Spot");
    CHECK(spec.part.tables.at(2).total == 3);
    CHECK((spec.part.assumed.contains("supply.logic_v") && spec.part.assumed.contains("geometry.outline")));
    CHECK(spec.part.group_rules ==
          std::vector<specs::GroupRule>{
              {"Dense", {"Spot", "Line", "Bubble"}, specs::Severity::minor, true, "2 within 3 mm"}});

    window.press("F1");
    tests::test_without_lot(window, "EXAMPLE-A");
    tests::plant(window, "Black spot, 0.45 mm");
    window.scan("A1");
    window.wait_for("Spot row 4 allows none");
    CHECK(db::find_results(database, {}).at(0).revision == spec.revision.id);

    choose_part(window, "EXAMPLE-A");
    window.click("Edit");
    window.click("table[1]");
    window.fill("table[1].rows[4].allow", "1");
    window.press("ctrl+s");
    window.wait_for("1 of 1 stored unit would be judged differently");
    CHECK(window.shows("Was: d > 0.25: allow 0"));
    window.screenshot("editor-save-revision");
    save(window, "Agreed with the supplier");
    window.wait_for("Agreed with the supplier");
    window.screenshot("editor-revisions");
    CHECK(station::find_part(database, "EXAMPLE-A").spec.revision.number == 2);
}

TEST_CASE("Tables come from files and the clipboard, and unsaved work is not dropped") {
    const tests::Program program;
    StationWindow window(program);
    choose_part(window, "G1206T2FSW6B-B1");
    const int missing_at_first = window.missing_glyphs();
    window.click("Edit");
    for (const std::string& section : std::vector<std::string>{"Geometry", "Wiring", "Limits", "Operator checks"}) {
        window.click("section/" + section);
        window.screenshot("editor-graphic-" + section.substr(0, 4));
    }
    window.click("check[7]");
    window.screenshot("editor-check");
    window.click("table[4]");
    window.screenshot("editor-two-sizes");

    window.click("table[2]");
    choose_file(window, "Import CSV…", program.home.write("bad.csv", "d <= 0,1,3\n"));
    window.wait_for("It has 3 cells");
    CHECK_FALSE(window.is_enabled("Take it"));
    window.press("Escape");
    // "Black spots", "Size;Allowed" and "d≤0,1" as a Chinese Windows saves them.
    choose_file(window, "Import CSV…",
                program.home.write("spots.csv",
                                   "\xBA\xDA\xB5\xE3\r\nSize;Allowed\r\nd\xA1\xDC"
                                   "0,1;3\r\n0,15<d<0,3;2\r\n0,25<d<0,4;1\r\n"));
    window.click("Take it");
    CHECK(window.value_of("table[2].rows[1].when") == "d≤0,1");
    CHECK((window.shows("Gap below row 2") && window.shows("Rows 2 and 3 overlap")));
    window.screenshot("editor-gap-and-overlap");

    // Several cells pasted into one would run together into another number.
    window.click("Copy");
    window.click("table[3]");
    window.click("table[3].rows[1].when");
    window.press("ctrl+v");
    window.click("Take it");
    CHECK(window.value_of("table[3].rows[1].when") == "d≤0,1");
    CHECK(window.value_of("table[3].rows[3].allow") == "1");
    window.click("section/Limits");
    window.click("limits.logic_current.max");
    window.press("ctrl+v");
    window.wait_for("Nothing was pasted");
    window.press("Escape");
    CHECK(window.value_of("limits.logic_current.max") == "10.08");

    window.fill("limits.logic_current.max", "1,250");
    window.wait_for("decimal comma");
    window.screenshot("editor-limit-wrong");
    window.click("section/General");
    window.click("1 to correct");
    window.fill("limits.logic_current.max", "0.012 A");
    window.click("All parts");
    window.wait_for("have not been saved");
    window.screenshot("editor-discard");
    window.press("Escape");

    const std::filesystem::path file = program.home / "part.toml";
    choose_file(window, "Export TOML…", file);
    window.wait_for("Saved " + file.string());
    specs::Part exported = *specs::read_part_file(file).part;
    CHECK(exported.limit_for(specs::Quantity::logic_current)->max == 12);
    specs::write_file(file, "# M\xFCller\n" + specs::read_file("specs/parts/GENERIC-2004-YG.toml", specs::mebibyte));
    window.click("All parts");
    window.click("Discard");
    choose_file(window, "Import TOML…", file);
    window.wait_for("Check the imported text");
    CHECK(window.shows("read as Windows-1252"));
    window.screenshot("editor-code-page");
    window.press("Escape");

    exported.maker = "示例 Électronique";
    specs::write_file(file, specs::write_part(exported));
    window.click("All parts");
    choose_file(window, "Import TOML…", file);
    window.click("Save…");
    window.wait_for("Now: at most 12 mA");
    window.screenshot("editor-save-import");
    CHECK(window.shows("示例 Électronique"));
    CHECK(window.missing_glyphs() == missing_at_first);
}

TEST_CASE("A maker's table is pasted into a new 240 x 128 part, and dead dots are judged by it") {
    const tests::Program program;
    StationWindow window(program);
    window.press("F4");
    window.click("From a template…");
    window.screenshot("editor-templates");
    window.click("templates/GENERIC-T6963C-240128*");
    window.fill("number", "EXAMPLE-240128");
    window.click("section/Geometry");
    window.wait_for("The camera needs");
    window.screenshot("editor-large-geometry");
    window.click("section/Wiring");
    window.screenshot("editor-8080");
    window.click("section/Tables");
    window.copy(std::string(tests::table_by_panel_size) + "Spot d > 9\t0\tsee sample\t0\n");
    window.click("Paste");
    window.wait_for("Say which one column");
    window.screenshot("editor-paste-columns");
    window.choose("column 3", "count");
    window.wait_for("1 line needs a hand");
    window.screenshot("editor-paste-read");
    window.fill("line 23 cell 3", "Not allowed");
    window.screenshot("editor-paste-mended");
    window.click("Take it");
    window.click("section/Dead dots");
    CHECK(window.value_of("dot_table[1].singles") == "4");
    window.screenshot("editor-dots");
    window.click("Save…");
    window.wait_for("No unit of this part has been tested");
    save(window, "Datasheet, the column for 5 to 7 inches");

    window.press("F1");
    tests::test_without_lot(window, "EXAMPLE-240128");
    for (const auto& [serial, defect] : {std::pair{"D1", "One dead dot"}, {"D2", "Two dead dots side by side"}}) {
        tests::plant(window, defect);
        tests::pass_unit(window, serial);
    }
    tests::plant(window, "Five dead dots, far apart");
    window.scan("D5");
    window.wait_for("5 single bright dots; Bright dots allows 2");
    window.screenshot("five-dead-dots");
    db::Database database(tests::database_file_of(program));
    std::vector<std::string> rules;
    for (const db::ResultSummary& result : db::find_results(database, {})) {
        rules.push_back(db::load_result(database, result.id).findings.at(0).grade.rule.english() + " " +
                        std::string(name_of(result.verdict)));
    }
    CHECK(rules == std::vector<std::string>{"Bright dots (single dots: allow 2) fail",
                                            "Bright dots (pairs: allow 1) pass",
                                            "Bright dots (single dots: allow 2) pass"});
}

TEST_CASE("An engineer gives a part its serials' pattern, a check's criterion and drawing, and translations") {
    using specs::Language;
    const tests::Program program;
    StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    choose_part(window, tests::small_part_number);
    window.click("Edit");
    window.fill("trial serial", "SN12345");
    window.fill("serial_pattern", "SN####|");
    window.wait_for_control("1 to correct");
    CHECK_FALSE((window.shows("It fits") || window.shows("It is refused")));
    window.fill("serial_pattern", "SN####");
    window.wait_for("It is refused");
    window.fill("trial serial", "sn1234");
    window.wait_for("It fits");
    window.screenshot("editor-serials");

    window.click("section/Operator checks");
    window.fill("check[1].name", "Ribbon");
    window.fill("check[1].criterion", "No crease");
    window.choose("check[1].drawing", label_of(specs::CheckDrawing::scratch).english());
    window.wheel("check[1].drawing", -10);
    window.screenshot("editor-guidance");

    window.click("section/Translations");
    window.wait_for("2 texts lack a translation");
    window.screenshot("editor-translations");
    window.fill("Search translations", "ribbon");
    window.copy("排线");
    window.click(specs::translation_key(Language::zh_cn, "Ribbon"));
    window.press("ctrl+v");
    window.fill(specs::translation_key(Language::zh_tw, "Ribbon"), "FPC");
    window.wait_for("1 text lacks a translation");
    window.fill(specs::translation_key(Language::zh_tw, "Ribbon"), "");
    window.fill("Search translations", "crease");
    window.fill(specs::translation_key(Language::zh_tw, "No crease"), "OK");

    // A translation whose text has since changed can be removed.
    window.click("section/Operator checks");
    window.fill("check[1].criterion", "No fold");
    window.click("section/Translations");
    window.wait_for("the translation is not used");
    window.screenshot("editor-translation-left-over");
    window.click("Remove##No crease");
    window.click("Save…");
    window.wait_for("No unit of this part has been tested");
    window.screenshot("editor-save-translations");
    save(window, "For the night shift");

    const specs::Part part = station::find_part(database, tests::small_part_number).spec.part;
    CHECK(part.serial_pattern == "SN####");
    CHECK(part.checks.at(0).criterion == "No fold");
    CHECK(part.checks.at(0).drawing == specs::CheckDrawing::scratch);
    CHECK(part.translations == decltype(part.translations){{Language::zh_cn, {{"Ribbon", "排线"}}}});
}

TEST_CASE("An engineer attaches a photograph to a check, and removes it") {
    const tests::Program program;
    cv::Mat photograph(3000, 4000, CV_8UC3, cv::Scalar(60, 120, 40));
    cv::circle(photograph, {2000, 1500}, 600, cv::Scalar(200, 200, 200), cv::FILLED);
    REQUIRE(cv::imwrite(program.home / "limit.jpg", photograph));
    StationWindow window(program);
    db::Database database(tests::database_file_of(program));
    const auto stored = [&] { return station::check_pictures(database, tests::small_part_number); };
    choose_part(window, tests::small_part_number);
    window.click("Edit");
    window.click("section/Operator checks");
    choose_file(window, "Attach a photograph…", program.home.write("notes.jpg", "no picture"));
    window.wait_for("That did not work");
    window.press("Escape");

    choose_file(window, "Attach a photograph…", program.home / "limit.jpg");
    tests::sign_as_engineer(window);
    window.wait_for_control("Replace the photograph…");
    window.wheel("Replace the photograph…", -10);
    window.screenshot("editor-photograph");
    const cv::Mat kept = cv::imdecode(stored().at(window.value_of("check[1].name")), cv::IMREAD_COLOR);
    CHECK((kept.cols > 0 && kept.cols < photograph.cols));
    CHECK_FALSE(window.is_enabled("Save…"));

    window.click("Add a check");
    window.wait_for("Save the part first");
    CHECK_FALSE(window.is_enabled("Attach a photograph…"));
    window.click("check[1]");
    window.click("Remove##photograph");
    tests::sign_as_engineer(window);
    window.wait_for("No photograph");
    CHECK(stored().empty());
}

TEST_CASE("Parts, templates and revisions are found by typing") {
    const tests::Program program;
    db::Database database(tests::database_file_of(program));
    const auto engineer = station::Engineer::create_first(database, "engineer 1", "a long enough password");
    for (const std::string maker : {"Alder", "Birch", "Cedar", "Damson", "Elm"}) {
        db::Spec spec = station::find_part(database, tests::small_part_number).spec;
        spec.part.maker = maker;
        station::save_spec(database, engineer, spec.part, "Moved to " + maker, spec.revision.id);
    }
    StationWindow window(program);
    window.press("F4");
    window.wait_for_control("parts/G1206T2FSW6B-B1*");
    window.fill("Search parts", "ELM 16109");
    window.click("parts/" + tests::small_part_number + "*");
    window.fill("Search revisions", "birch");
    window.wait_until_gone("Moved to Elm");
    CHECK(window.shows("Moved to Birch"));
    CHECK_FALSE(window.shows("G1206T2FSW6B-B1"));
    window.screenshot("editor-search");

    window.click("From a template…");
    window.fill("search templates", "240128");
    window.wait_until_gone("GENERIC-2004-YG");
    window.click("templates/GENERIC-T6963C-240128*");
    window.click("section/Geometry");
    CHECK(window.value_of("geometry.dots") == "240 x 128");
}
