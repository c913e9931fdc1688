#include "station/eye/by_eye.hpp"

#include "reports/agreement.hpp"
#include "tests/station/testing/simulated_station.hpp"

using specs::Verdict;

namespace {

db::Result by_eye(tests::Station& at, const std::vector<std::string>& typed) {
    station::EyeInspection inspection;
    for (const std::string& defect : typed) {
        inspection.defects.push_back(station::parse_defect(defect));
    }
    at.report = station::inspect_by_eye(at.database, at.request, inspection, true);
    return at.report.result;
}

}  // namespace

TEST_CASE("A defect is read as people write it, or refused") {
    const specs::Finding line = station::parse_defect(" Line : l=2,5 mm, W = 30 um  ZONE=b");
    CHECK(line.kind == specs::DefectKind::line);
    CHECK(line.length_mm == Approx(2.5));
    CHECK(line.width_mm == Approx(0.03));
    CHECK(line.zone == specs::Zone::b);
    CHECK(station::parse_defect("black_spot:d=0.2") == station::parse_defect("Black spot: L=0.2 W=0.2 zone=A"));
    for (const char* typed : {"", "smudge: d=1", "black spot d=0.2", "black spot: d=0.2 d=0.3", "line: d=1",
                              "black spot: L=1", "black spot: d=0.2 zone=C", "unexplained"}) {
        CAPTURE(typed);
        CHECK_THROWS_AS(station::parse_defect(typed), specs::Error);
    }
    tests::Station at;
    CHECK_THROWS_WITH(by_eye(at, {"black spot"}), Mentions("needs its size"));
    CHECK_THROWS_WITH(by_eye(at, {"black spot: d=250"}), Mentions("in mm"));
    CHECK_THROWS_WITH(by_eye(at, {"line: L=0.03 W=5"}), Mentions("wider than it is long"));
    CHECK(db::find_results(at.database, {}).empty());
}

TEST_CASE("The part's tables judge what an inspector found, and the lot counts it") {
    tests::Station at;
    const db::Lot lot = at.open_lot(true);
    CHECK(by_eye(at, {"black spot: d=0.1"}).verdict == Verdict::pass);
    at.request.serial = "S2";
    CHECK(by_eye(at, {"black spot: d=0.6"}).severity == specs::Severity::minor);
    at.request.serial = "S3";
    CHECK(by_eye(at, {"open"}).severity == specs::Severity::major);
    CHECK(db::lot_status(at.database, lot).tally.decision == specs::LotDecision::reject);

    // The inspector may take back dirt, but no open circuit, by a wipe.
    at.request.wiped = true;
    by_eye(at, {});
    CHECK(at.outcome().state == db::UnitState::failed);
    at.request.serial = "S2";
    by_eye(at, {});
    CHECK(at.outcome().state == db::UnitState::checks_open);
}

TEST_CASE("The eye cannot replace the camera's verdict in a lot, nor the camera the eye's") {
    tests::Station at;
    at.open_lot(false);
    CHECK_THROWS_WITH(by_eye(at, {}), Mentions("takes no result by eye"));
    at.open_lot(true);
    CHECK_THROWS_WITH(at.test(), Mentions("is inspected by eye"));
}

TEST_CASE("An agreement study stays blind, and a retest does not improve it") {
    tests::Station at;
    at.request.purpose = db::Purpose::agreement;
    at.request.condition = "Week 1";
    CHECK_THROWS_WITH(at.test(), Mentions("by eye first"));
    by_eye(at, {"black spot: d=0.6"});
    at.test();
    CHECK_THROWS_WITH(by_eye(at, {}), Mentions("would not be blind"));
    at.take("S1", 1, {"black-spot"});
    at.request.wiped = true;
    at.test();

    at.take("S2", 2, {"dust"});
    by_eye(at, {});
    REQUIRE(at.test().verdict == Verdict::review);
    at.take("S2", 2);
    at.test();
    at.take("S3", 3);
    by_eye(at, {});

    const reports::Agreement study = reports::agreement(at.database, {at.part.number, "week 1"}, db::Pictures::with);
    CHECK(study.misses().count == 1);
    CHECK(study.count(Verdict::pass, Verdict::pass) == 1);
    CHECK(study.waiting == std::vector<std::string>{"S3"});
    CHECK_FALSE(study.units.at(0).station.evidence.empty());
}
