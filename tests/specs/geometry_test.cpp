#include "specs/geometry.hpp"

#include "tests/support/catch.hpp"

TEST_CASE("a character module's dots are counted straight across its cells") {
    const specs::Geometry geometry{80, 16, {0.55, 0.65}, {0.6, 0.7}, {66, 16}, {}, specs::Cells{5, 8, {3.55, 5.95}}};
    CHECK(geometry.column_left_mm(5) == Approx(3.55));
    CHECK(geometry.active_area().right == Approx(56.2));
    CHECK(geometry.active_area().bottom == Approx(11.5));
    CHECK(geometry.viewing_area().left == Approx(-4.9));
    for (const specs::Dot dot : {specs::Dot{0, 0}, {4, 7}, {5, 8}, {79, 15}}) {
        CHECK(geometry.nearest_dot(geometry.centre_of(dot)) == dot);
    }
    CHECK(geometry.nearest_dot({-3, 99}) == specs::Dot{0, 15});
}
