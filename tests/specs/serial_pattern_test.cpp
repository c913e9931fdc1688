#include "specs/serial_pattern.hpp"

#include "specs/checking/check_part.hpp"
#include "tests/specs/examples.hpp"
#include "tests/support/catch.hpp"

namespace {

bool serial_fits(const std::string& pattern, const std::string& serial) {
    return specs::fits_serial_pattern({.serial_pattern = pattern}, serial);
}

}  // namespace

TEST_CASE("a serial must fit its pattern from end to end") {
    for (const char* serial : {"SN2001-A", "sn2001-bX9", "ＳＮ２００１－Ａ"}) {
        CHECK(serial_fits("SN####-@*", serial));
    }
    for (const char* serial : {"", "SN2001-", "SN201-A", "SN20011-A", "XSN2001-A", "SN2001-1", "SN2O01-A"}) {
        CHECK_FALSE(serial_fits("SN####-@*", serial));
    }
    CHECK(serial_fits("", "anything"));
    CHECK(serial_fits("A?B", "A甲B"));
    CHECK_FALSE(serial_fits("A@B", "A甲B"));
    CHECK_FALSE(serial_fits("A.#", "AB1"));
    CHECK(serial_fits("*-##", "A-1-22"));
}

TEST_CASE("a serial pattern has alternatives and escapes") {
    CHECK(serial_fits("SN## | R###", "R123"));
    CHECK(serial_fits("SN## | R###", "SN12"));
    CHECK_FALSE(serial_fits("SN## | R###", "SN123"));
    CHECK(serial_fits(R"(\##\|\\#)", R"(#1|\2)"));
    CHECK_FALSE(serial_fits(R"(\##)", "11"));
}

TEST_CASE("a serial pattern of many stars is matched without trying every split") {
    std::string pattern;
    for (int star = 0; star < 200; ++star) {
        pattern += "*a";
    }
    CHECK_FALSE(serial_fits(pattern + "b", std::string(500, 'a')));
    CHECK(serial_fits(pattern, std::string(500, 'a')));
}

TEST_CASE("a serial pattern that cannot be meant is a mistake of the spec") {
    specs::Part part = tests::part_with_rows({{"any", "0"}});
    for (const char* pattern : {"SN##|", "|SN##", "A| |B", "SN\\"}) {
        part.serial_pattern = pattern;
        CHECK_THAT(describe_errors(check_part(part)).english(), Mentions("serial_pattern: It "));
    }
}
