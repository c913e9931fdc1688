// Every report in Chinese, and in two languages.
#include "reports/languages.hpp"

#include <nlohmann/json.hpp>
#include <opencv2/core.hpp>
#include <opencv2/imgcodecs.hpp>
#include <regex>
#include <set>

#include "reports/pdf/canvas.hpp"
#include "reports/reports.hpp"
#include "specs/support/strings.hpp"
#include "station/lots/changes.hpp"
#include "station/lots/units.hpp"
#include "tests/reports/office.hpp"
#include "tests/support/check_none.hpp"
#include "tests/support/program.hpp"

namespace tests {
namespace {

using specs::Language;

/// Records for every kind of report. Nothing in them that a person typed is English.
struct BusyOffice : Office {
    BusyOffice() {
        const db::Lot lot = open_lot("L-1", 500, "示例光电");
        failed = test(lot, "S-1", {{spot(0.31), spot(0.12, {40, 20}), spot(0.05, {9, 9})}}).id;
        test(lot, "S-2", {{open_column(37)}});
        test(lot, "S-3", {{{specs::DefectKind::mura, 30, 20, 7, 5}}});
        test(lot, "S-4", {{spot(0.4)}});
        test(lot, "S-4", {.retest_reason = "灰尘"});
        station::decide_review(database, test(lot, "S-5", {{spot(0.2)}}).id, specs::Verdict::pass, "王");
        station::override_verdict(database, engineer(), test(lot, "S-6", {{spot(0.25)}}).id, std::nullopt, "被遮住");
        station::correct_lot(database, lot.id, {.date_code = "2612"}, "王", "看错");
        fill(lot);
        station::close_lot(database, lot.id, db::Disposition::return_to_supplier, "王");
        open_lot("L-2", 90, "另一家");

        using db::Purpose;
        test({}, "F-1", {.purpose = Purpose::first_article});
        test({}, "F-2", {.findings = {spot(0.4)}, .checks_answered = false, .purpose = Purpose::first_article});
        const std::string stress = spec.part.reliability_tests.at(0).name;
        for (const char* serial : {"R-1", "R-2"}) {
            test({}, serial, {.purpose = Purpose::reliability_before, .condition = stress});
        }
        test({}, "R-1", {.findings = {spot(0.3)}, .purpose = Purpose::reliability_after, .condition = stress});
        for (const auto& [serial, by_eye, by_station] :
             {std::tuple{"A-1", 0.05, 0.05}, {"A-2", 0.4, 0.05}, {"A-3", 0.05, 0.4}}) {
            Found found{.findings = {spot(by_station)}, .purpose = Purpose::agreement, .condition = "一月"};
            Found seen = found;
            seen.findings = {spot(by_eye)};
            seen.source = db::ResultSource::eye;
            test({}, serial, seen);
            test({}, serial, found);
        }
    }

    /// Gives the file's name.
    std::string write(const std::string& kind, const std::string& ending, Language language, bool bilingual = false) {
        std::string name = fmt::format("{}-{}{}.{}", kind, name_of(language), bilingual ? "-both" : "", ending);
        reports::Destination to(folder / name, {}, [](const Text& warning) { FAIL(warning.english()); });
        to.language = language;
        to.bilingual = bilingual;
        if (kind == "lot") {
            reports::write_lot_report(database, "L-1", to);
        } else if (kind == "unit") {
            reports::write_unit_report(database, failed, to);
        } else if (kind == "history") {
            reports::write_history_report(database, {}, to);
        } else if (kind == "approval") {
            reports::write_first_article_report(database, {graphic_part}, to);
        } else if (kind == "reliability") {
            reports::write_reliability_report(database, {graphic_part}, to);
        } else if (kind == "agreement") {
            reports::write_agreement_report(database, {graphic_part}, to);
        } else if (kind == "label") {
            reports::write_lot_label(database, "L-1", to);
        } else {
            reports::write_calibration_target(to);
        }
        return name;
    }

    /// What stands between the tags of a part of a workbook.
    std::string words_in_workbook(const std::string& name) const {
        return std::regex_replace(part_of_workbook(name, "sharedStrings.xml"), std::regex("<[^>]*>|&[a-z]+;"), " ");
    }

    std::string failed;
};

constexpr std::array kinds_with_data{"lot", "unit", "history", "approval", "reliability", "agreement"};

/// Words of three letters or more, but for codes with a digit in them, names, units and standards.
std::set<std::string> english_in(const std::string& text) {
    static const std::set<std::string> allowed{
        "operator", "engineer",  // the office's people are "operator 1" and "engineer 1"
        "lcdqc",    "calibrate", "bar",     "aql",     "lcd", "led", "utc",  "iso", "mil",
        "std",      "kappa",     "clopper", "pearson", "ito", "pcb", "fstn", "smt", "fgbw"};
    static const std::regex id("[0-9a-f]{8}[-0-9a-f]*");
    static const std::regex word("[A-Za-z0-9]{3,}");
    const std::string words = std::regex_replace(text, id, " ");
    std::set<std::string> english;
    for (std::sregex_iterator match(words.begin(), words.end(), word), end; match != end; ++match) {
        const std::string lower = specs::lower_case(match->str());
        if (lower.find_first_of("0123456789") == std::string::npos && !allowed.contains(lower)) {
            english.insert(lower);
        }
    }
    return english;
}

}  // namespace

TEST_CASE("two languages stand side by side where they fit, and what is alike in both shows once") {
    const reports::Languages both(Language::en, true);
    CHECK(both.side_by_side(tr("Supplier")) == "供应商 / Supplier");
    CHECK(both.shown(tr("Supplier"), [](const std::string&) { return false; }) == "供应商\nSupplier");
    CHECK(both.side_by_side(verbatim("示例 Ltd")) == "示例 Ltd");
    CHECK(both.side_by_side(tr("{}: {}", "S1", 3)) == "S1：3");
    CHECK(both.side_by_side(verbatim("S1 · ") + tr("Supplier") + "\n" + verbatim("2611")) ==
          "S1 · 供应商 / Supplier\n2611");
    CHECK(both.side_by_side({}).empty());
    CHECK(reports::Languages(Language::zh_tw, true).side_by_side(tr("Supplier")) == "供應商 / Supplier");
    CHECK(reports::Languages(Language::zh_cn, false).side_by_side(tr("Supplier")) == "供应商");
}

TEST_CASE("no report in Chinese has English left in it") {
    BusyOffice office;
    const std::set<std::string> names =
        english_in(db::load_result(office.database, office.failed).station + " " + office.spec.part.maker);
    const auto left_in = [&](const std::string& text) {
        std::set<std::string> words = english_in(text);
        std::erase_if(words, [&](const std::string& word) { return names.contains(word); });
        return words;
    };
    for (const Language language : {Language::zh_cn, Language::zh_tw}) {
        for (const char* kind : {"lot", "unit", "history", "approval", "reliability", "agreement", "label", "target"}) {
            const std::string name = office.write(kind, "pdf", language);
            INFO(name);
            tests::check_none(left_in(office.text_of(name)));
        }
        for (const char* kind : kinds_with_data) {
            const std::string name = office.write(kind, "xlsx", language);
            INFO(name);
            tests::check_none(left_in(office.words_in_workbook(name)));
        }
    }
    CHECK_THAT(output_of({"pdfinfo", office.folder / "lot-zh-CN.pdf"}), Mentions("来料检验报告 批次 L-1"));
    CHECK_THAT(office.part_of_workbook("lot-zh-CN.xlsx", "workbook.xml"), Mentions("name=\"抽样方案\""));
}

TEST_CASE("every Chinese character of a report is printed, in the face of its language") {
    BusyOffice office;
    const std::string text = office.text_of(office.write("agreement", "pdf", Language::zh_cn));
    std::vector<std::string_view> characters = specs::characters_of(text);
    std::erase_if(characters, [](std::string_view character) { return character < "一" || character > "龥"; });
    REQUIRE(characters.size() > 300);
    const auto cell_of = [](std::size_t i) {
        return cv::Rect(static_cast<int>(i % 29 * 20), static_cast<int>(i / 29 * 20), 20, 20);
    };
    const auto printed = [&](Language language) {
        reports::pdf::Canvas canvas({}, {language, false});
        for (std::size_t i = 0; i < characters.size(); ++i) {
            canvas.text(verbatim(characters[i]), {12}, {cell_of(i).x + 2.0, cell_of(i).y + 2.0}, 20);
        }
        canvas.end_page();
        office.folder.write("grid.pdf", canvas.finish());
        output_of({"pdftoppm", "-r", "72", "-gray", "-singlefile", office.folder / "grid.pdf", office.folder / "grid"});
        return cv::Mat(cv::imread(office.folder / "grid.pgm", cv::IMREAD_GRAYSCALE) < 200);
    };
    const cv::Mat ink = printed(Language::zh_cn);
    std::string blank;
    for (std::size_t i = 0; i < characters.size(); ++i) {
        blank += cv::countNonZero(ink(cell_of(i))) == 0 ? characters[i] : "";
    }
    tests::check_none(blank);
    CHECK(cv::countNonZero(ink != printed(Language::zh_tw)) > 0);
}

TEST_CASE("a bilingual report has all the words of both languages") {
    BusyOffice office;
    for (const char* kind : {"lot", "unit", "history", "approval", "reliability", "agreement", "label", "target"}) {
        INFO(kind);
        const std::string both = office.text_of(office.write(kind, "pdf", Language::zh_cn, true));
        std::set<std::string> lost = english_in(office.text_of(office.write(kind, "pdf", Language::en)));
        for (const std::string& word : english_in(both)) {
            lost.erase(word);
        }
        const std::string chinese = office.text_of(office.write(kind, "pdf", Language::zh_cn));
        for (const std::string_view character : specs::characters_of(chinese)) {
            if (character >= "一" && character <= "龥" && both.find(character) == std::string::npos) {
                lost.emplace(character);
            }
        }
        tests::check_none(lost);
    }
    CHECK_THAT(office.text_of(office.write("lot", "pdf", Language::zh_tw, true)), Mentions("供應商 / SUPPLIER"));

    for (const char* kind : kinds_with_data) {
        CHECK_THAT(office.words_in_workbook(office.write(kind, "xlsx", Language::en, true)),
                   Mentions("模拟数据") && Mentions("SIMULATED DATA"));
    }
    CHECK_THAT(office.part_of_workbook("lot-en-both.xlsx", "workbook.xml"), Mentions("name=\"抽样方案 Plan\""));
    const Cells units = office.sheet_of("lot-en-both.xlsx", 3);
    CHECK(cell(units, "S-2", "供应商\nSupplier") == "示例光电");
    CHECK(cell(units, "S-2", "状态\nState") == "不合格 / failed");
}

TEST_CASE("JSON is the same in every language, and CSV is English unless a language is named") {
    BusyOffice office;
    for (const char* kind : kinds_with_data) {
        const auto json = [&](Language language, bool bilingual) {
            nlohmann::json all =
                nlohmann::json::parse(office.bytes_of(office.write(kind, "json", language, bilingual)));
            all.erase("written");
            return all;
        };
        CHECK(json(Language::zh_cn, false) == json(Language::en, false));
        CHECK(json(Language::zh_tw, true) == json(Language::en, false));
    }

    const Program program;
    program.home.write(".config/lcdqc/station.toml", "language = \"zh-TW\"\n");
    const auto report = [&](const std::string& name, std::vector<std::string> words) {
        words.insert(words.begin(), {"report", "L-1", "--db", office.database.path(), "--out", office.folder / name});
        return program.ask(words).value("message", "written");
    };
    CHECK(report("default.csv", {}) == "written");
    CHECK(office.bytes_of("default.csv") == office.bytes_of(office.write("lot", "csv", Language::en)));
    report("named.csv", {"--language", "zh-CN"});
    CHECK_THAT(office.bytes_of("named.csv"), Mentions("供应商") && !Mentions("Supplier"));
    report("default.pdf", {});
    CHECK_THAT(office.text_of("default.pdf"), Mentions("供應商") && !Mentions("SUPPLIER"));
    report("english.pdf", {"--language", "en"});
    CHECK_THAT(office.text_of("english.pdf"), Mentions("SUPPLIER") && !Mentions("供應商"));
    report("both.pdf", {"--language", "en", "--bilingual"});
    CHECK_THAT(office.text_of("both.pdf"), Mentions("供应商 / SUPPLIER"));
    CHECK_THAT(report("french.pdf", {"--language", "fr"}), Mentions("en, zh-CN or zh-TW"));
}

}  // namespace tests
