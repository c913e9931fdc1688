// The window under a real pinyin input method.
#include "db/records/results.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

namespace {

/// Has Fcitx 5 start in pinyin, as on a Chinese desktop, and returns its command.
std::vector<std::string> pinyin_for(tests::Program& program) {
    std::filesystem::create_directories(program.home / "fcitx");
    program.home.write("fcitx/config", "[Behavior]\nActiveByDefault=True\n");
    program.home.write("fcitx/profile",
                       "[Groups/0]\nName=Default\nDefault Layout=us\nDefaultIM=pinyin\n"
                       "[Groups/0/Items/0]\nName=keyboard-us\n[Groups/0/Items/1]\nName=pinyin\n"
                       "[GroupOrder]\n0=Default\n");
    program.environment["FCITX_CONFIG_HOME"] = program.home / "fcitx";
    program.environment["FCITX_DATA_HOME"] = program.home / "fcitx";
    program.environment["XMODIFIERS"] = "@im=fcitx";
    return {"fcitx5", "--disable=all", "--enable=xcb,xim,keyboard,pinyin,punctuation,classicui"};
}

void wait_for_value(tests::StationWindow& window, const std::string& control, const std::string& value) {
    tests::eventually([&] { return window.value_of(control) == value; });
    REQUIRE(window.value_of(control) == value);
}

}  // namespace

TEST_CASE("Under a pinyin input method, scans arrive whole and names are typed in Chinese") {
    tests::Program program;
    const std::vector<std::string> fcitx = pinyin_for(program);
    tests::StationWindow window(program, {"--sim", "--language", "zh-CN"}, fcitx);
    db::Database database(tests::database_file_of(program));
    window.wait_for_input_method();

    // A badge, scanned into the field that also takes Chinese.
    window.type_at_once("op2001\r");
    window.wait_for_control("op2001##operator");
    window.click("op2001##operator");

    window.wait_for_control("Operator");
    window.wait_for_input_method();
    window.type_at_once("nihao ");
    wait_for_value(window, "Operator", "你好");
    window.screenshot("sign-in-pinyin");
    window.type_at_once("\b");
    wait_for_value(window, "Operator", "你");
    window.type_at_once("\r");
    window.wait_for_control("你##operator");

    window.click("Open a new lot");
    window.click("Supplier");
    window.wait_for_input_method();
    window.type_at_once("shenzhen ");
    wait_for_value(window, "Supplier", "深圳");
    // Half a word is left in the input method, and must not turn up in the next field.
    window.type_at_once("gong");
    window.click("Order number");
    window.type_at_once("po2001\r");
    wait_for_value(window, "Order number", "po2001");
    window.press("Escape");

    tests::test_without_lot(window);
    window.scan("SN2001");
    window.wait_for_control("All checks OK");
    window.press("space");
    window.wait_for("PASS");
    // Slower than any scanner, a serial still does not go through pinyin.
    for (const char* key : {"s", "n", "2", "0", "0", "2", "\r"}) {
        window.type(key);
    }
    REQUIRE(tests::eventually([&] { return db::find_results(database, {}).size() == 2; }));
    const std::vector<db::ResultSummary> results = db::find_results(database, {});
    CHECK(results.at(1).serial == "SN2001");
    CHECK(results.at(0).serial == "sn2002");
    CHECK(results.at(0).operator_name == "你");
}
