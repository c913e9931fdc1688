#include <algorithm>

#include "drivers/sim/dust.hpp"
#include "station/dirt/marks.hpp"
#include "station/dirt/wipe.hpp"
#include "tests/station/testing/simulated_station.hpp"

using db::UnitState;
using specs::Verdict;

namespace {

struct DustyStation : tests::Station {
    explicit DustyStation(const drivers::sim::BenchOptions& options = {}) : Station(options) { lot = open_lot(); }

    void add_speck(specs::PointMm at, double size_mm = 0.5) {
        drivers::sim::Defect speck = drivers::sim::spot(specs::DefectKind::black_spot, at, size_mm, size_mm);
        speck.glint = 0.6;
        speck.loose = true;
        module.glass.defects.push_back(speck);
    }

    /// The module goes back a little differently, so marks can be matched only on the glass.
    db::Result test_after_wipe(bool dust_goes = true) {
        std::erase_if(module.glass.defects, [&](const drivers::sim::Defect& one) { return one.loose && dust_goes; });
        ++times_put_back;
        request.wiped = true;
        return test();
    }

    db::Lot lot;
};

std::vector<std::string> fates_in(const db::Result& result) {
    std::vector<std::string> fates;
    for (const db::Evidence& evidence : result.evidence) {
        if (evidence.role == db::EvidenceRole::wipe) {
            fates.push_back(evidence.name);
        }
    }
    std::ranges::sort(fates);
    return fates;
}

}  // namespace

TEST_CASE("What glints asks for a wipe, and no operator can pass it instead") {
    DustyStation at;
    at.add_speck({5, 4});
    const db::Result dusty = at.test();
    CHECK(dusty.verdict == Verdict::review);
    CHECK_THAT(station::headline(dusty).english(), Mentions("Wipe and test again") && Mentions("x 5.0, y 4.0"));
    CHECK(dusty.findings.at(0).finding.layer == specs::Layer::surface);
    CHECK(db::lot_status(at.database, at.lot).tally.minor.defectives == 0);
    CHECK_THROWS_WITH(station::decide_review(at.database, dusty.id, Verdict::pass, "operator 1"),
                      Mentions("test it again"));

    SECTION("and the next test follows a wipe without anyone saying so") {
        const db::Result again = at.test();
        CHECK(again.wiped);
        CHECK(again.verdict == Verdict::fail);
    }
    SECTION("a mark in the cell beside it fails at once") {
        at.take("S2", 2, {"dust", "black-spot"});
        CHECK(at.test().verdict == Verdict::fail);
    }
}

TEST_CASE("What a wipe takes away needs no reason, and what stays counts") {
    DustyStation at({.side_light = GENERATE(true, false)});
    at.add_speck({2, 2});

    SECTION("it went") {
        REQUIRE(at.test().verdict != Verdict::pass);
        const db::Result clean = at.test_after_wipe();
        CHECK(at.outcome().state == UnitState::checks_open);
        CHECK_FALSE(at.outcome().needs_retest_reason);
        CHECK(fates_in(clean) == std::vector<std::string>{"went"});
    }
    SECTION("a scratch that glints stayed") {
        drivers::sim::plant(at.module, "surface-scratch");
        at.test();
        const db::Result scratched = at.test_after_wipe();
        CHECK(at.outcome().state == UnitState::failed);
        CHECK(scratched.findings.at(0).finding.sighting == specs::Sighting::stayed);
        CHECK(fates_in(scratched) == std::vector<std::string>{"stayed", "went"});
    }
    SECTION("a new speck is a first sighting") {
        at.test();
        at.module.glass.defects.clear();
        at.add_speck({9, 7});
        CHECK(station::asks_for_cleaning(at.test_after_wipe(false).reasons));
        CHECK(at.outcome().state == UnitState::in_review);
        at.test_after_wipe(false);
        CHECK(at.outcome().state == UnitState::failed);
    }
    SECTION("without a wipe, a better retest still needs its reason") {
        drivers::sim::plant(at.module, "black-spot");
        at.test();
        at.module.glass.defects.clear();
        at.test();
        CHECK(at.outcome().state == UnitState::failed);
        CHECK(at.outcome().needs_retest_reason);
    }
}

TEST_CASE("No wipe clears an open circuit or a current") {
    DustyStation at;
    at.take("S1", 1, {GENERATE("open-column", "high-current")});
    REQUIRE(at.test().verdict == Verdict::fail);
    at.take("S1", 1);
    at.request.retest_reason = verbatim(GENERATE(as<std::string>(), "", "Glass wiped", "已擦拭"));
    const db::Result retest = at.test_after_wipe();
    CHECK(retest.verdict == Verdict::pass);
    CHECK(at.outcome().state == UnitState::failed);
    CHECK_THAT(at.report.notes.at(0).english(), Mentions("No wipe can mend"));

    // Nor does a second wipe, which follows a test that passed.
    at.test_after_wipe();
    CHECK(at.outcome().state == UnitState::failed);
    CHECK_THROWS_WITH(station::give_retest_reason(at.database, retest.id, "operator 1", "WIPED it"),
                      Mentions("No wipe can mend"));
    CHECK(station::give_retest_reason(at.database, retest.id, "operator 1", "Seated again").outcome.state ==
          UnitState::checks_open);
}

TEST_CASE("A mark that keeps its place in the picture is on the lens, and counts against no supplier") {
    DustyStation at({.conditions = {.lens_dust = {{.centre = {520, 400}, .radius_px = 12, .depth = 0.7}}}});
    for (const unsigned unit : {1, 2}) {
        at.take("S" + std::to_string(unit), unit);
        REQUIRE(at.test().verdict == Verdict::fail);
    }
    at.take("S3", 3);
    const db::Result third = at.test();
    CHECK(third.verdict == Verdict::pass);
    CHECK(third.findings.at(0).finding.layer == specs::Layer::lens);
    CHECK_THAT(at.report.notes.at(0).english(), Mentions("Clean the lens"));
    CHECK_THAT(at.report.notes.back().english(), Mentions("Test S1 and S2 again"));
    const db::LotStatus status = db::lot_status(at.database, at.lot);
    CHECK(status.tally.minor.defectives == 0);
    CHECK(status.unit("S1")->outcome.state == UnitState::in_review);

    at.take("S4", 4, {"black-spot"});
    CHECK(at.test().verdict == Verdict::fail);
}

TEST_CASE("A flaw that every module has at one place on its glass is not put down to the lens") {
    DustyStation at;
    for (const unsigned unit : {1, 2, 3, 4}) {
        at.take("S" + std::to_string(unit), unit);
        at.module.glass.defects.push_back(drivers::sim::spot(specs::DefectKind::black_spot, {5, 4}, 0.5, 0.5));
        CHECK(at.test().verdict == Verdict::fail);
    }
}
