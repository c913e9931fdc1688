#include "station/dirt/marks.hpp"
#include "station/testing/font.hpp"
#include "tests/station/testing/simulated_station.hpp"

namespace {

/// A template under a number of its own; with `shrunk`, on as little glass as its family allows.
void take_template(tests::Station& station, const std::string& name, bool shrunk) {
    station.part = specs::shipped_part("GENERIC-" + name);
    specs::Geometry& geometry = station.part.geometry;
    if (shrunk) {
        geometry.columns = geometry.cells ? 20 : 32;
        geometry.rows = 16;
        geometry.view = {geometry.active_area().right + 4, geometry.active_area().bottom + 4};
    }
    station.request.part = station.part.number = "TEST-" + name;
    db::add_revision(station.database, db::next_revision(station.part, {}, "engineer 1", "a part for tests"));
}

void check_faults_of(const std::string& name, bool shrunk) {
    tests::Station station;
    take_template(station, name, shrunk);
    const specs::Controller& controller = station.part.controller;
    const bool is_read = controller.is_parallel() || controller.bus == specs::Interface::i2c;
    station.take("good", 5);
    CHECK(station.test().verdict == specs::Verdict::pass);
    unsigned seed = 0;
    for (const std::string fault :
         {"dead-chip", "stuck-line", "bridged-lines", "open-strobe", "stuck-busy", "bad-ram", "dead-backlight"}) {
        station.take(fault, ++seed, {fault});
        const db::Result result = station.test();
        CAPTURE(name, fault, station::headline(result));
        CHECK((result.verdict == specs::Verdict::fail && result.severity == specs::Severity::major));
        CHECK(station::has_check(result.reasons, "controller") == (is_read && fault != "dead-backlight"));
    }
    station.take("none", 1, {"empty"});
    CHECK(station.test().verdict == specs::Verdict::error);
}

bool lists_as_unchecked(const db::Result& result, const std::string& what) {
    return std::ranges::count(specs::english(result.not_checked), what) > 0;
}

}  // namespace

TEST_CASE("a module on each bus passes when good, and fails for each fault of that bus") {
    check_faults_of(GENERATE("ST7920-12864", "ST7920-12864-SERIAL", "ST7565-12864", "T6963C-240128", "PCF8574-1602"),
                    true);
}

TEST_CASE("so does every template at its own size", "[.full-size]") {
    check_faults_of(GENERATE("KS0108-12864", "ST7920-12864", "ST7920-12232", "ST7920-12864-SERIAL", "ST7565-12864",
                             "ST7567-12864", "UC1701-12864", "T6963C-240128", "HD44780-4002", "PCF8574-1602"),
                    false);
}

TEST_CASE("a font ROM is held against the approval sample's") {
    tests::Station station;
    station.take("1", 1, {"wrong-font"});
    CHECK(lists_as_unchecked(station.test(), "font ROM"));
    station.approve_good_module();

    station.take("2", 2, {"wrong-font"});
    const db::Result wrong = station.test();
    CHECK((wrong.verdict == specs::Verdict::fail && wrong.severity == specs::Severity::major));
    CHECK_THAT(station::headline(wrong).english(), Mentions("Wrong font ROM: 8 of 8 characters"));

    station.take("3", 3, {"speck"});
    const db::Result right = station.test();
    CHECK(right.verdict == specs::Verdict::pass);
    CHECK_FALSE(lists_as_unchecked(right, "font ROM"));

    station.take("4", 4, {"open-column"});
    CHECK_FALSE(station::has_check(station.test().reasons, "font"));
}

TEST_CASE("a few other characters go to review, and a screen that cannot be read proves nothing") {
    const specs::Geometry geometry = tests::small_part().geometry;
    const std::string approved(320, '0');
    std::string seen = approved;
    CHECK_FALSE(station::compare_fonts(geometry, seen, approved).value().reason());
    seen[7] = '1';
    CHECK(station::compare_fonts(geometry, seen, approved).value().reason().value().effect == specs::Verdict::review);
    CHECK_FALSE(station::compare_fonts(geometry, std::string(160, '?') + seen.substr(160), approved));
    CHECK_FALSE(station::compare_fonts(geometry, seen, ""));
}

TEST_CASE("the camera tells stuck dots exactly, so that a table counts them rightly") {
    tests::Station station;
    station.part.dot_tables = {
        {.name = "Bright dots", .shade = specs::DotShade::bright, .singles = 0, .pairs = 1, .total = 2}};
    station.request.part = station.part.number = "TEST-DOTS";
    db::add_revision(station.database, db::next_revision(station.part, {}, "engineer 1", "a part for tests"));
    station.module.glass.defects = {drivers::sim::open_lines({6}, {2}), drivers::sim::open_lines({7}, {3})};
    CHECK(station.test().verdict == specs::Verdict::pass);  // a pair, and not the four dots round it

    station.request.serial = "S2";
    station.module.glass.defects.back() = drivers::sim::shorted_lines({7}, {3});
    const db::Result mixed = station.test();
    CHECK(mixed.severity == specs::Severity::major);
    CHECK((station::has_check(mixed.reasons, "short") && station::has_check(mixed.reasons, "Bright dots")));
}
