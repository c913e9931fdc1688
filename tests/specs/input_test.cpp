#include <nlohmann/json.hpp>

#include "specs/criteria/allowance.hpp"
#include "specs/criteria/sizes.hpp"
#include "specs/format/pbm.hpp"
#include "specs/format/table_csv.hpp"
#include "specs/json.hpp"
#include "specs/support/file.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "tests/specs/sheet_text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace specs;
using namespace std::string_literals;

namespace {

/// What a condition means, whatever its spelling.
std::vector<Nanometres> bounds_of(const std::string& when) {
    std::vector<Nanometres> bounds;
    for (const SizeBox& box : parse_size_region(when, 0.48).boxes) {
        for (const auto axis : size_axes) {
            bounds.insert(bounds.end(), {(box.*axis).least, (box.*axis).most});
        }
    }
    return bounds;
}

std::string meaning_of(const std::string& allow) {
    std::vector<std::string> quotas;
    for (const Quota& quota : parse_row_allowance(allow).quotas) {
        quotas.push_back(describe(quota).english() +
                         (quota.polarity ? " if " + std::string(name_of(*quota.polarity)) : ""));
    }
    return join_words(quotas, "");
}

}  // namespace

TEST_CASE("text is the same in every encoding and with every line end") {
    const std::string text = "点 d≤1\nx";
    CHECK(decode_text("\xEF\xBB\xBF点 d≤1\r\nx") == text);
    CHECK(decode_text("\xB5\xE3 d\xA1\xDC"
                      "1\rx") == text);
    CHECK(decode_text("\xFF\xFE\xB9\x70 \0d\0\x64\x22"
                      "1\0\r\0\n\0x\0"s) == text);
    CHECK(decode_text("\x70\xB9\0 \0d\x22\x64\0"
                      "1\0\n\0x"s) == text);
    CHECK(decode_text("M\xFCller, 50 \xB5m") == "Müller, 50 µm");
    CHECK(decode_text("").empty());
    CHECK_THROWS_WITH(decode_text("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s), Mentions("not text"));
    CHECK_THROWS_WITH(decode_text("\xFF\xFEx\0y"s), Mentions("cut off"));
}

TEST_CASE("text is trimmed and quoted safely") {
    CHECK(trim("\u3000\u00A0 a b\t\u200B") == "a b");
    CHECK(same_name("ＦＢ－１ ", "fb-1"));
    CHECK(in_quotes("a\x1B\xFF") == "\"a??\"");
    CHECK(in_quotes(std::string(500, 'x')).size() == 65);
}

TEST_CASE("numbers are read as people type them") {
    for (const char* typed :
         {"0.15", "0,15", " 0.15 mm ", "0.15MM", "０．１５", "0。15", ".15", "+0.150", "0,150", "150 µm", "1.5E-01"}) {
        CAPTURE(typed);
        CHECK(parse_number(typed, "mm") == 0.15);
    }
    CHECK(parse_number("0.06 A", "mA") == 60);
    CHECK(parse_number("−4,8 v", "V") == -4.8);
    for (const char* typed : {"1200", "1,200", "1 200", "１２００ pcs", "1200.0"}) {
        CAPTURE(typed);
        CHECK(parse_whole_number(typed, 1, 5000) == 1200);
    }
}

TEST_CASE("what could be another number is refused") {
    for (const char* typed : {"", "mm", "1,250", "0.1.5", "1.234,5", "0. 15", "1 5", "0.15 in", "nan", "inf", "1e999",
                              "--1", "0x10", "1/2", "15 %"}) {
        CAPTURE(typed);
        CHECK_THROWS_WITH(parse_number(typed, "mm"), Mentions("number") || Mentions("decimal comma"));
    }
    for (const char* typed : {"", "1.200", "1,5", "12,00,0", "5001", "0", "-3", "99999999999999999999", "1e3"}) {
        CAPTURE(typed);
        CHECK_THROWS_WITH(parse_whole_number(typed, 1, 5000), Mentions("whole number") || Mentions("thousands point"));
    }
}

TEST_CASE("a condition means the same however it is typed") {
    CHECK(bounds_of("0.1 < d <= 0.12") == std::vector<Nanometres>{100'001, 120'000, 0, unbounded, 0, unbounded});
    for (const char* typed : {"0,10＜Φ≤0,12 mm", "0.12 ≥ D > 100 um", "d>.1, d=<dot/4", "(d > 0.1 and d <= 1/4 dot)",
                              "０.１<φ≦0.25*DOT", "0.1<d 且 4d<=dot"}) {
        CAPTURE(typed);
        CHECK(bounds_of(typed) == bounds_of("0.1 < d <= 0.12"));
    }
    CHECK(bounds_of("(L<=3, W<=0,03), or (L<=2 & W<=0,05)") ==
          bounds_of("L <= 3 and W <= 0.03 or L <= 2 and W <= 0.05"));
}

TEST_CASE("a condition that is unclear is refused with the cause") {
    CHECK_THROWS_WITH(bounds_of("d <= w/4"), Mentions("written dot"));
    CHECK_THROWS_WITH(bounds_of("d <= 1,250"), Mentions("decimal comma"));
    CHECK_THROWS_WITH(bounds_of("d <= 0. 15"), Mentions("\"15\""));
    CHECK_THROWS_WITH(bounds_of("d <= 0, 15"), Mentions("Expected <"));
    CHECK_THROWS_WITH(bounds_of("d <= 0.1 cm"), Mentions("\"cm\""));
    CHECK_THROWS_WITH(bounds_of("0.2 < d < 0.1"), Mentions("No size"));
    CHECK_THROWS_WITH(bounds_of("L < 3 and (W < 1 or d < 1)"), Mentions("\"(\""));
    CHECK_THROWS_WITH(bounds_of("d < dot/0"), Mentions("zero"));
    CHECK_THROWS_WITH(bounds_of("d"), Mentions("Expected <"));
    CHECK_THROWS_WITH(bounds_of(std::string(301, '(')), Mentions("limit of 300"));
}

TEST_CASE("an allowance is read in the datasheets' words") {
    CHECK(meaning_of("Disregard") == "any");
    CHECK(meaning_of("3EA / 100mm²") == "3 per 100 mm²");
    CHECK(meaning_of("Positive:4；Negative:3") == "4 if positive, 3 if negative");
    CHECK(meaning_of("A 0, B *") == "none in zone A, any in zone B");
    CHECK(meaning_of("1 a dot and 5 a module") == "1 per dot, 5");
    CHECK(meaning_of("2 within 2,5 mm") == "2 in a 2.5 mm circle");
    CHECK_THROWS_WITH(meaning_of("2 in A"), Mentions("zone B"));
    CHECK_THROWS_WITH(meaning_of("4 positive"), Mentions("negative display"));
    CHECK_THROWS_WITH(meaning_of("4, 3"), Mentions("two counts"));
    CHECK_THROWS_WITH(meaning_of("4,3"), Mentions("whole number"));
    CHECK_THROWS_WITH(meaning_of("3,000"), Mentions("decimal comma"));
    CHECK_THROWS_WITH(meaning_of("3 per 100 mm"), Mentions("mm²"));
    CHECK_THROWS_WITH(meaning_of("3 per 100"), Mentions("only one"));
}

TEST_CASE("a table is the same from any spreadsheet") {
    const auto meaning = [](const std::string& csv) {
        std::vector<std::pair<std::vector<Nanometres>, std::string>> rows;
        for (const Row& row : tests::plain_rows(csv)) {
            rows.emplace_back(bounds_of(row.when), row.judge_as.empty() ? meaning_of(row.allow) : row.judge_as);
        }
        return rows;
    };
    const auto expected =
        meaning("W <= 0.02,any\nW <= 0.03 and L <= 3 or W <= 0.05 and L <= 2.5,2\nW > 0.05,judge as Spot");
    REQUIRE(expected.size() == 3);
    CHECK(meaning("\xEF\xBB\xBFLines, in mm;\r\n\r\nSize;Allowed\r\nW ≤ 0,02;any\r\nW≤0,03, L≤3;２\r\nW≤0,05, "
                  "L≤2,5;(shared)\r\nW > 0,05;Judged as Spot\r\n;\r\n") == expected);
    CHECK(meaning("No.\tL\tW (mm)\tQty\n1\t---\t0.02 >= "
                  "W\t*\n2\tL<=3\tW<=0.03\t2\n3\tL<=2.5\tW<=0.05\tshared\n4\t*\t0.05 < W\tjudge as Spot\n") ==
          expected);
    CHECK(meaning("sep=,\n\"Line or\nscratch\",\"How many\"\n\"W <= 0,02\",any\n\"W <= 0.03, L <= 3 or W <= 0.05, L <= "
                  "2.5\",2.0\nW > 0.05,judge as Spot") == expected);
    CHECK(tests::plain_rows("Size,A,B,Remarks\nd <= 0.25,2,*,agreed\n").at(0).allow == "2 in A, * in B");
}

TEST_CASE("a table that could be misread is refused with its line") {
    CHECK_THROWS_WITH(tests::plain_rows("When,Allow\nd <= 0,15,2\n"), Mentions("Line 2: It has 3 cells"));
    CHECK_THROWS_WITH(tests::plain_rows("When,Allow,Assumed\nd <= 0,15,2\n"), Mentions("Line 2"));
    CHECK_THROWS_WITH(tests::plain_rows("d 0.1;3\nd <= 0.2;2\n"), Mentions("Line 1: In the size"));
    CHECK_THROWS_WITH(tests::plain_rows("d 0.1;Disregard\nd <= 0.2;2\n"), Mentions("Line 1: In the size"));
    CHECK_THROWS_WITH(tests::plain_rows("d <= 0.1;3\nd <= 0.2;\nd <= 0.3;1"), Mentions("Line 2") && Mentions("shared"));
    CHECK_THROWS_WITH(tests::plain_rows("Size (µm);Allow\nd <= 100;3\n"), Mentions("in mm"));
    CHECK_THROWS_WITH(tests::plain_rows("Size;A\nd <= 1;3\n"), Mentions("zone B"));
    CHECK_THROWS_WITH(tests::plain_rows("When,Allow,Note\nd <= 0,15,2\n"), Mentions("looks like a count"));
    CHECK_THROWS_WITH(tests::plain_rows("Spots\n"), Mentions("no row"));
    CHECK_THROWS_WITH(tests::plain_rows("\"d <= 1,2\n"), Mentions("never closed"));
    CHECK_THROWS_WITH(tests::plain_rows(std::string(200'000, 'x')), Mentions("128 KiB"));
    CHECK_THAT(write_table_csv({{"=1+1", "@x"}}), Mentions(R"("'=1+1","'@x")"));
}

TEST_CASE("plain and raw bitmaps give the same dots") {
    const Pattern expected{"p", 9, 2, {1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0}};
    CHECK(parse_pbm("\xEF\xBB\xBFP1\r\n# a note\r\n9 2\r\n100000001\r\n0 0 0 0 1 0 1 0 0\r\n", "p") == expected);
    CHECK(parse_pbm("P4 9 2\n\x80\xFF\x0A\x00"s, "p") == expected);
    CHECK(parse_pbm("P4\r\n9 2\r\n\x80\x80\x0A\x00"s, "p") == expected);
    CHECK_THROWS_WITH(parse_pbm("P4 9 2\n\x80\x80\x0A", "p"), Mentions("cut off"));
    CHECK_THROWS_WITH(parse_pbm("P1 2 2 101", "p"), Mentions("3 dots"));
    CHECK_THROWS_WITH(parse_pbm("P1 2 1 12", "p"), Mentions("0 or 1"));
    CHECK_THROWS_WITH(parse_pbm("P4 60000 60000\n", "p"), Mentions("1 to 4096"));
    CHECK_THROWS_WITH(parse_pbm("P2 1 1 255 0", "p"), Mentions("P1 or P4"));
    const tests::ScratchFolder folder;
    CHECK_THROWS_WITH(read_pbm(folder.write("logo.pbm", "P1 2 1 10"), {.columns = 128, .rows = 64}),
                      Mentions("logo.pbm") && Mentions("128 x 64"));
}

TEST_CASE("files are read within a limit and replaced whole") {
    const tests::ScratchFolder folder;
    write_file(folder / "a", "first");
    write_file(folder / "a", "12345");
    CHECK(read_file(folder / "a", 5) == "12345");
    CHECK_THROWS_WITH(read_file(folder / "a", 4), Mentions("limit of 4 bytes"));
    CHECK_THROWS_WITH(read_file(folder / "b", 4), Mentions("No such file"));
    CHECK_THROWS_WITH(read_file(folder.path(), mebibyte), Mentions("not a folder"));
    CHECK_THROWS_WITH(write_file(folder / "b" / "c", "x"), Mentions("Cannot write"));
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("values survive JSON") {
    const auto check_round_trip = []<typename Value>(const Value& value) {
        CHECK(parse_json(nlohmann::json(value).dump()).get<Value>() == value);
    };
    check_round_trip(Finding{DefectKind::line,
                             -1.5,
                             1.0 / 3,
                             2,
                             0.03,
                             0.1,
                             0.004,
                             {},
                             {},
                             {{0, 1}, {2, 3}},
                             DefectKind::bubble,
                             verbatim("弯")});
    check_round_trip(Finding{.kind = DefectKind::short_circuit, .columns = {3, 4}, .rows = {0}});
    check_round_trip(Measurement{Quantity::backlight_luminance, 412.5, 3});
    check_round_trip(Measurement{Quantity::ghost, -0.01});
    check_round_trip(Reason{Verdict::review, std::nullopt, "focus", verbatim("text"), "", {0, 7}});
    check_round_trip(Grade{Standing::doubtful, "Spot", 2, verbatim("rule")});
    check_round_trip(OperatorAnswer{"Dent", OperatorAnswer::Outcome::measured, {{{"L", 1.5}}}, "note"});
    CHECK(nlohmann::json(Finding{.kind = DefectKind::open, .columns = {37}}).dump() ==
          R"({"columns":[37],"kind":"open"})");
}

TEST_CASE("findings that lack what judging needs are refused") {
    const auto with = [](const std::string& fields) {
        return parse_observations(
            R"({"findings": [{"kind": "Black spot", "x_mm": 1, "y_mm": 1, "length_mm": "0,2 mm")" + fields + "}]}");
    };
    CHECK(with(R"(, "WIDTH_MM": 0.1)").findings.at(0).size_mm() == Approx(0.15));
    CHECK_THROWS_WITH(with(""), "findings: entry 1: width_mm is missing.");
    CHECK_THROWS_WITH(with(R"(, "width_mm": null)"), Mentions("width_mm is missing"));
    CHECK_THROWS_WITH(with(R"(, "width_mm": -1)"), Mentions("negative"));
    CHECK_THROWS_WITH(with(R"(, "width_mm": 1e999)"), Mentions("not JSON"));
    CHECK_THROWS_WITH(with(R"(, "width_mm": 1, "width_mm": 0)"), Mentions("twice"));
    CHECK_THROWS_WITH(parse_observations(R"({"findings": [{"kind": "smudge"}]})"), Mentions("black_spot"));
    CHECK_THROWS_WITH(parse_observations(R"({"finding": []})"), Mentions("no list of findings"));
    CHECK_THROWS_WITH(parse_observations(std::string(100'000, '[')), Mentions("nested more than 16"));
}
