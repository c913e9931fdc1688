#include "db/records/audit.hpp"
#include "station/lots/typed_answers.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"

namespace {

using db::UnitState;
using specs::LotDecision;
using specs::Severity;
using specs::Verdict;
using Answer = specs::OperatorAnswer;
using Names = std::vector<std::string>;

const Answer bridged{"Soldering", Answer::Outcome::not_ok};

Answer chip(double x) {
    return {"Glass chip", Answer::Outcome::measured, {{{"X", x}, {"Y", 0.5}}}};
}

struct OpenLot : tests::Workshop {
    db::Lot lot = open();

    db::Outcome outcome(const std::string& serial) { return status(lot).unit(serial)->outcome; }
    specs::LotTally tally() { return status(lot).tally; }

    db::Outcome answer(const db::Result& result, const std::vector<Answer>& answers, const std::string& reason = "") {
        return station::answer_checks(database, result.id, answers, "operator 1", reason).outcome;
    }

    void retest(const std::string& serial, Verdict verdict, const std::string& reason) {
        db::Result result = tests::example_result(spec, serial, verdict, Severity::minor);
        result.lot = lot.id;
        result.retest_reason = reason;
        db::record(database, result);
    }
};

}  // namespace

TEST_CASE_METHOD(OpenLot, "a unit counts once, and a station error is no result") {
    add_test(lot, "B", Verdict::error);
    CHECK(outcome("B").state == UnitState::untested);
    CHECK(status(lot).units_to_test == 20);
    add_test(lot, "sn-1");
    add_test(lot, " ＳＮ－１ ");
    add_test(lot, "B");
    add_test(lot, "B", Verdict::error);
    const db::LotStatus now = status(lot);
    CHECK(now.units_tested == 2);
    CHECK(now.first_pass_units == 2);
    CHECK(now.tally.remaining == 18);
    CHECK(now.unit("SN-1")->position == 1);
    CHECK(now.unit("B")->position == 2);
    CHECK(now.unit("B")->standing().verdict == Verdict::pass);
    CHECK(now.unit("C") == nullptr);
}

TEST_CASE_METHOD(OpenLot, "a test for another purpose counts too, but not where an earlier release closed the lot") {
    db::Result result = tests::example_result(spec, "A", Verdict::fail, Severity::major);
    result.lot = lot.id;
    result.purpose = db::Purpose::reliability_after;
    db::record(database, result);
    CHECK(status(lot).tally.major.defectives == 1);
    db::add_closure(database, lot, {.disposition = db::Disposition::cancel});
    CHECK(status(lot).units.empty());
    CHECK(station::unit_of(database, result.id).outcome.state == UnitState::failed);
}

TEST_CASE_METHOD(OpenLot, "a retest replaces a failure only with a reason, and both stay") {
    const db::Result failure = add_test(lot, "A", Verdict::fail, Severity::minor);
    CHECK_THROWS_WITH(station::give_retest_reason(database, failure.id, "operator 1", "reseated"),
                      Mentions("no better"));
    SECTION("given with the test") {
        retest("A", Verdict::pass, "reseated");
    }
    SECTION("given afterwards") {
        retest("A", Verdict::pass, " ");
        CHECK(outcome("A").state == UnitState::failed);
        CHECK(outcome("A").needs_retest_reason);
        CHECK(tally().minor.defectives == 1);
        CHECK_THROWS_WITH(station::give_retest_reason(database, failure.id, "operator 1", ""), Mentions("missing"));
        station::give_retest_reason(database, failure.id, "operator 1", "reseated");
    }
    CHECK(outcome("A").state == UnitState::passed);
    CHECK(outcome("A").standing == 1);
    CHECK_FALSE(outcome("A").first_pass);
    CHECK(tally().minor.defectives == 0);
    CHECK(status(lot).unit("A")->results.size() == 2);
}

TEST_CASE_METHOD(OpenLot, "a worse retest needs no reason, and a milder or void one changes nothing") {
    add_test(lot, "A");
    add_test(lot, "A", Verdict::fail, Severity::minor);
    CHECK(outcome("A").severity == Severity::minor);
    add_test(lot, "A", Verdict::fail, Severity::major);
    add_test(lot, "A", Verdict::fail, Severity::minor);
    retest("A", Verdict::review, "");
    retest("A", Verdict::error, "reseated");
    CHECK(outcome("A").severity == Severity::major);
    CHECK(tally().major.defectives == 1);
    CHECK(tally().minor.defectives == 0);
}

TEST_CASE_METHOD(OpenLot, "a unit with an unanswered check is not passed, and no later unit stands in for it") {
    const db::Result first = add_test(lot, "A", Verdict::pass, std::nullopt, false);
    test_sample(lot);
    add_test(lot, "spare");
    CHECK(outcome("A").state == UnitState::checks_open);
    CHECK(outcome("A").unanswered == Names{"Soldering", "Glass chip"});
    CHECK(status(lot).units_owing == 1);
    CHECK(tally().remaining == 1);
    CHECK(tally().decision == LotDecision::undecided);
    CHECK(tally().major.decision == LotDecision::undecided);
    CHECK(answer(first, {{"soldering"}}).unanswered == Names{"Glass chip"});
    CHECK(answer(first, {chip(2)}).state == UnitState::passed);
    CHECK(tally().decision == LotDecision::accept);
}

TEST_CASE_METHOD(OpenLot, "operator checks fail a unit in their own class, and a retest does not clear them") {
    const db::Result result = add_test(lot, "A", Verdict::pass, std::nullopt, false);
    const db::Outcome chipped = answer(result, {chip(2.1)});
    CHECK(chipped.severity == Severity::minor);
    CHECK(chipped.unanswered == Names{"Soldering"});
    CHECK(tally().minor == specs::ClassTally{0, 1});

    CHECK(answer(result, {bridged}).settled());
    CHECK(tally().major == specs::ClassTally{1, 1});
    CHECK(tally().minor == specs::ClassTally{1, 0});

    retest("A", Verdict::pass, "reseated");
    add_test(lot, "A");
    CHECK(outcome("A").severity == Severity::major);
    CHECK_THROWS_WITH(answer(result, {{"SOLDERING"}}), Mentions("Give a reason"));
    CHECK(answer(result, tests::all_ok(), "wrong unit in hand").state == UnitState::passed);
}

TEST_CASE_METHOD(OpenLot, "a major failure owes nothing, and an answer that cannot be judged is not stored") {
    const db::Result result = add_test(lot, "A", Verdict::fail, Severity::major, false);
    CHECK(outcome("A").settled());
    CHECK_THROWS_WITH(answer(result, {{"Paint"}}), Mentions("no operator check"));
    CHECK_THROWS_WITH(answer(result, {{"Glass chip", Answer::Outcome::measured, {{{"X", 1}}}}}), Mentions("needs Y"));
    CHECK_THROWS_WITH(answer(result, {}), Mentions("No check"));
    CHECK(db::load_result(database, result.id).amendments.empty());
}

TEST_CASE_METHOD(OpenLot, "a module too broken to test can be failed, but never passed") {
    const db::Result result = add_test(lot, "", Verdict::error);
    CHECK_THROWS_WITH(station::override_verdict(database, engineer(), result.id, std::nullopt, "looks good"),
                      Mentions("no whole test"));
    CHECK(answer(result, tests::all_ok()).state == UnitState::untested);
    CHECK_FALSE(answer(result, {chip(9)}).settled());
    CHECK(answer(result, {bridged}).settled());
    CHECK(add_test(lot, "").serial != result.serial);
    CHECK(status(lot).unit(result.serial)->position == 1);
    CHECK(tally().major == specs::ClassTally{2, 1});
}

TEST_CASE_METHOD(OpenLot, "a review holds the lot until the operator decides or retests") {
    const db::Result result = add_test(lot, "A", Verdict::review, Severity::minor);
    test_sample(lot);
    CHECK(outcome("A").state == UnitState::in_review);
    CHECK(station::operator_may_decide(outcome("A")));
    CHECK(tally().decision == LotDecision::undecided);
    SECTION("pass") {
        CHECK(station::decide_review(database, result.id, Verdict::pass, "operator 1").outcome.first_pass);
    }
    SECTION("fail") {
        station::decide_review(database, result.id, Verdict::fail, "operator 1");
        retest("A", Verdict::pass, "");
        CHECK(tally().minor.defectives == 1);
        CHECK_THAT(outcome("A").reasons.at(0).text.english(), Mentions("Failed in review by operator 1"));
    }
    SECTION("retest") {
        retest("A", Verdict::pass, "");
    }
    CHECK(tally().decision == LotDecision::accept);
    CHECK_THROWS_WITH(station::decide_review(database, result.id, Verdict::pass, "operator 1"),
                      Mentions("not in review"));
}

TEST_CASE_METHOD(OpenLot, "no operator can settle a doubt about the pictures") {
    const db::Result result = add_test(lot, "A", Verdict::review);
    CHECK_FALSE(station::operator_may_decide(outcome("A")));
    for (const Verdict verdict : {Verdict::pass, Verdict::fail}) {
        CHECK_THROWS_WITH(station::decide_review(database, result.id, verdict, "operator 1"),
                          Mentions("test it again"));
    }
    db::amend(database, result.id, {db::Amendment::Kind::review, "operator 1", "", {}, Verdict::pass});
    CHECK(outcome("A").state == UnitState::in_review);
}

TEST_CASE_METHOD(OpenLot, "a minor failure with a major doubt is counted at once and still reviewed") {
    db::Result result = tests::full_result(spec, "A");
    result.lot = lot.id;
    result.reasons.push_back({Verdict::review, Severity::major, "ghost", verbatim("Too near its limit.")});
    db::record(database, result);
    CHECK(tally().minor == specs::ClassTally{0, 1});
    const Verdict verdict = GENERATE(Verdict::pass, Verdict::fail);
    const db::Outcome decided = station::decide_review(database, result.id, verdict, "operator 1").outcome;
    CHECK(decided.settled());
    CHECK(decided.severity == (verdict == Verdict::pass ? Severity::minor : Severity::major));
}

TEST_CASE_METHOD(OpenLot, "an override is logged, waives no check, and yields to no operator") {
    const db::Result result = add_test(lot, "A", Verdict::fail, Severity::major, false);
    CHECK_THROWS_WITH(station::override_verdict(database, engineer(), result.id, std::nullopt, ""), Mentions("reason"));
    CHECK(station::override_verdict(database, engineer(), result.id, std::nullopt, "dust on the lens").outcome.state ==
          UnitState::checks_open);
    CHECK(answer(result, tests::all_ok()).state == UnitState::passed);
    CHECK(outcome("A").overruled);
    CHECK(db::load_result(database, result.id).verdict == Verdict::fail);
    const db::AuditEntry logged = db::audit_log(database).at(0);
    CHECK(logged.act == "override");
    CHECK(logged.who == "engineer 1");
    CHECK_THAT(logged.detail.english(), Mentions("dust on the lens"));

    station::override_verdict(database, engineer(), result.id, Severity::minor, "scratch under the film");
    retest("A", Verdict::pass, "reseated");
    CHECK(outcome("A").severity == Severity::minor);
}

TEST_CASE("operator checks are read as people type them") {
    const specs::Part part = tests::example_part();
    for (const char* typed :
         {"Glass chip: X=1.5 Y=0.5", "glass CHIP:y = 0,5 mm, x = 1,5 mm", "Glass chip：Ｘ＝１．５；Ｙ＝500 um;"}) {
        CAPTURE(typed);
        CHECK(station::parse_answers(part, {.flaws = {typed}}) == std::vector{chip(1.5)});
    }
    CHECK(station::parse_answers(part, {.flaws = {"Glass chip: X=1 Y=1", "Glass chip: X=2 Y=1"}}).at(0).flaws.size() ==
          2);
    for (const char* typed : {"Glass chip: X=1", "Glass chip: X=1 X=2", "Glass chip: X=1 Z=2", "Glass chip:",
                              "Glass chip: 1 2", "Glass chip: =", "Glass chip X=1 Y=1", "Soldering: X=1"}) {
        CAPTURE(typed);
        CHECK_THROWS_WITH(station::parse_answers(part, {.flaws = {typed}}), Mentions("not understood"));
    }
    CHECK_THROWS_WITH(station::parse_answers(part, {{"Soldering"}, {"soldering"}}), Mentions("two ways"));
    CHECK_THROWS_WITH(station::parse_answers(part, {{"Paint"}}), Mentions("\"Soldering\""));
}
