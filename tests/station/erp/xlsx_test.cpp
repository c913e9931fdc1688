#include <zip.h>

#include <map>

#include "station/erp/deliveries.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

namespace {

using Parts = std::map<std::string, std::string>;

const std::string heading_row =
    R"(<row r="3"><c r="A3" t="s"><v>0</v></c><c r="B3" t="s"><v>1</v></c><c r="D3" t="s"><v>2</v></c>)"
    R"(<c r="E3" t="s"><v>3</v></c><c r="AB3" t="s"><v>4</v></c></row>)";

/// Its columns are A part, B quantity, D order, E due and AB supplier. Styles 1 and 2 are dates, and 3 has six digits.
Parts workbook_with(const std::string& rows, const std::string& after_rows = "", const std::string& properties = "") {
    return {
        {"xl/workbook.xml", R"(<?xml version="1.0"?><workbook><workbookPr )" + properties +
                                R"(/><sheets><sheet name="Old" state="hidden" r:id="c"/><sheet name="Notes" r:id="a"/>)"
                                R"(<sheet name="March" r:id="b"/></sheets></workbook>)"},
        {"xl/_rels/workbook.xml.rels",
         R"(<Relationships><Relationship Id="a" Type="x/worksheet" Target="worksheets/a.xml"/>)"
         R"(<Relationship Id="b" Type="x/worksheet" Target="/xl/worksheets/b.xml"/>)"
         R"(<Relationship Id="s" Type="x/sharedStrings" Target="sharedStrings.xml"/>)"
         R"(<Relationship Id="t" Type="x/styles" Target="styles.xml"/></Relationships>)"},
        {"xl/sharedStrings.xml",
         "<sst><si><t>料号</t></si><si><r><t>Q</t></r><r><t>ty</t></r></si><si><t>PO</t></si><si><t>Due</t></si>"
         "<si><t>Supplier</t></si><si><t>山田 &amp; Co</t><rPh><t>ヤマダ</t></rPh></si></sst>"},
        {"xl/styles.xml",
         R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy&quot;年&quot;m&quot;月&quot;d"/>)"
         R"(<numFmt numFmtId="165" formatCode="000000"/><numFmt numFmtId="166" formatCode="#,##0;[Red]0"/></numFmts>)"
         R"(<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="166"/><xf numFmtId="14"/>)"
         R"(<xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>)"},
        {"xl/worksheets/a.xml", "<worksheet><sheetData/></worksheet>"},
        {"xl/worksheets/b.xml",
         "<x:worksheet><x:sheetData>" + heading_row + rows + "</x:sheetData>" + after_rows + "</x:worksheet>"},
    };
}

station::Deliveries from_workbook(const Parts& parts) {
    const tests::ScratchFolder folder;
    zipFile zip = zipOpen64((folder / "book.xlsx").c_str(), APPEND_STATUS_CREATE);
    for (const auto& [name, xml] : parts) {
        zipOpenNewFileInZip(zip, name.c_str(), nullptr, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED, Z_BEST_SPEED);
        zipWriteInFileInZip(zip, xml.data(), xml.size());
        zipCloseFileInZip(zip);
    }
    REQUIRE(zipClose(zip, nullptr) == ZIP_OK);
    return station::read_deliveries(folder / "book.xlsx");
}

const std::string two_rows =
    R"(<row r="5"><c r="A5" t="inlineStr"><is><t>A</t></is></c><c r="B5"><f>2*600</f><v>1200</v></c>)"
    R"(<c r="D5" s="3"><v>4512</v></c><c r="E5" s="1"><v>46082.5</v></c><c r="AB5" t="s"><v>5</v></c></row>)"
    R"(<row><c><v>12864</v></c><c><v>4.9999999999999999E2</v></c><c/><c><v>1.23E+11</v></c><c s="2"><v>46083</v></c></row>)";

}  // namespace

TEST_CASE("a workbook's cells are read as a spreadsheet shows them") {
    const station::Deliveries read =
        from_workbook(workbook_with(two_rows, R"(<mergeCells><mergeCell ref="AB5:AB6"/></mergeCells>)"));
    CHECK(read.problems.empty());
    CHECK(read.rows ==
          std::vector<station::Delivery>{{5, "A", 1200, "山田 & Co", "004512", "", "2026-03-01"},
                                         {6, "12864", 500, "山田 & Co", "123000000000", "", "2026-03-02"}});
    CHECK(from_workbook(workbook_with(two_rows, "", R"(date1904="1")")).rows.at(0).due == "2030-03-02");
}

TEST_CASE("what a workbook has lost or garbled is told") {
    const auto problem = [](const std::string& cells, const std::string& after_rows = "") {
        const station::Deliveries read =
            from_workbook(workbook_with(two_rows + R"(<row r="7">)" + cells + "</row>", after_rows));
        REQUIRE(read.problems.size() == 1);
        CHECK(read.problems[0].line == 7);
        return read.problems[0].message.english();
    };
    const std::string part = R"(<c t="str"><v>B</v></c>)";
    CHECK_THAT(problem(part + "<c><v>5</v></c><c/><c><v>1.23456789012346E+17</v></c>"), Mentions("rounded"));
    CHECK_THAT(problem(part + "<c><f>B5*2</f></c>"), Mentions("no result"));
    CHECK_THAT(problem(part + R"(<c t="e"><v>#N/A</v></c>)"), Mentions("error"));
    CHECK_THAT(problem(part + R"(<c s="1"><v>46082</v></c>)"), Mentions("whole number"));
    CHECK_THAT(problem(R"(<c s="1"><v>46082</v></c><c><v>5</v></c>)"), Mentions("made the date"));
    CHECK_THAT(problem(part, R"(<mergeCell ref="B6:B7"/>)"), Mentions("merged"));

    Parts parts = workbook_with(two_rows);
    parts["xl/worksheets/a.xml"] = parts["xl/worksheets/b.xml"];
    CHECK_THAT(from_workbook(parts).problems.at(0).message.english(), Mentions("Only the sheet \"Notes\""));
}

TEST_CASE("a workbook that is damaged or unpacks without end is refused") {
    CHECK_THROWS_WITH(from_workbook({{"content.xml", "<a/>"}}), Mentions("not a whole .xlsx"));
    CHECK_THROWS_WITH(from_workbook(workbook_with("<row>")), Mentions("XML is damaged"));
    CHECK_THROWS_WITH(from_workbook(workbook_with(R"(<row><c t="s"><v>99</v></c></row>)")), Mentions("not a whole"));
    CHECK_THROWS_WITH(from_workbook(workbook_with(R"(<row><c r="ZZZZZZ1"/></row>)")), Mentions("not a whole"));
    std::string rows;
    for (int i = 0; i < 200; ++i) {
        rows += R"(<row><c t="s"><v>5</v></c></row>)";
    }
    Parts parts = workbook_with(rows);
    std::string& strings = parts["xl/sharedStrings.xml"];
    strings.insert(strings.find("山田"), std::string(1'000'000, 'x'));
    CHECK_THROWS_WITH(from_workbook(parts), Mentions("too large"));
}
