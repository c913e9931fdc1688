#include "station/parts/check_pictures.hpp"

#include "db/care/check.hpp"
#include "db/records/audit.hpp"
#include "tests/station/records/plant.hpp"
#include "tests/support/catch.hpp"

namespace check_pictures_test {

using tests::Plant;
using tests::Workshop;
using Bytes = std::vector<std::uint8_t>;
using Pictures = std::map<std::string, Bytes>;

const Bytes first{0xff, 0xd8, 0xff, 1};
const Bytes second{0xff, 0xd8, 0xff, 0, 2};

void set(Workshop& shop, const std::string& check, const Bytes& jpeg) {
    station::set_check_picture(shop.database, shop.engineer(), "example-1", check, jpeg);
}

Pictures pictures(Workshop& shop) {
    return station::check_pictures(shop.database, "EXAMPLE-1");
}

TEST_CASE_METHOD(Workshop, "a check's picture is set, replaced and removed, and each step is logged") {
    set(*this, "Soldering", first);
    set(*this, "Glass chip", first);
    set(*this, "Soldering", second);
    set(*this, "Soldering", second);
    CHECK(pictures(*this) == Pictures{{"Glass chip", first}, {"Soldering", second}});
    CHECK(station::check_pictures(database, "GENERIC-1602-BLUE").empty());
    set(*this, "Soldering", {});
    CHECK(pictures(*this) == Pictures{{"Glass chip", first}});
    CHECK(db::audit_log(database).size() == 5);
    CHECK(db::audit_log(database).at(0).act == "remove_check_picture");
    CHECK_THROWS_WITH(tests::run_sql(database.path(), "DELETE FROM check_pictures"), Mentions("cannot be deleted"));
    CHECK(db::check_records(database).problems.empty());
}

TEST_CASE_METHOD(Workshop, "a check's picture must be a small JPEG, of a saved check") {
    CHECK_THROWS_WITH(set(*this, "Soldering", {0x89, 'P', 'N', 'G'}), Mentions("not a JPEG"));
    CHECK_THROWS_WITH(set(*this, "Soldering", {0xff}), Mentions("not a JPEG"));
    Bytes large = first;
    large.resize(station::largest_check_picture + 1);
    CHECK_THROWS_WITH(set(*this, "Soldering", large), Mentions("larger than 2 MB"));
    CHECK_THROWS_WITH(set(*this, "Colour", first), Mentions("Save the spec first"));
    CHECK(pictures(*this).empty());
}

TEST_CASE_METHOD(Plant, "a check's picture is the same at every bench, but not one from an engineer left out") {
    set(one, "Soldering", first);
    set(two, "Glass chip", first);
    sync_both();
    CHECK(pictures(one) == Pictures{{"Soldering", first}});
    CHECK(pictures(two) == pictures(one));
    two.signed_in.reset();
    set(two, "Soldering", {});
    set(two, "Glass chip", second);
    sync_both();
    CHECK(pictures(one) == Pictures{{"Glass chip", second}});
}

}  // namespace check_pictures_test
