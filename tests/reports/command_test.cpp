#include <nlohmann/json.hpp>

#include "tests/reports/office.hpp"
#include "tests/support/program.hpp"

namespace tests {
namespace {

using Words = std::vector<std::string>;

struct Desk : Office {
    using Office::Office;

    nlohmann::json report(Words words, const std::string& out = "out.json") const {
        words.insert(words.begin(), {"report", "--db", database.path(), "--out", folder / out});
        return program.ask(words);
    }
    std::string refusal(const Words& words) const { return report(words).value("message", "no refusal"); }

    Program program;
};

}  // namespace

TEST_CASE("the report command finds a lot, a unit and a history as people name them") {
    Desk desk;
    const db::Lot lot = desk.open_lot("批次 1", 50);
    const db::Result failed = desk.test(lot, "S-1", {{spot(0.3)}});
    const db::Result unexplained = desk.test(lot, "S-1");

    CHECK(desk.report({"批次 1"}, "报告 1.PDF")["decision"] == "reject");
    CHECK_THAT(desk.text_of("报告 1.PDF"), Mentions("批次 1"));
    CHECK(desk.report({"--unit", "s-1"})["result"] == unexplained.id);
    CHECK(desk.report({"批次 1", "--unit", "s-1"})["result"] == failed.id);
    CHECK(desk.report({"--unit", db::short_id(failed.id)})["result"] == failed.id);
    CHECK(desk.report({"--history", "--part", "fb12864gl-fgbw-02", "--from", "2020-01-01"})["lots"] == 1);

    CHECK_THAT(desk.refusal({}), Mentions("Name a lot"));
    CHECK_THAT(desk.refusal({"--unit", "S-2"}), Mentions("S-2"));
    CHECK_THAT(desk.refusal({"--history", "--to", "2020-01-01"}), Mentions("in that period"));
    CHECK_THAT(desk.refusal({"批次 1", "--supplier", "Example Displays"}), Mentions("--supplier does not go with"));
    CHECK_THAT(desk.refusal({"--history", "--reliability"}), Mentions("does not go with"));
    CHECK_THAT(desk.refusal({"--reliability"}), Mentions("--part"));
    CHECK_THAT(desk.report({"批次 1"}, "lot.docx").value("message", ""), Mentions(".pdf, .xlsx"));
}

TEST_CASE("a first article's readings are taken as people type them") {
    Desk desk("G1206T2FSW6B-B1");
    desk.test({}, "FA-1", {.purpose = db::Purpose::first_article});
    const Words sheet{"--first-article", "--part", "G1206T2FSW6B-B1", "--cie-x", "0,28", "--cie-y", "０．２９"};
    const auto with = [&](const Words& more) {
        Words words = sheet;
        words.insert(words.end(), more.begin(), more.end());
        return words;
    };
    CHECK(desk.report(with({"--luminance", "452 cd/m2"}))["items"]["led_colour"] == "ok");
    CHECK(desk.report(with({"--luminance", "399"}))["conclusion"] == "ng");
    CHECK(desk.report(with({"--afresh"}))["items"]["led_colour"] == "open");
    CHECK_THAT(desk.refusal(with({"--luminance", "bright"})), Mentions("--luminance"));
    CHECK_THAT(desk.refusal(with({"--ok", "others", "--ng", "Others"})), Mentions("both OK and NG"));
}

}  // namespace tests
