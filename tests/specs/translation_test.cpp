#include <filesystem>
#include <nlohmann/json.hpp>

#include "specs/checking/check_part.hpp"
#include "specs/format/difference.hpp"
#include "specs/format/outline.hpp"
#include "specs/format/shipped.hpp"
#include "specs/language/catalogue.hpp"
#include "specs/language/code_json.hpp"
#include "tests/specs/examples.hpp"
#include "tests/support/catch.hpp"

namespace {

using specs::Language;

const std::string speck_table = R"([[table]]
name = "Speck"
defects = ["black_spot", "white_spot", "bubble", "line", "pinhole", "protrusion"]
class = "minor"
rows = [{ when = "d <= 0.1", allow = "any" }, { when = "d > 0.1", allow = 1, assumed = true }]
)";

specs::Part translated_part() {
    return specs::read_part(tests::spec_with(speck_table + R"([translations.zh-CN]
"Speck" = "脏点{}"
[translations.zh_tw]
Speck = " 髒點 "
)"));
}

/// What reading says of the example spec with these lines at its end, from line 23 on.
std::string said_of_translations(const std::string& lines) {
    std::string said;
    for (const specs::Problem& problem : specs::try_read_part(tests::spec_with(speck_table + lines), "x").problems) {
        said += describe(problem).english();
    }
    return said;
}

}  // namespace

TEST_CASE("every text of a shipped spec, now or in an earlier release, is in both catalogues") {
    std::vector<specs::Part> parts = specs::shipped_parts();
    for (const auto& file : std::filesystem::directory_iterator("tests/specs/released")) {
        parts.push_back(specs::read_part_file(file.path()).part.value());
    }
    for (const specs::Part& part : parts) {
        REQUIRE(texts_of(part).size() > 5);
        for (const std::string& words : texts_of(part)) {
            CAPTURE(part.number, words);
            CHECK(look_up(Language::zh_cn, specs::spec_context, words));
            CHECK(look_up(Language::zh_tw, specs::spec_context, words));
        }
    }
}

TEST_CASE("a spec's own translation goes before the catalogue's, and other words stay as written") {
    specs::Part part = translated_part();
    CHECK(part.worded("Speck").in(Language::zh_cn) == "脏点{}");
    CHECK(part.worded("Speck").in(Language::zh_tw) == "髒點");
    CHECK(part.worded("Speck").english() == "Speck");
    CHECK(label_of_check(part, "Speck").in(Language::zh_tw) == "髒點");
    CHECK(specs::spec_text("Speck").in(Language::zh_cn) == "Speck");

    part.translations[Language::zh_cn]["Pinhole"] = "小孔";
    part.translations[Language::zh_tw]["Pinhole"] = " ";
    CHECK(part.worded("Pinhole").in(Language::zh_cn) == "小孔");
    CHECK(part.worded("Pinhole").in(Language::zh_tw) == "針孔");
}

TEST_CASE("a stored reason carries the spec's own translation") {
    const specs::Part part = translated_part();
    specs::Reason reason = specs::judge_findings(part, tests::spots(2, 0.2)).reasons.at(0);
    const auto stored = [](const Text& words) { return text_from_code(words.english(), code_to_json(words)); };
    CHECK(stored(reason.text) == "2 black spots of 0.20 mm; Speck row 2 allows 1");
    CHECK(stored(reason.text).in(Language::zh_cn) == "2 个黑点，尺寸 0.20 mm；脏点{}第 2 行允许数 1");
    CHECK_THAT(stored(reason.rule).in(Language::zh_tw), Mentions("髒點第 2"));

    // With its code or, as older records are, without.
    for (const Text& rule : {stored(reason.rule), verbatim(reason.rule.english())}) {
        reason.rule = rule;
        CHECK(english(assumptions_behind(part, {reason})) ==
              std::vector<std::string>{"Table Speck, row 2: d > 0.1: allow 1"});
    }
}

TEST_CASE("rows read as written in English, and by their meaning in Chinese") {
    const specs::Row row{"L <= 3 AND W < dot/2 or d<1", "2 in A,any in B"};
    CHECK(describe(row) == "L <= 3 AND W < dot/2 or d<1: allow 2 in A,any in B");
    CHECK_THAT(describe(row).in(Language::zh_cn), Mentions("且") && Mentions("点宽/2") && Mentions("B 区不限"));
    CHECK(specs::worded_allowance("2 or so").in(Language::zh_cn) == "2 or so");
    CHECK(worded_outcome(translated_part(), {.judge_as = "speck"}) == "judge as speck");
    CHECK(worded_outcome(translated_part(), {.judge_as = "speck"}).in(Language::zh_cn) == "按脏点{}判定");
}

TEST_CASE("checks are named in the reader's language, whoever made them") {
    CHECK(specs::label_of_check("required_reading") == "Required reading");
    CHECK(specs::label_of_check("short").in(Language::zh_cn) == "短路");
    CHECK(specs::label_of_check("focus").in(Language::zh_cn) == "对焦");
    CHECK(specs::label_of_check("rise_time").in(Language::zh_cn) == "上升时间");
    CHECK(specs::label_of_check("Point defect").in(Language::zh_cn) == "点状缺陷");
}

TEST_CASE("translations are written, read back and compared") {
    const specs::Part before = translated_part();
    specs::Part after = before;
    after.description = R"(A "quoted" [part].name \ #1)";
    after.translations[Language::zh_cn][after.description] = "“引号”";
    after.translations.erase(Language::zh_tw);
    CHECK(specs::read_part(write_part(after)) == after);
    CHECK(check_part(after).empty());
    const std::vector<specs::Difference> all = differences(before, after);
    REQUIRE(all.size() == 3);
    CHECK(all[1].after == "“引号”");
    CHECK(all[2] == specs::Difference{verbatim("Translation zh-TW of \"Speck\""), verbatim("髒點"), ""});
}

TEST_CASE("only a spec that uses the newest keys is written in the newest format") {
    specs::Part part = specs::shipped_part("FB12864GL-FGBW-02");
    const std::string plain = write_part(part);
    CHECK(plain.starts_with("format = 2\n"));
    part.translations[Language::zh_cn]["Pinhole"] = "";
    CHECK(write_part(part) == plain);
    SECTION("a translation") {
        part.translations[Language::zh_cn]["Pinhole"] = "小孔";
    }
    SECTION("a serial pattern") {
        part.translations.clear();
        part.serial_pattern = R"(SN\###)";
    }
    SECTION("a criterion and a drawing") {
        part.translations.clear();
        part.checks[0].criterion = "Flat";
        part.checks[1].drawing = specs::CheckDrawing::none;
    }
    CHECK(write_part(part).starts_with("format = 3\n"));
    CHECK(specs::read_part(write_part(part)) == part);
}

TEST_CASE("mistakes in translations are named with their lines") {
    CHECK_THAT(said_of_translations("[translations.de]\nSpeck = \"Fleck\""),
               Mentions("x:23: translations.de: \"de\" is not a language"));
    CHECK_THAT(said_of_translations("[translations.en]\nSpeck = \"Spot\""), Mentions("the spec's own words"));
    CHECK_THAT(said_of_translations("[translations.zh-CN]\n[translations.zh_CN]"), Mentions("given twice"));
    CHECK_THAT(said_of_translations("[translations]\nzh-CN = \"点\""), Mentions("must be a table"));
    CHECK_THAT(said_of_translations("[translations.zh-CN]\nSpeck = [\"点\"]"), Mentions("must be text"));
    CHECK_THAT(said_of_translations("[translations.zh-CN]\nSpeck = \"点\\n点\""), Mentions("one line"));
    CHECK(said_of_translations("[translations.zh-CN]\n\"No. 1\" = \"点\"") ==
          "x:24: warning: translations.zh-CN.\"No. 1\": No text of the spec has these words, so the translation is "
          "not used.");
    CHECK_THAT(said_of_translations("[translations.zh-CN]\nspeck = \"点\""), Mentions("spells this \"Speck\""));
    CHECK(said_of_translations("[translations.zh-CN]\nSpeck = \"\"").empty());
}
