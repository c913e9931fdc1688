// The files that come and go with a lot: expected deliveries, reports, its label and the ERP system's file.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "db/lots/status.hpp"
#include "specs/support/file.hpp"
#include "station/lots/workflow.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

namespace {

const std::vector<std::string> at_a_desk{"--operator", "operator 1"};

void set_erp(tests::Program& program, const std::string& key, const std::filesystem::path& path) {
    program.environment["LCDQC_SETTINGS"] =
        program.home.write("station.toml", "[erp]\n" + key + " = \"" + path.string() + "\"\n");
}

/// From the Test page's first screen to the closed lot on the Lots page.
void accept_lot_of_two(tests::StationWindow& window) {
    tests::open_lot(window, "L-1", 2);
    for (const std::string serial : {"A1", "A2"}) {
        window.scan(serial);
        window.click("Nothing found");
        window.wait_for("PASS");
    }
    window.click("Close lot…");
    window.press("F7");
    window.wait_until_idle();
}

std::string words_in_pdf(const std::filesystem::path& file) {
    return tests::Process({"pdftotext", file, "-"}, {}).wait().out;
}

std::vector<std::filesystem::path> json_files_in(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> files(std::filesystem::directory_iterator(folder), {});
    std::erase_if(files, [](const std::filesystem::path& file) { return file.extension() != ".json"; });
    return files;
}

}  // namespace

TEST_CASE("An expected delivery is searched for, fills in the form, and is not offered again") {
    tests::Program program;
    const std::filesystem::path sheet = program.home.write("expected.csv",
                                                           "Part,Supplier,Quantity,Order number,Date code\n"
                                                           "FB16109-GCNN,Example Supplier,1200,PO-1,2651\n"
                                                           "FB16109-GCNN,Example Supplier,300,PO-2,2652\n"
                                                           "FB16109-GCNN,Example Supplier,1.5k,PO-3,2652\n"
                                                           "X-9,Example Supplier,10,PO-4,2652\n");
    const bool is_set = GENERATE(true, false);
    if (is_set) {
        set_erp(program, "deliveries", sheet);
    }
    tests::StationWindow window(program, at_a_desk);
    const auto show_deliveries = [&] {
        window.click("Expected deliveries…");
        if (!is_set) {
            window.fill("File name", sheet);
            window.click("Open");
        }
        window.wait_for("PO-1");
    };
    window.click("Open a new lot");
    show_deliveries();
    window.screenshot("deliveries");
    CHECK(window.shows("Line 4"));
    window.click("deliveries/ X-9*");
    window.wait_for("There is no part");
    CHECK(window.value_of("Quantity").empty());

    show_deliveries();
    window.fill("search deliveries", "po-2");
    window.wait_until_gone("PO-1");
    window.click("deliveries/*");
    window.fill("Lot name", "L-1");
    window.click("Open lot");
    window.wait_for("READY");
    db::Database database(tests::database_file_of(program));
    const db::Lot lot = db::load_lot(database, "L-1");
    CHECK(std::tie(lot.part, lot.supplier, lot.quantity, lot.order_number, lot.date_code) ==
          std::tuple(tests::small_part_number, "Example Supplier", 300, "PO-2", "2652"));

    window.click("Change");
    window.wait_for_control("Resume this lot");
    window.click("Open a new lot");
    show_deliveries();
    CHECK_FALSE(window.shows("PO-2"));
}

TEST_CASE("A deliveries file that cannot be read says why") {
    tests::Program program;
    set_erp(program, "deliveries", program.home / "gone.csv");
    tests::StationWindow window(program, at_a_desk);
    window.click("Open a new lot");
    window.wait_for("Sampling plan");
    window.press("F6");
    window.wait_for((program.home / "gone.csv").string());
    window.wait_for_control("Another file…");
}

TEST_CASE("A closed lot goes to the ERP system's folder, and a folder that is missing is reported") {
    tests::Program program;
    const std::filesystem::path outbox = program.home / "outbox";
    set_erp(program, "outbox", outbox);
    std::filesystem::create_directory(outbox);
    tests::StationWindow window(program, at_a_desk);
    accept_lot_of_two(window);
    REQUIRE(json_files_in(outbox).size() == 1);
    CHECK_THAT(nlohmann::json::parse(specs::read_file(json_files_in(outbox)[0], specs::mebibyte)).dump(),
               Mentions("L-1"));

    std::filesystem::remove_all(outbox);
    window.click("Plan and details");
    window.click("Correct…");
    window.fill("Order number", "PO-7");
    window.fill("Reason", "Left out");
    window.press("F7");
    window.wait_for("The ERP system has not been told");
    window.screenshot("erp-warning");
    CHECK(window.shows(outbox.string()));
}

TEST_CASE("A label and a report come in the language chosen, and one that cannot be opened says where it is") {
    tests::Program program;
    const std::filesystem::path viewer = tests::give_viewer(program);
    tests::StationWindow window(program, {"--operator", "operator 1", "--language", "en"});
    accept_lot_of_two(window);
    const auto view = [&](const std::string& button) {
        std::filesystem::remove(program.home / "viewed.pdf");
        window.click(button);
        window.wait_until_idle();
        return words_in_pdf(program.home / "viewed.pdf");
    };
    CHECK_THAT(view("Print label"), Mentions("L-1") && Mentions("ACCEPTED") && !Mentions("供应商"));
    window.choose("Report language", "简体中文");
    CHECK_THAT(view("Open report"), !Mentions("QUANTITY") && Mentions("供应商"));
    window.choose("Report language", "繁體中文 + EN");
    CHECK_THAT(view("Open report"), Mentions("QUANTITY") && Mentions("供應商"));

    program.home.write("bin/xdg-open", "#!/bin/sh\nexit 3\n");
    window.click("Open report");
    window.wait_for("No viewer on this computer");
    CHECK(window.shows("It is saved as " + (program.home / "lcdqc reports").string()));
    window.press("Escape");

    std::filesystem::remove(viewer);
    window.click("Print label");
    window.wait_for("install xdg-utils");
    CHECK(window.shows("It is saved as " + (program.home / "lcdqc reports").string()));
}

TEST_CASE("A long list of open lots is searched by typing, and Enter takes the one that is left") {
    const tests::Program program;
    db::Database database(tests::database_file_of(program));
    for (int i = 1; i <= 8; ++i) {
        station::open_lot(database, {.name = "L-" + std::to_string(i * 11),
                                     .supplier = "Example Supplier",
                                     .part = tests::small_part_number,
                                     .quantity = 8,
                                     .simulated = true,
                                     .opened_by = "operator 1"});
    }
    tests::StationWindow window(program);
    window.wait_for_control("search open lots");
    window.screenshot("test-many-lots");
    window.type("l-33");
    window.wait_until_gone("L-88");
    window.press("Return");
    window.wait_for("READY");
    CHECK(window.shows("L-33"));
    tests::pass_unit(window, "A1");  // the search has let go of the keyboard
}
