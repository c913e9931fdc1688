#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "reports/reports.hpp"
#include "specs/support/error.hpp"
#include "station/lots/units.hpp"
#include "tests/reports/office.hpp"

namespace tests {
namespace {

using db::Disposition;

/// A major, two minors, a retest, a review and an override.
db::Lot eventful_lot(Office& office) {
    db::Lot lot = office.open_lot("L-2611", 500);
    office.test(lot, "S-OPEN", {{open_column(37)}});
    office.test(lot, "S-SPOT", {{spot(0.31), spot(0.12, {40, 20})}});
    office.test(lot, "S-HAIR",
                {{{.kind = specs::DefectKind::line,
                   .x_mm = 50,
                   .y_mm = 10,
                   .length_mm = 4.2,
                   .width_mm = 0.04,
                   .length_uncertainty_mm = 0.05,
                   .width_uncertainty_mm = 0.004,
                   .path = {{48, 9}, {50, 10}, {51.5, 11.5}}}}});
    office.test(lot, "S-WIPED", {{spot(0.4)}});
    office.test(lot, "S-WIPED", {.retest_reason = "dust wiped off"});
    const db::Result doubtful = office.test(lot, "S-DOUBT", {{spot(0.2, {30, 25})}});
    station::decide_review(office.database, doubtful.id, specs::Verdict::pass, "operator 2");
    const db::Result failed = office.test(lot, "S-WAIVED", {{spot(0.25, {-1, 30})}});
    station::override_verdict(office.database, office.engineer(), failed.id, std::nullopt, "hidden by the bezel");
    office.fill(lot);
    station::close_lot(office.database, lot.id, Disposition::return_to_supplier, "operator 1", "RMA 118 is agreed");
    return lot;
}

}  // namespace

TEST_CASE("dim areas, mura and unexplained marks are reported with their size and place") {
    using specs::DefectKind;
    Office office;
    const db::Lot lot = office.open_lot("L-1", 500);
    office.test(lot, "S-DIM",
                {{{.kind = DefectKind::dim,
                   .x_mm = 2,
                   .y_mm = 2,
                   .length_mm = 1,
                   .width_mm = 1,
                   .columns = {3, 4},
                   .rows = {3, 4}}}});
    office.test(lot, "S-MURA", {{{DefectKind::mura, 30, 20, 7, 5}}});
    const db::Result asked = office.test(lot, "S-ODD", {{{DefectKind::unexplained, 41, 9, 0.35, 0.04}}});
    station::decide_review(office.database, asked.id, specs::Verdict::fail, "operator 2");
    reports::write_lot_report(office.database, lot.name, office.folder / "kinds.pdf");
    const std::string text = office.text_of("kinds.pdf");
    for (const char* words :
         {"S-DIM Failed, major", "Dim area at columns 3 and 4, rows 3 and 4", "S-MURA Failed, minor",
          "Mura of 7.00 x 5.00 mm", "S-ODD Failed, minor", "0.35 × 0.04 mm", "x 41.00, y 9.00 mm"}) {
        CHECK_THAT(text, Mentions(words));
    }
}

TEST_CASE("a lot's report holds the decision and all that it rests on") {
    Office office;
    const db::Lot lot = eventful_lot(office);
    for (const char* name : {"lot.pdf", "lot.XLSX", "lot.csv", "lot.json"}) {
        reports::write_lot_report(office.database, lot.name, office.folder / name);
    }

    const std::vector<std::string> pages = office.pages_of("lot.pdf");
    for (const char* words :
         {"REJECTED", "Example Displays", "PO-4711", "MIL-STD-105E", "Major Normal 0.40 H 32 0 1 32 1 Reject",
          "Minor Normal 1.0 H 50 1 2 50 2 Reject", "RMA 118 is agreed", "Name and signature"}) {
        CHECK_THAT(pages[0], Mentions(words));
    }
    for (std::size_t i = 0; i < pages.size(); ++i) {
        CHECK_THAT(pages[i], Mentions("SIMULATED DATA") && Mentions(fmt::format("Page {} of {}", i + 1, pages.size())));
    }
    const std::string text = office.text_of("lot.pdf");
    for (const char* words :
         {"Why units failed", "Open circuit", "Where on the glass", "What the plan can tell", "S-SPOT Failed, minor",
          "d 0.310 ± 0.008 mm", "x 12.40, y 7.90 mm", "W 0.040 ± 0.004 mm", "Retest: dust wiped off",
          "Review decided: Pass operator 2", "hidden by the bezel", "Flicker.", "Assumed", "as shipped"}) {
        CHECK_THAT(text, Mentions(words));
    }
    CHECK_THAT(text, !Mentions("Soldering"));  // answered, so not among what was left out

    const std::vector<std::uint8_t> crop =
        db::load_result(office.database, db::lot_status(office.database, lot).unit("S-SPOT")->standing().id)
            .evidence[0]
            .bytes;
    CHECK(office.bytes_of("lot.pdf").find(std::string(crop.begin(), crop.end())) != std::string::npos);
    CHECK(office.bytes_of("lot.pdf").size() < 200'000);

    CHECK(cell(office.sheet_of("lot.XLSX", 1), "Decision", "Value") == "Rejected");
    CHECK(cell(office.sheet_of("lot.XLSX", 2), "minor", "Defectives") == "#2");
    const Cells units = office.sheet_of("lot.XLSX", 3);
    CHECK(units.size() == 2 + 50);
    CHECK(cell(units, "S-OPEN", "Class") == "major");
    CHECK(cell(units, "S-WIPED", "State") == "passed");
    CHECK(cell(units, "S-WIPED", "First pass") == "no");
    CHECK(cell(units, "S-WAIVED", "Overridden") == "yes");
    CHECK(cell(units, "S-SPOT", "Logic current (mA)") == "#1.1");
    CHECK(cell(office.sheet_of("lot.XLSX", 4), "S-SPOT", "d (mm)") == "#0.31");
    for (int sheet = 1; sheet <= 8; ++sheet) {
        CHECK_THAT(office.sheet_of("lot.XLSX", sheet)[0][0], Mentions("SIMULATED"));
    }

    const std::string csv = office.bytes_of("lot.csv");
    CHECK(csv.starts_with("\xef\xbb\xbf\"Lot\","));
    CHECK(std::ranges::count(csv, '\n') == 1 + 50);
    CHECK(csv.ends_with(R"(,"yes","camera","no",,"MIL-STD-105E")"
                        "\r\n"));

    const auto json = nlohmann::json::parse(office.bytes_of("lot.json"));
    CHECK(json["simulated"] == true);
    CHECK(json["decision"] == "reject");
    CHECK(json["results"].size() == 50);
}

TEST_CASE("an open lot's report never reads as a decision") {
    Office office(graphic_part, false);
    const db::Lot lot = office.open_lot("L-1", 500);
    reports::write_lot_report(office.database, lot.id, office.folder / "empty.pdf");
    CHECK_THAT(office.text_of("empty.pdf"), Mentions("IN PROGRESS") && !Mentions("imulated"));

    office.test(lot, "S-1", {.checks_answered = false});
    office.test(lot, "S-2", {{spot(0.2)}});
    reports::write_lot_report(office.database, lot.id, office.folder / "open.pdf");
    CHECK_THAT(office.text_of("open.pdf"), Mentions("Interim report") && Mentions("Units in review") &&
                                               Mentions("S-1 Checks open") && Mentions("Left out on 1 unit:") &&
                                               Mentions("Soldering"));
}

TEST_CASE("a large lot with long Chinese names is all there, and small") {
    Office office;
    std::string supplier = "示例";
    for (int i = 0; i < 8; ++i) {
        supplier += "液晶显示技术（深圳）有限公司";
    }
    const db::Lot lot =
        office.open_lot("来料批次二〇二六年第十一周第三批液晶显示模块全数检验-0042", 500, supplier, true);
    db::Transaction one_write(office.database);
    for (int i = 1; i <= 500; ++i) {
        const specs::PointMm at{std::fmod(i * 7.3, 66), std::fmod(i * 3.1, 33)};
        office.test(lot, fmt::format("序列号-{:06}", i),
                    {i % 7 != 0 ? std::vector<specs::Finding>()
                                : std::vector{i % 5 == 0 ? open_column(i % 128) : spot(0.3, at)}});
    }
    one_write.commit();
    station::close_lot(office.database, lot.id, Disposition::return_to_supplier, "检验员一",
                       "黑点和断线过多，整批退回。");
    reports::write_lot_report(office.database, lot.id, office.folder / "large.pdf");

    const std::vector<std::string> pages = office.pages_of("large.pdf");
    CHECK_THAT(pages[0], Mentions("示例液晶显示技术") && Mentions("整批退回") && Mentions("Name and signature"));
    const std::string text = office.text_of("large.pdf");
    int listed = 0;
    for (int i = 1; i <= 500; ++i) {
        listed += text.find(fmt::format("-{:06}", i)) != std::string::npos ? 1 : 0;
    }
    CHECK(listed == 500);
    CHECK_THAT(text, Mentions("The first 60 of 71") && Mentions("Further failed units"));
    CHECK(office.bytes_of("large.pdf").size() < 700'000);
}

TEST_CASE("what a user typed stays text") {
    Office office;
    const db::Lot lot = office.open_lot("../L&1", 8, "<b>Example</b> &amp; {0} %s 128x64");
    const std::vector<std::string> serials{
        "=1+1",  "+SUM(A1)", "@A1",  "-2+3", "000123", "1E5", "12345678901234567", "3-4",   "MAR-26", "(123)",
        "1 2/3", "26 sept",  "Dec1", "TRUE", "#N/A",   "$12", "1:30 PM",           "3月4日"};
    for (const std::string& serial : serials) {
        office.test(lot, serial);
    }
    for (const char* harmless : {"4711", "E12", "MARK-26"}) {
        office.test(lot, harmless);
    }
    office.test(lot, "a,\"b\"");
    office.test(lot, "<r>x</r>");
    office.test(lot, "_x0041_");
    for (const char* name : {"typed.pdf", "typed.xlsx", "typed.csv"}) {
        reports::write_lot_report(office.database, lot.id, office.folder / name);
    }
    CHECK_THAT(office.text_of("typed.pdf"), Mentions("<b>Example</b> &amp; {0} %s 128x64"));

    const Cells units = office.sheet_of("typed.xlsx", 3);
    const std::string csv = office.bytes_of("typed.csv");
    for (const std::string& serial : serials) {
        CHECK(cell(units, serial, "Serial") == serial);
        CHECK_THAT(csv, Mentions(",\"'" + serial + "\","));
    }
    CHECK(cell(units, "<r>x</r>", "State") == "passed");
    CHECK(cell(units, "_x005F_x0041_", "State") == "passed");
    CHECK_THAT(office.part_of_workbook("typed.xlsx", "worksheets/sheet3.xml"),
               !Mentions("<f>") && !Mentions("hyperlink"));
    CHECK_THAT(csv, Mentions(",\"E12\",") && Mentions(",\"MARK-26\","));
    CHECK_THAT(csv, Mentions(",\"4711\",") && Mentions(R"(,"a,""b""",)"));

    CHECK(reports::file_stem_for(lot.name) == "_L&1");
    CHECK(reports::file_stem_for("..") == "report");
    CHECK(reports::file_stem_for("批次 1:2") == "批次 1_2");
}

TEST_CASE("a report that cannot be made leaves the old file as it was") {
    Office office;
    const db::Lot lot = office.open_lot("L-1", 50);
    const auto old = office.folder.write("old.pdf", "earlier");
    CHECK_THROWS_WITH(reports::write_lot_report(office.database, "L-2", old), Mentions("L-2"));
    CHECK(office.bytes_of("old.pdf") == "earlier");
    CHECK_THROWS_WITH(reports::write_lot_report(office.database, lot.id, office.folder / "lot.xls"), Mentions(".xlsx"));
    CHECK_THROWS_AS(reports::write_lot_report(office.database, lot.id, old / "lot.pdf"), specs::Error);
}

TEST_CASE("a unit's report shows one test, and says when another counts") {
    Office office;
    const db::Lot lot = office.open_lot("L-1", 50);
    const db::Result first =
        office.test(lot, "S-1", {{spot(0.05, {3, 3}), spot(0.31)}, {{specs::Quantity::logic_current, 3.6, 0.02}}});
    reports::write_unit_report(office.database, first.id, office.folder / "unit.pdf");
    CHECK_THAT(office.text_of("unit.pdf"), Mentions("FAILED, MAJOR") && Mentions("No. 2: black spot") &&
                                               Mentions("Disregarded") && Mentions("at most 3 mA NG") &&
                                               Mentions("Nothing found OK"));
    reports::write_unit_report(office.database, first.id, office.folder / "unit.xlsx");
    CHECK(cell(office.sheet_of("unit.xlsx", 2), "#0.31", "Standing") == "rejected");

    const db::Result unexplained = office.test(lot, "S-1");
    reports::write_unit_report(office.database, unexplained.id, office.folder / "retest.pdf");
    CHECK_THAT(office.text_of("retest.pdf"), Mentions("Another test counts for this unit: Failed, major"));
    reports::write_unit_report(office.database, unexplained.id, office.folder / "retest.json");
    CHECK(nlohmann::json::parse(office.bytes_of("retest.json"))["stands"] == false);
}

}  // namespace tests
