// A lot's label, printed as a label printer would and read back by a barcode reader.
#include <nlohmann/json.hpp>
#include <opencv2/core.hpp>
#include <opencv2/imgcodecs.hpp>

#include "reports/reports.hpp"
#include "station/lots/changes.hpp"
#include "station/scanning/label.hpp"
#include "tests/reports/office.hpp"
#include "tests/support/program.hpp"

namespace tests {
namespace {

using db::Disposition;

/// Prints it at 203 dpi with no grey, checks that its edges are blank, and gives what its code holds.
std::string scanned_from(const Office& office, const std::string& name) {
    const std::string stem = office.folder / "printed";
    output_of({"pdftoppm", "-r", "203", "-mono", "-singlefile", office.folder / name, stem});
    const cv::Mat ink = cv::imread(stem + ".pbm", cv::IMREAD_GRAYSCALE) == 0;
    CHECK(ink.size() == cv::Size(800, 480));
    constexpr int edge = 12;
    CHECK(cv::countNonZero(ink) == cv::countNonZero(ink({edge, edge, ink.cols - 2 * edge, ink.rows - 2 * edge})));
    return output_of({"zbarimg", "--quiet", "--nodbus", "--raw", "--oneshot", "-Sbinary", stem + ".pbm"});
}

}  // namespace

TEST_CASE("a closed lot's label says what to keep out of stock, and the station reads its code") {
    Office office;
    const db::Lot lot = office.open_lot("L-2611", 1200);
    const auto label = [&](const std::string& name) {
        reports::write_lot_label(office.database, lot.name, office.folder / name);
    };
    office.test(lot, "S-SPOT", {{spot(0.4)}});
    office.fill(lot);
    CHECK_THROWS_WITH(label("label.pdf"), Mentions("still open"));
    CHECK_FALSE(std::filesystem::exists(office.folder / "label.pdf"));

    station::close_lot(office.database, lot.id, Disposition::accept, "operator 2");
    CHECK_THROWS_WITH(label("label.xlsx"), Mentions(".pdf"));
    label("label.pdf");
    REQUIRE(office.pages_of("label.pdf").size() == 1);
    for (const char* words : {"ACCEPTED", graphic_part, "L-2611", "1,200", "Example Displays", "PO-4711", "operator 2",
                              "Keep 1 unit out of stock", "S-SPOT", "SIMULATED"}) {
        CHECK_THAT(office.text_of("label.pdf"), Mentions(words));
    }
    const std::string scanned = scanned_from(office, "label.pdf");
    CHECK(scanned ==
          fmt::format("[)>{0}06{1}P{2}{1}Q1200{1}KPO-4711{1}1TL-2611{1}10D2611{0}\x04", '\x1E', '\x1D', graphic_part));
    const station::Label read = station::read_label(scanned);
    CHECK(read.parts == std::vector<std::string>{graphic_part});
    CHECK(read.quantity == "1200");
    CHECK(read.order_number == "PO-4711");
    CHECK(read.date_code == "2611");
}

TEST_CASE("the label of a rejected lot follows its disposition") {
    Office office(graphic_part, false);
    const db::Lot lot = office.open_lot("批次 7", 50);
    office.test(lot, "S-OPEN", {{open_column(3)}});
    station::close_lot(office.database, lot.id, Disposition::sort, "operator 1");
    const Program program;
    const auto label = [&](std::vector<std::string> words) {
        words.insert(words.begin(),
                     {"report", "--label", "--db", office.database.path(), "--out", office.folder / "sort.pdf"});
        return program.ask(words);
    };
    CHECK(label({lot.name})["report"] == "label");
    CHECK_THAT(office.text_of("sort.pdf"),
               Mentions("REJECTED") && Mentions("until it is sorted") && !Mentions("SIMULATED"));
    CHECK_THAT(scanned_from(office, "sort.pdf"), Mentions("1T批次 7"));

    station::record_sort(office.database, lot.id, {47, 3}, "operator 1");
    label({lot.name, "--bilingual"});
    CHECK_THAT(office.text_of("sort.pdf"), Mentions("拒收") && Mentions("47 accepted, 3 returned"));
    CHECK_THAT(label({}).value("message", ""), Mentions("Name the lot"));
    CHECK_THAT(label({lot.name, "--history"}).value("message", ""), Mentions("does not go with"));
}

TEST_CASE("long names and many failed units stay on the label, and its code stays readable") {
    Office office;
    const db::Lot lot =
        office.open_lot(std::string(64, 'L'), 100, "深圳市示例光电科技有限公司 " + std::string(180, 'W'), true);
    station::correct_lot(office.database, lot.id,
                         {.order_number = std::string(65, 'K'), .date_code = std::string(64, '9')}, "operator 1",
                         "a trial");
    for (int i = 0; i < 30; ++i) {
        office.test(lot, fmt::format("SN-2611-{:08}", i), {{spot(0.4)}});
    }
    office.fill(lot);
    station::close_lot(office.database, lot.id, Disposition::concession, office.engineer(), "Needed now");
    for (const bool bilingual : {false, true}) {
        std::string warnings;
        const std::string name = bilingual ? "long-both.pdf" : "long.pdf";
        reports::Destination to(office.folder / name, {}, [&](const Text& warning) { warnings += warning.english(); });
        to.bilingual = bilingual;
        reports::write_lot_label(office.database, lot.id, to);
        CHECK_THAT(warnings, Mentions("left out of it: Order number."));
        CHECK_THAT(office.text_of(name), Mentions("Keep 30 units out of stock") &&
                                             Mentions("the report lists them all") && Mentions("SN-2611-00000000"));
        CHECK_THAT(scanned_from(office, name), Mentions("1T" + lot.name) && !Mentions("KKK"));
    }
}

}  // namespace tests
