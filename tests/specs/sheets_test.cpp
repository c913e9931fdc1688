#include <fmt/core.h>

#include <algorithm>

#include "specs/checking/check_part.hpp"
#include "specs/format/shipped.hpp"
#include "tests/specs/sheet_text.hpp"
#include "tests/support/catch.hpp"

namespace {

/// Each line that was read, or that is marked.
std::string preview_of(const specs::Sheet& sheet, const specs::Part& part, specs::SheetTarget target) {
    const specs::SheetReading reading = specs::read_sheet(sheet, part, target);
    std::string text = reading.problem.english();
    for (const specs::LineReading& line : reading.lines) {
        const std::string shown =
            !line.problem.empty() ? "HAND" : line.meaning.english() + (line.doubt.empty() ? "" : "?");
        text += shown.empty() ? "" : shown + "|";
    }
    return text;
}

std::string preview_of(const std::string& text) {
    return preview_of(specs::split_sheet(text), specs::shipped_part("FB12864GL-FGBW-02"), {.table = 0});
}

std::string with_separator(std::string text, char separator) {
    std::ranges::replace(text, '\t', separator);
    return text;
}

/// How a part judges from one to six defects of each of a ladder of sizes, in either zone.
std::string verdicts_of(const specs::Part& part, specs::DefectKind kind) {
    std::string verdicts;
    for (const double width : {0.017, 0.025, 0.035, 0.045, 0.055, 0.07, 0.09, 0.11, 0.13, 0.17, 0.22, 0.27, 0.4, 0.6}) {
        for (const double length :
             kind == specs::DefectKind::line ? std::vector{0.9, 1.9, 2.9, 4.9, 6.0} : std::vector{width}) {
            for (int count = 1; count <= 6 && (length > 0.05); ++count) {
                for (const double y : {15.0, -1.5}) {
                    verdicts += name_of(specs::worst_effect(
                        specs::judge_findings(part, tests::several(count, kind, length, width, 11, y)).reasons))[0];
                }
            }
        }
    }
    return verdicts;
}

/// Pasted over a shipped part's table, with tabs and as a PDF gives it, the text must judge as that table did.
void check_gives(const std::string& number, const std::string& table, const std::string& text,
                 bool from_pdf_too = true) {
    const specs::Part& shipped = specs::shipped_part(number);
    const specs::SheetTarget target{.table = shipped.table_named(table) - shipped.tables.data()};
    const specs::DefectKind kind = shipped.table_named(table)->defects.front();
    const std::string expected = verdicts_of(shipped, kind);
    for (const char separator : std::string(from_pdf_too ? "\t " : "\t")) {
        const specs::Sheet sheet = specs::split_sheet(with_separator(text, separator));
        CAPTURE(number, table, separator, preview_of(sheet, shipped, target));
        specs::Part part = shipped;
        part.tables[*target.table].rows.clear();
        part.tables[*target.table].spacing_mm.reset();
        const specs::SheetReading reading = specs::read_sheet(sheet, part, target);
        REQUIRE(reading.is_sound());
        specs::apply_sheet(reading, target, part);
        CHECK(part.tables[*target.table].spacing_mm == shipped.tables[*target.table].spacing_mm);
        CHECK((verdicts_of(part, kind) == expected));
    }
}

}  // namespace

TEST_CASE("the tables of FB12864GL and FB16109 are read as they are printed") {
    const std::string number = GENERATE("FB12864GL-FGBW-02", "FB16109-GCNN");
    check_gives(number, "Point defect",
                "3\tPoint defect $\\phi = (X+Y)/2$\nPoint Size\tAcceptable Qty.\n$\\phi \\leq 0.10$\tDisregard\n"
                "$0.10 < \\phi \\leq 0.15$\tPositive:4\n\tNegative:3\n$0.15 < \\phi \\leq "
                "0.2$\tPositive:3\n\tNegative:2\n$\\phi > 0.2$\t0\n");
    check_gives(number, "Line defect",
                "Line\t\tAcceptable Qty.\nL\tW\n---\t0.015 ≥ W\tDisregard\n3.0 ≥ L\t0.03 ≥ W\t2\n2.0 ≥ L\t0.05 ≥ W\n"
                "1.0 ≥ L\t0.1 > W\t1\n---\t0.05 < W\tApplied as point defect\n");
    check_gives(number, "Pinhole",
                "Point Size\tAcceptable Qty\nφ ≤ 1/4W\tDisregard\n1/4W < φ ≤ 1/2W\t1\nφ > 1/2W\t0\n");
}

TEST_CASE("the tables of G128641 are read with their zones") {
    const std::string number = "G128641-KBW-VA10";
    const std::string heading = "Zone Dimension\tAcceptable Number\t\t\tClass Of Defects\tAcceptable Level\n\tA\tB\n";
    check_gives(number, "Black or white spot",
                heading + "D < 0.15\t*\t*\tMinor\t2.5\n0.15 ≤ D ≤ 0.2\t4\t4\n0.2 ≤ D ≤ 0.25\t2\t2\nD ≤ 0.3\t0\t1\n");
    check_gives(number, "Air bubble", heading + "D ≤ 0.15\t*\t*\tMinor\t2.5\n0.15 < D ≤ 0.25\t2\t*\n0.25 < D\t0\t1\n");
    check_gives(number, "Scratch",
                "Zone\t\tAcceptable Number\t\tClass Of Defects\tAcceptable Level\nX(mm)\tY(mm)\tA\tB\n*\t0.04 ≥ "
                "W\t*\t*\tMinor\t2.5\n"
                "3.0 ≥ L\t0.06 ≥ W\t4\t4\n2.0 ≥ L\t0.08 ≥ W\t2\t3\n—\t0.1 < W\t0\t1\n");
}

TEST_CASE("the tables of G1206T2 are turned, since their sizes run across") {
    const std::string number = "G1206T2FSW6B-B1";
    const std::string counts = "\t\t\tACC. NO.\t3EA / 100mm ²\t2\t1\t0\n";
    const std::string note = "\t\t\tNote\tDistance between two defects > 10mm.\n";
    const std::string quarters = "\tΦ\tΦ ≤ 0.10\t0.10 < Φ ≤ 0.20\t0.20 < Φ ≤ 0.25\tΦ > 0.25\n";
    check_gives(number, "Linear defect",
                "\t\tW\tW ≤ 0.03\t0.03 < W ≤ 0.05\tW > 0.05\nMinor\tLinear Defect\t* Scratch\tL\tL < 5\tL < "
                "3\tAny\n\t\t\tACC. NO.\t1\t1\tReject\n",
                false);
    check_gives(number, "Black spot",
                "Minor\tBlack Spot\t\tΦ\tΦ ≤ 0.1\t0.1 < Φ ≤ 0.15\t0.15 < Φ ≤ 0.2\tΦ > 0.2\n" + counts + note, false);
    check_gives(number, "White spot and bubble",
                "Minor\tWhite Spot\t\tΦ\tΦ ≤ 0.3\t0.3 < Φ ≤ 0.5\t0.5 < Φ\n\t\t\tACC. NO.\t3EA / 100mm ²\t1\t0\n" + note,
                false);
    CHECK(preview_of("Minor\tSegment Defect\t" + quarters + counts +
                     "\t\t\tNote\tW over 1/2 segment. Distance is 10mm\n") ==
          "Φ ≤ 0.10: allow 3EA / 100mm ²|0.10 < Φ ≤ 0.20: allow 2|0.20 < Φ ≤ 0.25: allow 1|Φ > 0.25: allow 0|more than "
          "10 mm apart?|");
    CHECK(preview_of("Minor\tProtuberant Segment\t" + quarters +
                     "\t\t\tW\tGlue\tW ≤ 1/2 Seg W ≤ 0.2\tW ≤ 1/2 Seg W ≤ 0.2\tIgnore\n" + counts) ==
          "HAND|0.10 < Φ ≤ 0.20 and W <= 1/2 dot and W <= 0.2: allow 2?|0.20 < Φ ≤ 0.25 and W <= 1/2 dot and W <= 0.2: "
          "allow 1?|Φ > 0.25: allow 0|");
    CHECK(preview_of("\t\t\tB\tB ≤ 0.4mm\t0.4 < B ≤ 1.0mm\tB > 1.0mm\n\t\t\tB-A\tB-A < 1/2B\tB-A < 0.2\tB-A < "
                     "0.25\n\t\t\tJudge\tAcceptable\tAcceptable\tAcceptable\n") == "HAND|HAND|HAND|");
}

TEST_CASE("G1206T2's tables of the frame and the backlight are read, the first two for operator checks") {
    const specs::Part& part = specs::shipped_part("G1206T2FSW6B-B1");
    const auto for_check = [&](const std::string& name, const std::string& text) {
        return preview_of(specs::split_sheet(text), part, {.check = part.check_named(name) - part.checks.data()});
    };
    CHECK(for_check("Frame scratch",
                    "Minor\tFrame Scratch\tW\tL\tAcceptable of Scratch\n\t\t$w < 0.1\\text{mm}$\tAny\tIgnore\n"
                    "\t\t0.1 ≤ w < 0.2mm\tL ≤ 5.0mm\t2\n\t\t0.2 ≤ w < 0.3mm\tL ≤ 3.0mm\t1\n\t\tw ≥ "
                    "0.3mm\tAny\t0\nNote: distance over 5mm.\n") ==
          "w < 0.1mm: allow Ignore|0.1 ≤ w < 0.2mm and L ≤ 5.0mm: allow 2|0.2 ≤ w < 0.3mm and L ≤ 3.0mm: allow 1|w ≥ "
          "0.3mm: allow 0|?|");
    CHECK(for_check("Frame dent",
                    "Minor\tFrame Dent\t\t\tAcceptable of Dents\n\t\tΦ ≤ 1.0mm\t\t2\n\t\t1.0 < Φ ≤ "
                    "1.5mm\t\t1\n\t\t1.5mm < Φ\t\t0\n") ==
          "Φ ≤ 1.0mm: allow 2|1.0 < Φ ≤ 1.5mm: allow 1|1.5mm < Φ: allow 0|");
    CHECK(preview_of("Minor\tLED dirty\tAcceptable number of units\n\t\tΦ ≤ 0.10mm\tignore\n\t\t0.10 < Φ ≤ "
                     "0.15mm\t2\n\t\t0.15 < Φ ≤ 0.2mm\t1\n"
                     "\t\tΦ > 0.2mm\t0\n\t\tDistance between spots ≥ 5mm\n") ==
          "Φ ≤ 0.10mm: allow ignore|0.10 < Φ ≤ 0.15mm: allow 2|0.15 < Φ ≤ 0.2mm: allow 1|Φ > 0.2mm: allow 0|more than "
          "4.999 mm apart|");
}

TEST_CASE("a table with several columns of counts waits for a choice, and then fills several tables") {
    specs::Part part = specs::shipped_part("GENERIC-T6963C-240128");
    specs::Sheet sheet = specs::split_sheet(with_separator(tests::table_by_panel_size, GENERATE('\t', '|', ';', ' ')));
    CHECK_THAT(specs::read_sheet(sheet, part, {}).problem.english(), Mentions("which one column"));
    REQUIRE(sheet.rival_counts.size() == 3);
    specs::Sheet largest = sheet;
    largest.columns[sheet.rival_counts[2]] = specs::ColumnRole::count;
    CHECK_THAT(preview_of(largest, part, {}), Mentions("Spot: 0.2 < d <= 0.3 or 0.3 < d <= 0.5: allow 6|"));

    sheet.columns[sheet.rival_counts[1]] = specs::ColumnRole::count;
    const specs::SheetTarget target{.table = 0};
    const specs::SheetReading reading = specs::read_sheet(sheet, part, target);
    specs::require_plain(sheet, reading);
    specs::apply_sheet(reading, target, part);
    CHECK_FALSE(specs::has_errors(specs::check_part(part)));
    const auto minor = specs::Severity::minor;
    CHECK(part.dot_tables == std::vector<specs::DotTable>{{"Dark dots", specs::DotShade::dark, minor, 4, 2, 1, 6},
                                                          {"Bright dots", specs::DotShade::bright, minor, 2, 1, 0, 2}});
    std::string tables;
    for (const specs::Table& table : part.tables) {
        tables += fmt::format("{} {} {};", table.name, table.rows.size(), table.spacing_mm.value_or(0));
    }
    CHECK(tables == "Pinhole 3 0;Protrusion 1 0;Spot 5 4.999;Line 3 0;Bubble 4 0;");
    CHECK(part.table_named("Line")->rows[1] == specs::Row{"0.05 < W <= 0.1 and L <= 5", "5"});
}

TEST_CASE("a table in Chinese is read") {
    CHECK(preview_of("项目\t尺寸(mm)\t允许个数\n黑点、白点\tΦ≤0.10\t不计\n\t0.10＜Φ≤0.20\t2个\n\tΦ＞0."
                     "20\t不允许\n线状缺陷\tW≤0.03\t忽略不计\n"
                     "\tW＞0.05\t按点缺陷判定\n暗点\t\tN≤3\n两连暗点\t\t1\n暗点总数\t\t4\n") ==
          "Spot: Φ≤0.10: allow 不计|Spot: 0.10＜Φ≤0.20: allow 2个|Spot: Φ＞0.20: allow 不允许|Line: W≤0.03: allow "
          "忽略不计|Line: W＞0.05: judge as Spot|"
          "Dark dots, single dots: 3|Dark dots, pairs: 1|Dark dots, dots in all: 4|");
    CHECK(preview_of("Φ(mm)\tA區\tB區\n≤0.1\t不計\t不計\n0.1~0.2\t2\t3\n") ==
          "d <=0.1: allow 不計 in A, 不計 in B|0.1 < d <= 0.2: allow 2 in A, 3 in B|");
}

TEST_CASE("a PDF's text is read, whether it gives a line for each row or for each cell") {
    const std::string expected = "d <= 0,1: allow Disregard|0,1 < d <= 0,2: allow 3|d > 0,2: allow Not allowed|";
    CHECK(preview_of("Size Acceptable number\nSpot d ≤ 0,1 Disregard\n0,1 < d ≤ 0,2 3\nd > 0,2 Not allowed\n") ==
          expected);
    CHECK(preview_of("Size\nQty\nd <= 0,1\nDisregard\n0,1 < d <= 0,2\n3\nd > 0,2\nNot allowed\n") == expected);
    CHECK(preview_of("W < 0.1 Any Ignore\n0.1 <= W < 0.2 L <= 5 2\nW >= 0.3 Any 0\n") ==
          "W < 0.1: allow Ignore|0.1 <= W < 0.2 and L <= 5: allow 2|W >= 0.3: allow 0|");
}

TEST_CASE("headed columns may come in any order") {
    const std::string expected = preview_of("When,Allow,Assumed\nd <= 0.1,any,no\nd > 0.1,2,yes\n");
    CHECK_THAT(expected, Mentions("d > 0.1: allow 2"));
    CHECK(preview_of("Assumed,Allow,When\nno,any,d <= 0.1\nyes,2,d > 0.1\n") == expected);
    CHECK(preview_of("Allow\tWhen\tAssumed\nany\td <= 0.1\tno\n2\td > 0.1\tyes\n") == expected);
    CHECK_THAT(preview_of("Allow,When\n2,d <= 1\n0,d > 1,5\n"), Mentions("HAND"));
}

TEST_CASE("words that could change a row's meaning are never dropped in silence") {
    for (const std::string line :
         {"Zone A d <= 0.2\t3", "Spot in zone B d <= 0.2\t3", "Faint spot d <= 0.2\t3", "d <= 0.2 when lit\t3",
          "d <= 0.2\t3 unless dense", "d <= 0.2\t", "At most 3 of all sizes", "Dark dots\t2 in A",
          "Dark dots in zone B\t2", "d <= 0.2\t3\t4", "Distance between spots up to 5 mm"}) {
        const std::string preview = preview_of("d <= 0.1\tany\nd <= 0.15\t4\n" + line);
        CHECK_THAT(line + " gives " + preview, Mentions("HAND") || Mentions("?|") || Mentions("Say which"));
    }
}

TEST_CASE("a pasted table takes its defects from the tables that had them, and their references too") {
    specs::Part part = specs::shipped_part("FB12864GL-FGBW-02");
    const specs::SheetReading reading = specs::read_sheet(
        specs::split_sheet("Spot d <= 0.2\t2\nBubble d <= 0.5\t1\nAll counted bubbles\t1\n"), part, {});
    specs::apply_sheet(reading, {}, part);
    CHECK(part.table_named("Point defect") == nullptr);
    CHECK(part.table_named("Line defect")->rows.back().judge_as == "Spot");
    CHECK(part.table_named("Bubble")->total == 1);
}
