#include <algorithm>
#include <filesystem>

#include "specs/checking/check_part.hpp"
#include "specs/format/difference.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/outline.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/file.hpp"
#include "tests/specs/examples.hpp"
#include "tests/specs/sheet_text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace specs;
using namespace tests;

namespace {

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    REQUIRE(text.find(from) != std::string::npos);
    return text.replace(text.find(from), from.size(), to);
}

/// The mistakes of the example spec with one change.
std::string mistakes_with(const std::string& from, const std::string& to) {
    return describe_errors(try_read_part(replaced(spec_with(""), from, to), "x.toml").problems).english();
}

std::string mistakes_in_table(const std::string& rows) {
    const std::string table =
        "[[table]]\nname = \"Spot\"\ndefects = [\"bubble\"]\nclass = \"minor\"\nrows = [\n" + rows + "]\n";
    return describe_errors(try_read_part(spec_with(table), "x.toml").problems).english();
}

std::string mistakes_after(const std::string& number, const std::string& key, const std::string& typed) {
    Part part = shipped_part(number);
    field_at(key)->set(part, typed);
    return describe_errors(check_part(part)).english();
}

std::string warnings_of(const std::vector<Row>& rows) {
    std::string text;
    for (const Problem& problem : check_part(part_with_rows(rows))) {
        REQUIRE_FALSE(problem.error);
        text += problem.key == "table" ? "" : problem.message.english();
    }
    return text;
}

}  // namespace

TEST_CASE("every file in specs/parts is shipped under its name, and survives a round trip") {
    std::size_t files = 0;
    for (const auto& file : std::filesystem::directory_iterator("specs/parts")) {
        if (file.is_regular_file()) {
            ++files;
            const Part& part = shipped_part(file.path().stem().string());
            CHECK(read_part_file(file.path()).part == part);
            CHECK(read_part(write_part(part)) == part);
            CHECK(write_part(part).find("\nuse") == std::string::npos);
        }
    }
    CHECK(files == shipped_parts().size());
    CHECK(shipped_part(" fdcg12864b").number == "FDCG12864B");
    CHECK_THROWS_WITH(shipped_part("X"), Mentions("FDCG12864B"));
}

TEST_CASE("shared files fill in only what a part leaves out, and can be marked as assumed") {
    CHECK(shipped_part("FB12864GL-FGBW-02").timing.cycle_ns == 1500);
    CHECK(shipped_part("FDCG12864B").timing.cycle_ns == 1000);
    CHECK(shipped_part("FB16109-GCNN").limit_for(Quantity::colour_shift)->severity == Severity::minor);
    CHECK_FALSE(shipped_part("FB16109-GCNN").table_named("Pinhole")->assumed);
    CHECK(shipped_part("FDCG12864B").table_named("Pinhole")->assumed);
    CHECK(shipped_part("GENERIC-2004-YG").assumed.contains("timing.cycle_ns"));
    CHECK(std::ranges::count(assumptions(shipped_part("FB12864GL-FGBW-02")), "Dot size: 0.48 x 0.48 mm") == 1);
    CHECK_THAT(mistakes_with("ks0108-20-pin", "ks0108"), Mentions("x.toml:3: use: There is no shared file"));
}

TEST_CASE("character addresses follow the DDRAM layout") {
    const auto address = [](const std::string& number, int column, int row) {
        return ddram_address(shipped_part(number).controller, shipped_part(number).geometry, column, row);
    };
    CHECK(address("FB16109-GCNN", 7, 0) == 0x07);
    CHECK(address("FB16109-GCNN", 8, 0) == 0x40);
    CHECK(address("GENERIC-2004-YG", 19, 3) == 0x67);
}

TEST_CASE("a mistake is named with its file, line and key") {
    CHECK_THAT(mistakes_with("view =", "veiw ="),
               Mentions("x.toml:11: geometry.veiw: Unknown key") && Mentions("x.toml:7: geometry.view: It is missing"));
    CHECK_THAT(mistakes_with("[0.48, 0.48]", "[0.58, 0.48]"), Mentions("x.toml:9: geometry.dot: The dot is larger"));
    CHECK_THAT(mistakes_with("[0.48, 0.48]", "[0,48, 0,48]"),
               Mentions("x.toml:9: geometry.dot: It must be two numbers"));
    CHECK_THAT(mistakes_with("[72, 40]", "[66.5, 40]"),
               Mentions("x.toml:11: geometry.view") && Mentions("66.52 x 33.24"));
    CHECK_THAT(mistakes_with("[72, 40]", "[nan, inf]"), Mentions("x.toml:11: geometry.view"));
    CHECK_THAT(mistakes_with("0.65", "0.5"),
               Mentions("x.toml:15: sampling.major_aql: The sampling tables have no AQL of 0.5"));
    CHECK_THAT(mistakes_with("0.65", "0,65"), Mentions("x.toml:15: This is not TOML"));
    CHECK_THAT(mistakes_with("backlit = false", "backlit = 0"), Mentions("true or false"));
    CHECK_THAT(mistakes_with("logic_v = 5", "logic_v = 5\nLOGIC_V = 3"), Mentions("given twice"));
    CHECK_THAT(mistakes_with("[supply]", "[packing]\nunits_per_box = 5\n[supply]"),
               Mentions("boxes_per_carton: It is missing"));
    CHECK_THAT(mistakes_with("[supply]", "[limits]\ntilt = { max = 2 }\n[supply]"),
               Mentions("x.toml:13: limits.tilt.class"));
    CHECK_THAT(mistakes_with("[128, 64]", "[64, 64]"), Mentions("controller.selects: 64 x 64 dots take 1 chip"));
}

TEST_CASE("a mistake in a row is named at its cell") {
    const std::string sound = "{ when = \"d <= 0.1\", allow = \"any\" },\n";
    CHECK(mistakes_in_table(sound).empty());
    CHECK_THAT(mistakes_in_table(sound + "{ when = \"q <= 1\", allow = 1 }"),
               Mentions("x.toml:24: table[1].rows[2].when"));
    CHECK_THAT(mistakes_in_table("{ when = \"d <= 1\", allow = 1.5 }"), Mentions("rows[1].allow"));
    CHECK_THAT(mistakes_in_table("{ when = \"d <= 1\", allow = -1 }"), Mentions("rows[1].allow"));
    CHECK_THAT(mistakes_in_table("{ when = \"d <= 1\" }"), Mentions("rows[1].allow: It is missing"));
    CHECK_THAT(mistakes_in_table("{ when = \"d <= 1\", judge_as = \"Dirt\" }"), Mentions("no table \"Dirt\""));
    CHECK_THAT(mistakes_in_table("{ when = \"d <= 1\", judge_as = \"spot\" }"), Mentions("lead back"));
    CHECK_THAT(mistakes_in_table(""), Mentions("at least one row"));
}

TEST_CASE("wiring that cannot work is refused") {
    CHECK_THAT(mistakes_after("FDCG12864B", "controller.selects", "HL HL"), Mentions("same levels"));
    CHECK_THAT(mistakes_after("FDCG12864B", "controller.idle", "hl"), Mentions("select no chip"));
    CHECK_THAT(mistakes_after("FDCG12864B", "controller.pinout", "gnd vcc d/i r/w e e"),
               Mentions("Pin 6 repeats") && Mentions("CS1 and CS2"));
    CHECK_THAT(mistakes_after("GENERIC-2004-YG", "controller.line_addresses", "00 40 10 50"), Mentions("overlap"));
    CHECK_THAT(mistakes_after("GENERIC-2004-YG", "geometry.dots", "16 x 2"), Mentions("Count dots, not characters"));
    CHECK_THAT(mistakes_after("GENERIC-2004-YG", "geometry.cell_pitch", "2.9 x 5.35"),
               Mentions("less than a character"));
    CHECK_THAT(mistakes_after("GENERIC-2004-YG", "geometry.active_offset", "3 x 0"),
               Mentions("outside the viewing area"));
    CHECK(mistakes_after("GENERIC-2004-YG", "geometry.view", "76(W)× 25,2 (H) mm").empty());
}

TEST_CASE("gaps and overlaps are warned of, and a ladder of upper bounds is not") {
    CHECK(warnings_of({{"d <= 0.1", "any"}, {"d <= 0.2", "2"}, {"d > 0.2", "0"}}).empty());
    CHECK(warnings_of({{"W > dot/2", "0"}, {"d <= 0.1", "any"}, {"any", "1"}}).empty());
    CHECK_THAT(warnings_of({{"d <= 0.1", "any"}, {"0.15 < d <= 0.2", "2"}}),
               Mentions("Gap below row 2: some sizes fit no row, such as d = 0.11 mm. Such a defect is rejected."));
    CHECK_THAT(warnings_of({{"d < 0.1", "any"}, {"0.1 < d <= 0.2", "2"}}), Mentions("such as d = 0.1 mm"));
    CHECK_THAT(warnings_of({{"d <= 0.1", "any"}, {"0.1 <= d <= 0.2", "2"}}),
               Mentions("Rows 1 and 2 overlap: both fit d = 0.1 mm"));
    CHECK_THAT(warnings_of({{"d <= 0.2", "2"}, {"d <= 0.1", "any"}}), Mentions("Row 2 takes nothing"));
    CHECK_THAT(check_part(part_with_rows({{"any", "0"}})).at(0).message.english(),
               Mentions("No table judges white spots"));
}

TEST_CASE("a newer format is refused for that reason alone") {
    CHECK(mistakes_with("format = 1", "format = 4\nlaser = true") ==
          "x.toml:1: format: The spec has format 4, and this release reads up to 3. Update lcdqc.");
    CHECK_THAT(mistakes_with("format = 1", ""), Mentions("format = 2"));
}

TEST_CASE("letter case, units and quoted numbers give the same part") {
    std::string text = replaced(spec_with(""), "dot = [0.48, 0.48]", "DOT = \"0,48 × 0,48 mm\"");
    text = replaced(replaced(text, "\"positive\"", "\"Positive\""), "logic_v = 5", "logic_v = \"５ V\"");
    CHECK(read_part(text) == read_part(spec_with("")));
}

TEST_CASE("a spec beyond the limits of size and nesting is refused") {
    std::string dotted = "a";
    for (int i = 0; i < 100'000; ++i) {
        dotted += ".a";
    }
    CHECK_THROWS_WITH(read_part(dotted + " = 1"), Mentions("nested more than 8"));
    CHECK_THROWS_WITH(read_part("a = " + std::string(100'000, '[')), Mentions("nested more than 8"));
    CHECK_THROWS_WITH(read_part(std::string(max_spec_bytes + 1, '\n')), Mentions("512 KiB"));
    CHECK(mistakes_with("EXAMPLE-1", "[[[[[[[[[[ ..........").empty());
    CHECK_THAT(mistakes_with("EXAMPLE-1", std::string(65, 'x')), Mentions("longer than 64"));
    const ScratchFolder folder;
    CHECK_THROWS_WITH(try_read_part_file(folder.write("big.toml", std::string(3 * max_spec_bytes, ' '))),
                      Mentions("1 MiB"));
    CHECK_THAT(describe_errors(check_part(part_with_rows(std::vector<Row>(31, {"any", "1"})))).english(),
               Mentions("the limit is 30"));
}

TEST_CASE("differences between revisions are given in words") {
    const Part& before = shipped_part("G128641-KBW-VA10");
    Part after = before;
    after.assumed.erase("sampling.level");
    after.tables[0].rows[1].allow = "3";
    after.checks.pop_back();
    const std::vector<Difference> all = differences(before, after);
    REQUIRE(all.size() == 5);
    CHECK(all[0] == Difference{verbatim("Inspection level"), verbatim("II (assumed)"), "II"});
    CHECK(all[1] == Difference{verbatim("Table Black or white spot, row 2"),
                               verbatim("0.15 <= d <= 0.20: allow 4 in A, 4 in B"),
                               verbatim("0.15 <= d <= 0.20: allow 3")});
    CHECK((all[2].what == "Check Dimensions" && all[2].after.empty()));
    after = before;
    std::swap(after.checks[0], after.checks[1]);
    CHECK(differences(before, after).size() == 1);
}

TEST_CASE("a guessed code page is named for a spec, and for a table that is refused") {
    const tests::ScratchFolder folder;
    const std::string spec = read_file("specs/parts/GENERIC-2004-YG.toml", max_spec_bytes);
    const auto said_of = [&](const std::string& text) {
        std::string said;
        for (const Problem& problem : try_read_part_file(folder.write("part.toml", text)).problems) {
            said += describe(problem).english();
        }
        return said;
    };
    CHECK_THAT(said_of("# 液晶顯示\n" + spec), !Mentions("UTF-8"));
    // The same in Big5, which is sound GBK too.
    CHECK_THAT(said_of("# \xB2\x47\xB4\xB9\xC5\xE3\xA5\xDC\n" + spec),
               Mentions("warning: It is not Unicode") && Mentions("Big5"));
    CHECK_THAT(said_of("# M\xFCller\n" + spec), Mentions("Windows-1252"));
    CHECK_THROWS_WITH(read_part_file(folder.write("bad.toml", "M\xFCller\n" + spec)), Mentions("save it as UTF-8"));
    // "d≦0.1" in Shift JIS.
    const std::string rows =
        "Size,Qty\nd\x81\x85"
        "0.1,2\n";
    CHECK(plain_rows(read_sheet_file(folder.write("rows.csv", rows + "d<1,0\n"))).at(0) == Row{"d≦0.1", "2"});
    CHECK_THROWS_WITH(plain_rows(read_sheet_file(folder.write("rows.csv", rows + "d<1,0\nd<2,few\n"))),
                      Mentions("Line 4") && Mentions("save it as UTF-8"));
}

TEST_CASE("a spec that is silent on visibility gets the defaults, marked as assumed") {
    const Part silent = read_part(spec_with(""));
    CHECK(silent.visibility == Visibility{0.10, 0.12, 3, 0.07});
    CHECK(silent.geometry.bezel_play_mm == 0.4);
    CHECK(silent.assumed == std::set<std::string>{"geometry.bezel_play", "visibility.cloudiness", "visibility.dim",
                                                  "visibility.mark", "visibility.mura_steps"});
    CHECK(read_part(write_part(silent)) == silent);
    CHECK(write_part(silent).starts_with("format = 2\n"));

    const Part stated = read_part(replaced(spec_with("[visibility]\nmark = 0.1\ndim = 0.2\nmura_steps = 4.5\n"),
                                           "[supply]", "bezel_play = \"0,25 mm\"\n[supply]"));
    CHECK(stated.visibility == Visibility{0.1, 0.2, 4.5, 0.07});
    CHECK(stated.geometry.bezel_play_mm == 0.25);
    CHECK(stated.assumed == std::set<std::string>{"visibility.cloudiness"});
    CHECK(read_part(write_part(stated)) == stated);
    CHECK(differences(silent, stated).at(0) ==
          Difference{verbatim("Play of the bezel"), verbatim("0.4 mm (assumed)"), verbatim("0.25 mm")});
}

TEST_CASE("limits of visibility stay within their ranges") {
    for (const auto& [key, least, below, most, above] :
         {std::array<std::string, 5>{"visibility.mark", "0.01", "0", "0.9", "10"},
          {"visibility.dim", "0.01", "0", "0.9", "1"},
          {"visibility.mura_steps", "1", "0.9", "20", "21"},
          {"visibility.cloudiness", "0", "-0.01", "0.5", "7"},
          {"geometry.bezel_play", "0", "-0.1", "3", "3.1"}}) {
        CHECK(mistakes_after("FDCG12864B", key, least).empty());
        CHECK(mistakes_after("FDCG12864B", key, most).empty());
        CHECK_THAT(mistakes_after("FDCG12864B", key, below), Mentions(key + ": It must be from"));
        CHECK_THAT(mistakes_after("FDCG12864B", key, above), Mentions(key + ": It must be from"));
    }
}

TEST_CASE("a limit can be required, if it judges") {
    const std::string text = spec_with("[limits]\ntilt = { max = 2, class = \"minor\", required = true }\n");
    const Part part = read_part(text);
    CHECK(part.limit_for(Quantity::tilt)->required);
    CHECK(read_part(write_part(part)) == part);
    CHECK(differences(read_part(replaced(text, ", required = true", "")), part) ==
          std::vector<Difference>{{verbatim("Tilt of the dot matrix"), verbatim("at most 2°, minor"),
                                   verbatim("at most 2°, minor, required")}});
    CHECK_THROWS_WITH(read_part(replaced(text, "max", "typical")), Mentions("limits.tilt.required: Only a limit with"));
}

TEST_CASE("no table can name a kind that is not measured") {
    for (const DefectKind kind : {DefectKind::open, DefectKind::dim, DefectKind::mura, DefectKind::unexplained}) {
        Part part = part_with_rows({{"any", "any"}});
        part.tables[0].defects = {kind};
        CHECK_THROWS_WITH(read_part(write_part(part)), Mentions("table[1].defects: No table can allow"));
    }
}
