#include "station/studies/known_samples.hpp"

#include "station/eye/by_eye.hpp"
#include "tests/station/testing/simulated_station.hpp"

using namespace std::chrono_literals;

namespace {

/// It asks for its known samples, GOOD and BAD, once a day.
struct CheckedStation : tests::Station {
    CheckedStation() {
        station::register_known_sample(database, engineer, part.number, true,
                                       station::known_sample_with(part, "GOOD", {}));
        take("BAD", 7, {"black-spot"});
        station::register_known_sample(database, engineer, part.number, true, station::known_sample_from(test()));
        const std::time_t hours_ago = std::time(nullptr) - std::time_t{6} * 3600;
        std::tm local{};
        settings.known_sample_shifts = {std::chrono::hours(localtime_r(&hours_ago, &local)->tm_hour)};
    }

    std::vector<std::string> check(const std::string& serial, unsigned seed, const std::vector<std::string>& defects) {
        take(serial, seed, defects);
        request.purpose = db::Purpose::known_sample;
        request.lot.clear();
        test();
        return specs::english(report.known_sample.value().mistakes);
    }

    db::Result test_in_lot(const std::string& serial) {
        take(serial, 20);
        request.purpose = db::Purpose::test;
        request.lot = lot.id;
        return test();
    }

    station::KnownSampleStatus status(db::Time now = db::now(), bool simulated = true) {
        return station::known_sample_status(database, settings, part.number, db::ResultSource::fixture, simulated, now);
    }

    station::Engineer engineer = station::Engineer::create_first(database, "engineer 1", "example password");
    db::Lot lot = station::open_lot(
        database,
        {.supplier = "Example", .part = part.number, .quantity = 50, .simulated = true, .opened_by = "operator 1"});
};

}  // namespace

TEST_CASE_METHOD(CheckedStation, "No lot is tested in a shift until every known sample has been judged rightly") {
    CHECK_THROWS_WITH(test_in_lot("A"), Mentions("GOOD and BAD"));
    CHECK(check("good", 1, {}).empty());
    CHECK_THROWS_WITH(test_in_lot("A"), Mentions("known sample BAD"));
    CHECK(check("BAD", 7, {"black-spot"}).empty());
    CHECK(test_in_lot("A").known_samples_passed == status().passed.value());
    CHECK_THROWS_WITH(test_in_lot("BAD"), Mentions("belongs to no lot"));

    CHECK(status(db::now() + 12h).obstacle().empty());
    CHECK_THAT(status(db::now() + 24h).obstacle().english(), Mentions("GOOD and BAD"));
    CHECK_THAT(status(db::now(), false).obstacle().english(), Mentions("must register"));

    // A later wrong check undoes the right one.
    CHECK_THAT(check("BAD", 7, {}).at(0), Mentions("It must fail"));
    CHECK_THROWS_WITH(test_in_lot("B"), Mentions("known sample BAD"));
    CHECK_FALSE(status().passed);
}

TEST_CASE_METHOD(CheckedStation, "A bad sample must fail for its own defect, at its place") {
    CHECK_THAT(check("BAD", 7, {"open-column"}).at(0), Mentions("Not found as registered"));
    CHECK_THAT(check("BAD", 8, {"black-spot"}).at(0), Mentions("Not found as registered"));
    CHECK_THROWS_WITH(check("OTHER", 1, {}), Mentions("not a known sample"));

    // One that was measured with a loupe may lie anywhere, but must have its size.
    station::register_known_sample(
        database, engineer, part.number, true,
        station::known_sample_with(part, "LOUPE", {station::parse_defect("black spot: d=0.45")}));
    CHECK(check("LOUPE", 8, {"black-spot"}).empty());
    CHECK_FALSE(check("LOUPE", 8, {"bubble"}).empty());

    station::retire_known_sample(database, engineer, part.number, true, "good");
    CHECK_THAT(status().obstacle().english(), Mentions("a good and a bad one"));
}
