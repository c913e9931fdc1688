#include "specs/criteria/guidance.hpp"

#include "specs/format/shipped.hpp"
#include "tests/specs/examples.hpp"
#include "tests/support/catch.hpp"

namespace {

using Criteria = std::vector<std::string>;

Criteria criteria_for(const specs::Part& part, const std::string& check) {
    return english(criteria_of(part, *part.check_named(check)));
}

}  // namespace

TEST_CASE("a check's criteria come from the part's own data") {
    specs::Part part = specs::shipped_part("G1206T2FSW6B-B1");
    CHECK(criteria_for(part, "Viewing direction") == Criteria{"6 o'clock"});
    CHECK(criteria_for(part, "Dimensions") == Criteria{"Length 93 ± 0.3 mm", "Width 70 ± 0.3 mm",
                                                       "Thickness at most 13.6 mm",
                                                       "92.7 ≤ X ≤ 93.3, 69.7 ≤ Y ≤ 70.3, Z ≤ 13.6: OK"});
    CHECK(criteria_for(part, "Frame dent") == Criteria{"d ≤ 1: at most 2", "1 < d ≤ 1.5: at most 1"});
    CHECK(criteria_for(part, "SMT placement") == Criteria{"X ≥ 0.75 Z, Y ≤ D/3, F > 20: OK"});
    CHECK(criteria_for(part, "Finish").empty());
    part.display.viewing_direction = "From any side";
    CHECK(criteria_for(part, "Viewing direction") == Criteria{"From any side"});
}

TEST_CASE("a check's criteria work out the constants that the part gives") {
    specs::Part part = specs::shipped_part("FB12864GL-FGBW-02");
    part.body.glass_length_mm = 80;
    CHECK(criteria_for(part, "Glass cutting") == Criteria{"Y ≤ 0.3, Z ≤ 0.55: OK", "X ≤ 10, Z ≤ 1.1: OK"});
    part.body.glass_length_mm.reset();
    CHECK(criteria_for(part, "Glass cutting").at(1) == "X ≤ A/8, Z ≤ 1.1: OK");
}

TEST_CASE("a check may give its own criterion and drawing") {
    const auto with_drawing = [](const std::string& drawing) {
        return specs::read_part(tests::spec_with(R"([[check]]
name = "Hairline"
class = "major"
criterion = "Not towards the seal"
sizes = [{ symbol = "L", label = "length" }]
rows = [{ when = "L > 2 or L < 0.1", allow = 0 }, { when = "any", allow = 1 }]
drawing = ")" + drawing + "\""));
    };
    const specs::Part part = with_drawing("Crack");
    CHECK(drawing_of(part, part.checks[0]) == specs::CheckDrawing::crack);
    CHECK(criteria_for(part, "Hairline") ==
          Criteria{"Not towards the seal", "L > 2; or L < 0.1: NG", "Any size: at most 1"});
    CHECK_THROWS_WITH(with_drawing("horse"), Mentions("is not a drawing") && Mentions("edge_chip"));
}

TEST_CASE("every shipped check with sizes has a drawing, which a check with other sizes does not take") {
    for (const specs::Part& part : specs::shipped_parts()) {
        for (const specs::OperatorCheck& check : part.checks) {
            CAPTURE(part.number, check.name);
            CHECK((check.sizes.empty() || drawing_of(part, check) != specs::CheckDrawing::none));
        }
    }
    CHECK(specs::drawing_of({}, {.name = "Glass cutting", .sizes = {{"B", "burr"}}}) == specs::CheckDrawing::none);
    CHECK(specs::drawing_of({}, {.name = "Soldering", .drawing = specs::CheckDrawing::none}) ==
          specs::CheckDrawing::none);
}

TEST_CASE("a viewing direction is an hour only when it names one") {
    const auto hour = [](const char* words) {
        return specs::viewing_hour({.display = {.viewing_direction = words}}).value_or(0);
    };
    for (const char* words : {"6 o'clock", "6 O’Clock", "6:00", "06:00", "6H", "６点钟", "六點鐘方向", "6"}) {
        CHECK(hour(words) == 6);
    }
    CHECK(hour("十二点") == 12);
    for (const char* words : {"", "6 or 12 o'clock", "13 o'clock", "1:30", "6°", "all"}) {
        CHECK(hour(words) == 0);
    }
}
