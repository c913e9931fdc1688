#include "specs/families.hpp"

#include "specs/checking/check_part.hpp"
#include "specs/criteria/constants.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/shipped.hpp"
#include "specs/judging/resolution.hpp"
#include "tests/specs/examples.hpp"
#include "tests/support/catch.hpp"

namespace {

/// Of the controller and the geometry, after one value is typed into a template.
std::string problems_after(const std::string& name, const std::string& key, const std::string& typed) {
    specs::Part part = specs::shipped_part("GENERIC-" + name);
    specs::field_at(key)->set(part, typed);
    std::string text;
    for (const specs::Problem& problem : specs::check_part(part)) {
        text += problem.key.starts_with("table")
                    ? ""
                    : (problem.error ? "error: " : "warning: ") + problem.message.english();
    }
    return text;
}

}  // namespace

TEST_CASE("every family that can be driven has a template") {
    for (const specs::Family& family : specs::all_families()) {
        CHECK((family.buses.empty() || specs::shipped_part(family.usual_part).controller.type == family.type));
    }
}

TEST_CASE("a chip of another family is warned of") {
    CHECK_THAT(problems_after("KS0108-12864", "controller.chip", "T6963C"),
               Mentions("warning: The chip \"T6963C\" is of the type T6963C, not KS0108"));
    CHECK_THAT(problems_after("KS0108-12864", "controller.chip", "ｓｔ7920-0B"), Mentions("ST7920, not KS0108"));
    CHECK(problems_after("ST7565-12864", "controller.chip", "UC1701x").empty());
    CHECK(problems_after("KS0108-12864", "controller.chip", "unknown").empty());
}

TEST_CASE("what a family cannot do is refused") {
    const auto [name, key, typed, said] = GENERATE(table<const char*, const char*, const char*, const char*>({
        {"KS0108-12864", "controller.bus", "I2C", "driven over 6800"},
        {"KS0108-12864", "controller.mirror_x", "yes", "means nothing for the KS0108"},
        {"ST7920-12864", "controller.bus", "3 wire", "It lacks CS, SDA and SCL"},
        {"ST7920-12232", "geometry.dots", "129 x 33", "at most 256 x 32 or 128 x 64"},
        {"ST7565-12864", "controller.column_offset", "5", "the offset included"},
        {"ST7565-12864", "controller.contrast", "170", "low six bits"},
        {"ST7565-12864", "controller.start_up", "F8 100", "up to 32 bytes"},
        {"T6963C-240128", "controller.dots_per_byte", "0", "8 or 6"},
        {"PCF8574-1602", "controller.i2c_address", "4Eh", "Halve"},
        {"PCF8574-1602", "controller.backpack", "RS RW E BL D4 D5 D6 D6", "P0 to P7"},
        {"PCF8574-1602", "supply.backlight_v", "5", "from VDD"},
        {"PCF8574-1602", "geometry.glass_length", "-3", "0.01 to 1000"},
    }));
    CHECK_THAT(problems_after(name, key, typed), Mentions("error: ") && Mentions(said));
}

TEST_CASE("pins are understood by the names that makers print") {
    CHECK(problems_after("ST7565-12864", "controller.pinout", "/CS /RES DC SCK MOSI VCC GND LEDA LEDK").empty());
    CHECK(problems_after("T6963C-240128", "controller.pinout",
                         "FG GND VDD VO /WR /RD /CE C/D /RST D0 D1 D2 D3 D4 D5 D6 D7 FS1")
              .empty());
}

TEST_CASE("a chipped corner takes three numbers, and the part gives the rest") {
    specs::Part part = specs::shipped_part("FB12864GL-FGBW-02");
    const specs::OperatorCheck& corner = *part.check_named("Glass chip on a corner");
    CHECK(specs::sizes_to_measure(part, corner).size() == 3);
    const auto passes = [&](const std::string& check, const specs::OperatorAnswer::Sizes& flaw) {
        return specs::judge_answers(part, {{check, specs::OperatorAnswer::Outcome::measured, {flaw}}}).empty();
    };
    CHECK(passes(corner.name, {{"X", 9.7}, {"Y", 0.8}, {"Z", 0.5}}));
    CHECK_FALSE(passes(corner.name, {{"X", 9.8}, {"Y", 0.8}, {"Z", 0.5}}));
    CHECK(passes(corner.name, {{"X", 9.8}, {"Y", 0.8}, {"Z", 0.5}, {"A", 80}, {"T", 1.1}, {"L", 2.5}, {"P", 1}}));
    CHECK(passes("Dimensions", {{"X", 92.8}, {"Y", 70.2}, {"Z", 13}}));
    CHECK_FALSE(passes("Dimensions", {{"X", 92.79}, {"Y", 70}, {"Z", 13}}));
    part.body.glass_length_mm.reset();
    CHECK(specs::sizes_to_measure(part, corner).size() == 4);
    CHECK_THROWS_WITH(passes(corner.name, {{"X", 1}, {"Y", 0.1}, {"Z", 0.1}}), Mentions("needs A"));
}

TEST_CASE("the camera that a part needs follows from its window and its finest limit") {
    const specs::CameraNeed wide = specs::camera_need(specs::shipped_part("GENERIC-HD44780-4002"));
    CHECK_FALSE(wide.is_met_by(4056, 3040));
    CHECK(wide.is_met_by(4000, 6000));
    const specs::CameraNeed fine = specs::camera_need(tests::part_with_rows({{"d <= 0.036", "any"}, {"any", "1"}}));
    CHECK((fine.mm_per_pixel == 0.02 && fine.width == 3800 && fine.height == 2200));
}
