#include "db/lots/status.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/check_none.hpp"

namespace {

/// Waits for the words, which the window must show in Chinese, and looks the whole screen over.
void read_screen(tests::StationWindow& window, const std::string& english, const std::string& chinese,
                 const std::string& name) {
    INFO(name);
    window.wait_for(english);
    window.wait_until_idle();
    window.screenshot("zh-" + name);
    CHECK(window.displays(chinese));
    tests::check_none(window.english_left());
    tests::check_none(window.cut_off());
    CHECK(window.missing_glyphs() == 0);
}

void test_units_in_chinese(tests::StationWindow& window) {
    window.scan("A1");
    read_screen(window, "CHECK", "请目检", "checks");
    window.press("space");
    read_screen(window, "PASS", "放入合格品区", "pass");
    window.scan("A1");
    read_screen(window, "has been tested before", "已测试过", "tested-before");
    window.press("Escape");

    tests::plant(window, "Black spot on a limit*");
    window.scan("A2");
    read_screen(window, "REVIEW", "待复判", "review");
    window.press("Left");
    window.click("checks/PCB scratch");
    window.press("Right");
    window.type("9.5\t0.2");
    read_screen(window, "Add another flaw", "长", "flaw");
    window.click("Done");
    window.click("Record these answers");
    read_screen(window, "FAIL", "次要缺陷", "fail-by-eye");

    tests::plant(window, "Open column");
    window.scan("A3");
    read_screen(window, "major defect", "断路", "fail");
}

}  // namespace

TEST_CASE("A lot is worked in Chinese from its opening to its label, with nothing cut off or left in English") {
    tests::Program program;
    tests::give_viewer(program);
    tests::StationWindow window(program, {"--sim", "--operator", "operator 1", "--language", "zh-CN"});
    read_screen(window, "No lot is open", "新开一批", "no-lot");
    window.click("Open a new lot");
    window.choose("Part", tests::small_part_number);
    window.fill("Supplier", "Example Supplier");
    window.fill("Quantity", "3");
    window.fill("Lot name", "L-1");
    read_screen(window, "Test 3 units", "承认样品", "open-lot");
    window.click("Open lot");
    read_screen(window, "READY", "就绪", "ready");

    test_units_in_chinese(window);

    window.click("Close lot…");
    read_screen(window, "What becomes of the lot?", "退回供应商", "close-lot");
    window.click("Close lot");
    read_screen(window, "Returned", "已退货", "closed");
    for (const std::string tab : {"Charts", "Units to draw", "Plan and details", "Units"}) {
        window.click(tab);
        read_screen(window, tab, "打印标签", "lots-" + tab);
    }
    window.click("units/3*");
    read_screen(window, "Spec revision", "断路", "result");
    window.press("Escape");

    window.click("Print label");
    read_screen(window, "Saved as", "已保存为", "label");
    CHECK_THAT(tests::Process({"pdftotext", program.home / "viewed.pdf", "-"}, {}).wait().out,
               Mentions("L-1") && Mentions("退回供应商"));

    db::Database database(tests::database_file_of(program));
    const db::LotStatus status = db::lot_status(database, "L-1");
    CHECK(status.lot.closure.value().disposition == db::Disposition::return_to_supplier);
    CHECK_THAT(status.unit("A3")->outcome.reasons.at(0).text.english(), Mentions("pen circuit"));
}
