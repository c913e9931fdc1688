// What a supplier and an auditor look for on a lot's report.
#include <nlohmann/json.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "reports/reports.hpp"
#include "station/lots/changes.hpp"
#include "station/lots/suppliers.hpp"
#include "station/lots/units.hpp"
#include "tests/reports/office.hpp"
#include "tests/support/program.hpp"

namespace tests {

TEST_CASE("page 1 says when an acceptance rests on a retest, and who decided") {
    Office office(graphic_part, false);
    station::add_supplier(office.database, office.engineer(), "Example Displays", "a new contract");
    station::set_supplier_standard(office.database, office.engineer(), "Example Displays", specs::Standard::gb_t_2828_1,
                                   "the contract");
    const db::Lot lot = office.open_lot("L-7", 500);
    office.test(lot, "S-OPEN", {{open_column(37)}});
    office.test(lot, "S-OPEN", {.retest_reason = "reseated"});
    office.test(lot, "S-SPOT", {{spot(0.4)}});
    station::void_result(office.database, office.test(lot, "PO-4711").id, "operator 1", "the order's label");
    station::correct_lot(office.database, lot.id, {.date_code = "2612"}, "operator 1", "misread");
    office.fill(lot);
    reports::write_lot_report(office.database, lot.id, office.folder / "referred.pdf");
    CHECK_THAT(office.pages_of("referred.pdf")[0],
               Mentions("REFERRED") && Mentions("An engineer decides") && !Mentions("ACCEPTED"));

    station::close_lot(office.database, lot.id, db::Disposition::accept, office.engineer(), "The socket was worn");
    reports::write_lot_report(office.database, lot.id, office.folder / "rests.pdf");
    const std::string first = office.pages_of("rests.pdf")[0];
    for (const char* words :
         {"ACCEPTED", "An engineer decided this lot", "earlier major failure of S-OPEN", "failure taken back",
          "GB/T 2828.1", "voided: PO-4711", "Set aside the failed unit", "Name and signature"}) {
        CHECK_THAT(first, Mentions(words));
    }
    CHECK_THAT(office.text_of("rests.pdf"), Mentions("to 2612, by operator 1") && Mentions("Test voided"));
}

TEST_CASE("a report names the assumed limits that decided a verdict, and leaves the rest to an appendix") {
    Office office;
    const db::Lot lot = office.open_lot("L-8", 500);
    office.test(lot, "S-MURA", {{{specs::DefectKind::mura, 30, 20, 7, 5}}});
    office.test(lot, "S-OPEN", {{open_column(3)}});
    station::close_lot(office.database, lot.id, db::Disposition::sort, "operator 1");
    station::record_sort(office.database, lot.id, {470, 30}, "operator 1");
    reports::write_lot_report(office.database, lot.id, office.folder / "assumed.pdf");
    CHECK_THAT(office.pages_of("assumed.pdf")[0], Mentions("470 accepted") && Mentions("30 returned"));
    const std::string text = office.text_of("assumed.pdf");
    const std::size_t appendix = text.find("Appendix: the other assumed values");
    REQUIRE(appendix != std::string::npos);
    CHECK_THAT(text.substr(0, appendix),
               Mentions("A faint patch may reach") && Mentions("All units") && !Mentions("Dots may be weaker by"));
    CHECK_THAT(text.substr(appendix), Mentions("Dots may be weaker by") && !Mentions("A faint patch may reach"));
}

TEST_CASE("a report has the buyer's name and logo and local time, and warns of what it cannot show") {
    Office office(graphic_part, false);
    Program program;
    program.environment["TZ"] = "CST-8";
    program.home.write(".config/lcdqc/station.toml", "[reports]\nbuyer = \"示例 Buyer Ltd\"\nlogo = \"logo.png\"\n");
    const auto warnings = [&](const std::string& lot, const std::string& name) {
        return program.ask({"report", lot, "--db", office.database.path(), "--out", office.folder / name})["warnings"]
            .dump();
    };
    office.open_lot("L-9", 500);
    CHECK_THAT(warnings("L-9", "plain.pdf"), Mentions("no logo") && Mentions("logo.png"));
    program.home.write(".config/lcdqc/logo.png", "no picture");
    CHECK_THAT(warnings("L-9", "plain.pdf"), Mentions("not a PNG or JPEG"));

    cv::Mat logo(90, 300, CV_8UC4, cv::Scalar::all(0));
    cv::putText(logo, "EXAMPLE", {8, 65}, cv::FONT_HERSHEY_DUPLEX, 2, {160, 70, 20, 255}, 5);
    cv::imwrite(program.home / ".config/lcdqc/logo.png", logo);
    CHECK(warnings("L-9", "letterhead.pdf") == "[]");
    CHECK_THAT(office.pages_of("letterhead.pdf")[0], Mentions("Buyer Ltd") && Mentions(" +08:00") && !Mentions("UTC"));
    CHECK_THAT(office.bytes_of("letterhead.pdf"), Mentions("/Width 300"));

    office.open_lot("L-10", 500, "Unassigned \U0002FFF0");
    CHECK_THAT(warnings("L-10", "boxes.pdf"), Mentions("No installed font has") && Mentions("U+2FFF0"));
}

}  // namespace tests
