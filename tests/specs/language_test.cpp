#include "specs/language/language.hpp"

#include <nlohmann/json.hpp>

#include "specs/language/code_json.hpp"
#include "specs/support/error.hpp"
#include "tests/support/catch.hpp"

using specs::Language;

namespace {

Text stored_and_read(const Text& words) {
    return specs::text_from_code(words.english(), nlohmann::json::parse(specs::code_to_json(words).dump()));
}

}  // namespace

TEST_CASE("A text is English until it is shown, and its values are translated with it") {
    const Text words = tr("{} exists already.", specs::list_or({tr("Password"), tr("Engineer"), verbatim("A{0}")}));
    CHECK(words.english() == "Password, Engineer or A{0} exists already.");
    CHECK(words.in(Language::zh_cn) == "密码、工程师或 A{0} 已存在。");
    CHECK(words.in(Language::zh_tw) == "密碼、工程師或 A{0} 已存在。");
    CHECK(nlohmann::json(words) == words.english());
    CHECK(stored_and_read(words).in(Language::zh_tw) == words.in(Language::zh_tw));
}

TEST_CASE("Chinese has a space beside Latin letters and digits, and none between its own characters") {
    CHECK(tr("{} exists already.", tr("Password")).in(Language::zh_cn) == "密码已存在。");
    CHECK(tr("{} exists already.", "a.pdf").in(Language::zh_cn) == "a.pdf 已存在。");
    CHECK(specs::list_and({"A1", "B2", "C3"}).in(Language::zh_cn) == "A1、B2 和 C3");
    CHECK(tr("{} exists already.", "深圳 某某").in(Language::zh_cn) == "深圳 某某已存在。");
}

TEST_CASE("What a user typed is never translated, even when the catalogue has the same words") {
    CHECK(Text(std::string("Password")).in(Language::zh_cn) == "Password");
    CHECK(stored_and_read(tr("{} exists already.", "Password")).in(Language::zh_cn) == "Password 已存在。");
}

TEST_CASE("Numbers are formatted once, as the English asks") {
    const Text words = tr_n("{} dot of {:.2f} mm", "{} dots of {:.2f} mm", 3, 0.1234);
    CHECK(words == "3 dots of 0.12 mm");
    CHECK(words.code()->values == verbatim(std::vector<std::string>{"3", "0.12"}));
    CHECK(tr_n("{} dot of {:.2f} mm", "{} dots of {:.2f} mm", 1, 2.0) == "1 dot of 2.00 mm");
    CHECK(tr("{{{1}}} {0:>3}", 1, 2) == "{2}   1");
}

TEST_CASE("A record whose code is unknown or damaged keeps its words") {
    const auto code =
        GENERATE(R"({"code": "No catalogue has {}", "values": ["this"]})", "null", "[1]", R"({"code": 5})",
                 R"({"values": []})", R"({"code": "{}: {}", "values": [{"code": "{7}"}, 3]})");
    CHECK(specs::text_from_code("as stored", nlohmann::json::parse(code)).in(Language::zh_cn) == "as stored");
}

TEST_CASE("An error keeps its code when a place is put before it") {
    try {
        specs::naming_errors(verbatim("a.toml"), [] { throw specs::Error(tr("It cannot be less than zero.")); });
        FAIL("nothing was thrown");
    } catch (const std::exception& error) {
        CHECK(std::string(error.what()) == "a.toml: It cannot be less than zero.");
        CHECK(specs::text_of(error).in(Language::zh_cn) == "a.toml：不能小于零。");
    }
}

TEST_CASE("A language is known by its usual spellings") {
    for (const char* typed : {"zh-CN", "zh_cn.UTF-8", "ZH", "zh-Hans"}) {
        CHECK(specs::parse_language(typed) == Language::zh_cn);
    }
    for (const char* typed : {"zh-TW", " zh_HK ", "zh-Hant-TW"}) {
        CHECK(specs::parse_language(typed) == Language::zh_tw);
    }
    CHECK(specs::parse_language("en_GB") == Language::en);
    CHECK_THROWS_WITH(specs::parse_language("enx"), Mentions("en, zh-CN or zh-TW"));
    CHECK_THROWS(specs::parse_language(""));
}
