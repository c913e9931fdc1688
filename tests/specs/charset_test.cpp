#include "specs/support/charset.hpp"

#include <iconv.h>

#include <system_error>

#include "specs/support/strings.hpp"
#include "specs/support/system_message.hpp"
#include "tests/support/catch.hpp"

namespace {

std::string saved_as(const char* code_page, std::string text) {
    std::string bytes(2 * text.size(), '\0');
    char* from = text.data();
    char* to = bytes.data();
    std::size_t unread = text.size();
    std::size_t room = bytes.size();
    iconv_t converter = iconv_open(code_page, "UTF-8");
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    REQUIRE(unread == 0);
    return bytes.substr(0, bytes.size() - room);
}

void check_short_texts(const char* code_page, const std::string& name, const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
        const std::string file = "Part,Qty,Supplier\nEXAMPLE-1,1200," + text + "\n";
        const std::string bytes = saved_as(code_page, file);
        CHECK(specs::decode_text(bytes) == file);
        CHECK_THAT(specs::code_page_warning(bytes).value_or(Text()).english(), Mentions(name));
    }
}

}  // namespace

TEST_CASE("one short name is enough to tell the code page") {
    check_short_texts(
        "GBK", "GB18030",
        {"深圳市示例电子有限公司", "示例光电", "东莞晶达", "华星", "宏达科技", "苏州明辉显示", "料号", "黑点",
         "液晶模组", "张伟", "鑫源电子", "惠州（二厂）", "LCD模块", "划伤≤0.03", "急件", "東莞市範例電子廠"});
    check_short_texts("CP950", "Big5",
                      {"範例光電股份有限公司", "台灣晶達", "新竹科技", "宏達", "料號", "數量", "液晶模組", "陳志明",
                       "高雄二廠", "華晶顯示", "黑點", "LCD模組", "刮傷≦0.03", "永豐電子", "急件", "交期未定"});
    check_short_texts("CP932", "Shift JIS",
                      {"株式会社サンプル", "サンプル電子", "東京製作所", "品番", "数量", "液晶モジュール", "山田太郎",
                       "大阪工場", "キズ", "黒点", "ｻﾝﾌﾟﾙﾃﾞﾝｼ(ｶ", "日本精密", "至急", "納期未定"});
    check_short_texts(
        "CP1252", "Windows-1252",
        {"Müller GmbH", "Größe", "Société Générale d’Écrans", "São João Ltda", "Ångström AB", "25°C", "50 µm", "±0.1",
         "Ø 0.2", "Peña S.A.", "Example® Ltd", "“Rush” – 2nd", "12 €", "ÖZEL", "3×2 mm²", "« urgent »"});
}

TEST_CASE("a second byte that looks like a backslash or a bar stays in its character") {
    REQUIRE(saved_as("CP950", "許功蓋").back() == '\\');
    check_short_texts("CP950", "Big5", {"許功蓋", "成功電子", "四會"});
    REQUIRE(saved_as("CP932", "表").back() == '\\');
    check_short_texts("CP932", "Shift JIS", {"表示ソフト", "性能表", "ポイント", "C:\\表\\a"});
}

TEST_CASE("Unicode is no guess") {
    CHECK_FALSE(specs::code_page_warning("料号,数量"));
    CHECK_FALSE(specs::code_page_warning(std::string_view("\xFF\xFEx\0", 4)));
}

TEST_CASE("characters are counted and cut whole") {
    CHECK(specs::characters_of("a料\xFF😀") == std::vector<std::string_view>{"a", "料", "\xFF", "😀"});
    CHECK(specs::character_count("料号é") == 3);
    CHECK(specs::terminal_width("料号e\u0301≤") == 6);
    CHECK(specs::cut_to_bytes("a料号", 6) == "a料");
    CHECK(specs::cut_to_bytes("料", 2).empty());
    for (const char* bytes : {"\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE6\x96"}) {
        CHECK_FALSE(specs::is_utf8(bytes));
    }
}

TEST_CASE("system errors read as the C library has them") {
    for (int number = 1; number < 130; ++number) {
        CHECK(specs::system_message(number).english() == std::generic_category().message(number));
    }
}
