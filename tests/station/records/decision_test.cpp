// A known failure never disappears, and nobody alone turns a rejection into an acceptance.
#include "db/care/check.hpp"
#include "db/lots/cautions.hpp"
#include "station/lots/admission.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"

namespace decision_test {

using db::Disposition;
using specs::LotDecision;
using specs::Severity;
using specs::Strictness;
using specs::Verdict;
using tests::Workshop;

std::string cautions(const db::LotStatus& status) {
    std::string text;
    for (const Text& caution : db::cautions_of(status)) {
        text += caution.english() + "\n";
    }
    return text;
}

/// A lot of 100 then has n 32 and Ac 0 for majors, and n 13 and Ac 0 for minors.
void use_two_sample_sizes(Workshop& shop) {
    shop.revise([](specs::Part& part) { part.sampling = {0.4, 1.0}; });
}

void add_units(Workshop& shop, const db::Lot& lot, int count, Verdict verdict = Verdict::pass) {
    for (int unit = 0; unit < count; ++unit) {
        shop.add_test(lot, "", verdict, Severity::minor);
    }
}

TEST_CASE_METHOD(Workshop, "minor failures beyond their sample go to an engineer, however many good units follow") {
    use_two_sample_sizes(*this);
    const db::Lot lot = open(request(100));
    REQUIRE((lot.plan.major.n == 32 && lot.plan.minor.n == 13));
    add_units(*this, lot, 13);

    SECTION("one is within the plan for 32, and is shown") {
        add_units(*this, lot, 1, Verdict::fail);
        add_units(*this, lot, 18);
        CHECK(status(lot).tally.decision == LotDecision::accept);
        CHECK_THAT(cautions(status(lot)), Mentions("beyond the sample") && Mentions("-014"));
        CHECK_THAT(db::units_to_set_aside(status(lot)).english(), Mentions("Set aside") && Mentions("-014"));
    }
    SECTION("nineteen are not") {
        add_units(*this, lot, 19, Verdict::fail);
        add_units(*this, lot, 60);
        CHECK(status(lot).tally.decision == LotDecision::undecided);
        CHECK_THAT(cautions(status(lot)), Mentions("19 failed as minor"));
        for (const Disposition disposition : db::all_dispositions()) {
            CHECK_THROWS(station::close_lot(database, lot.id, disposition, "operator 1", "a reason"));
        }
        const db::LotStatus closed =
            station::close_lot(database, lot.id, Disposition::return_to_supplier, engineer(), "too many");
        CHECK(closed.tally.decision == LotDecision::reject);
        CHECK(closed.tally.minor.decision == LotDecision::reject);
        CHECK(db::check_records(database).problems.empty());
    }
}

TEST_CASE_METHOD(Workshop, "with one sample size, every unit drawn counts for both classes") {
    revise([](specs::Part& part) { part.sampling = {.major_aql = 0.4, .minor_aql = 1.0, .one_sample_size = true}; });
    const db::Lot lot = open(request(100));
    add_units(*this, lot, 13);
    add_units(*this, lot, 19, Verdict::fail);
    CHECK(status(lot).tally.minor.defectives == 19);
    CHECK(status(lot).tally.decision == LotDecision::reject);
}

TEST_CASE_METHOD(Workshop, "an acceptance that rests on a failure taken back needs an engineer") {
    const db::Lot lot = open(request(2));
    SECTION("by a retest") {
        add_test(lot, "A", Verdict::fail, Severity::major);
        reseat(lot, "A");
    }
    SECTION("by another answer") {
        const std::string id = add_test(lot, "A").id;
        station::answer_checks(database, id, {{"Soldering", specs::OperatorAnswer::Outcome::not_ok}}, "operator 1");
        station::answer_checks(database, id, tests::all_ok(), "operator 1", "it was flux");
    }
    SECTION("by a void") {
        station::void_result(database, add_test(lot, "A", Verdict::fail, Severity::major).id, "operator 1", "mis-scan");
        add_test(lot, "C");
    }
    add_test(lot, "B");
    CHECK(status(lot).is_referred());
    CHECK(status(lot).tally.decision == LotDecision::undecided);
    CHECK(history().decided_open_lots.size() == 1);
    CHECK_THROWS_WITH(station::close_lot(database, lot.id, Disposition::accept, "operator 1", "fine"),
                      Mentions("needs an engineer"));

    const db::LotStatus closed = station::close_lot(database, lot.id, Disposition::accept, engineer(), "a worn socket");
    CHECK(closed.tally.decision == LotDecision::accept);
    CHECK_THAT(cautions(closed), Mentions("An engineer decided") && Mentions("earlier major failure of A"));
    CHECK(db::check_records(database).problems.empty());
}

TEST_CASE_METHOD(Workshop, "a retest that the acceptance does not rest on is only shown") {
    const db::Lot lot = open();
    add_test(lot, "A", Verdict::fail, Severity::major);
    reseat(lot, "A");
    test_sample(lot, 1);
    CHECK(status(lot).tally.decision == LotDecision::accept);
    CHECK_THAT(cautions(status(lot)), Mentions("taken back by a retest, another answer or a void: A."));
}

TEST_CASE_METHOD(Workshop, "a wipe that the station has seen work needs no engineer, and one by eye does") {
    const bool by_eye = GENERATE(false, true);
    station::LotRequest asked = request(1);
    asked.by_eye = by_eye;
    const db::Lot lot = open(asked);
    for (const Verdict verdict : {Verdict::fail, Verdict::pass}) {
        db::Result test = tests::example_result(spec, "A", verdict, Severity::minor);
        test.lot = lot.id;
        test.answers = tests::all_ok();
        test.source = by_eye ? db::ResultSource::eye : db::ResultSource::fixture;
        test.wiped = test.only_dirt_went = verdict == Verdict::pass;
        db::record(database, test);
    }
    CHECK(status(lot).is_referred() == by_eye);
    CHECK_THAT(cautions(status(lot)), Mentions(by_eye ? "taken back" : "with a wipe: A"));
}

TEST_CASE_METHOD(Workshop, "whatever is tested in a lot counts in it, and it takes no more units than it has") {
    const db::Lot lot = open(request(2));
    db::Result first = tests::example_result(spec, "A", Verdict::fail, Severity::major);
    first.lot = lot.id;
    first.purpose = db::Purpose::first_article;
    db::record(database, first);
    const db::Result second = add_test(lot, "B");
    CHECK(status(lot).tally.decision == LotDecision::reject);

    CHECK_THROWS_WITH(station::admit_to_lot(database, lot, {.serial = "C"}), Mentions("one unit more"));
    CHECK_THROWS_WITH(station::admit_to_lot(database, lot, {}), Mentions("one unit more"));
    CHECK_THROWS_WITH(station::admit_to_lot(database, lot, {.serial = "B", .purpose = db::Purpose::known_sample}),
                      Mentions("no lot"));
    CHECK_NOTHROW(station::admit_to_lot(database, lot, {.serial = "b"}));
    station::void_result(database, second.id, "operator 1", "mis-scan");
    CHECK_NOTHROW(station::admit_to_lot(database, lot, {.serial = "C"}));
}

TEST_CASE_METHOD(Workshop, "a unit that was passed over after an error, and a serial that failed before, are shown") {
    const db::Lot earlier = open(request(3));
    const db::Result soldering = add_test(earlier, "typo", Verdict::pass, {}, false);
    station::correct_serial(database, soldering.id, "A", "operator 1", "mistyped");
    station::answer_checks(database, soldering.id, {{"Soldering", specs::OperatorAnswer::Outcome::not_ok}},
                           "operator 1");
    add_test(earlier, "B", Verdict::fail, Severity::minor);
    reseat(earlier, "B");

    const db::Lot lot = open();
    add_test(lot, "E", Verdict::error);
    add_test(lot, "a");
    add_test(lot, "B");
    const db::LotStatus now = status(lot);
    CHECK(now.unit("A")->failed_in == earlier.name);
    CHECK(now.unit("B")->failed_in.empty());
    CHECK(db::cautions_after(now, *now.unit("A")).size() == 2);
    CHECK_THAT(cautions(now), Mentions("station error or a stop: E.") && Mentions("same serial: a."));
}

TEST_CASE_METHOD(Workshop, "one critical defective rejects, wherever it is found, and counts as a major rejection") {
    for (int count = 0; count < 2; ++count) {
        const db::Lot lot = open();
        test_sample(lot);
        const db::Result result = add_test(lot, "extra", Verdict::fail, Severity::critical);
        CHECK(db::load_result(database, result.id).severity == Severity::critical);
        const db::LotStatus closed =
            station::close_lot(database, lot.id, Disposition::return_to_supplier, "operator 1");
        CHECK_THAT(describe(closed).english(), Mentions("Rejected") && Mentions("1 critical defective"));
    }
    CHECK(history().major.strictness == Strictness::tightened);
    CHECK(history().minor.strictness == Strictness::normal);
    CHECK(db::check_records(database).problems.empty());
}

TEST_CASE_METHOD(Workshop, "a major failure still owes a critical check") {
    revise([](specs::Part& part) { part.checks[0].severity = Severity::critical; });
    const db::Result result = add_test(open(), "A", Verdict::fail, Severity::major, false);
    CHECK(station::unit_of(database, result.id).outcome.unanswered == std::vector<std::string>{"Soldering"});
}

TEST_CASE_METHOD(Workshop, "a lot counts under the plan that it had, from when it was decided, closed or not") {
    std::vector<db::Lot> lots;
    std::generate_n(std::back_inserter(lots), 7, [&] { return open(); });
    test_sample(lots[0], 4);
    test_sample(lots[1], 4);
    CHECK(open().major.strictness == Strictness::tightened);

    for (std::size_t i = 2; i < lots.size(); ++i) {
        test_sample(lots[i]);
        station::close_lot(database, lots[i].id, Disposition::accept, "operator 1");
    }
    CHECK_THAT(history().major.outlook.english(), Mentions("after 5 more accepted"));

    for (int count = 0; count < 5; ++count) {
        work_lot(0);
    }
    station::answer_checks(database, status(lots[1]).units[2].standing().id, tests::all_ok(), "operator 1");
    station::close_lot(database, lots[0].id, Disposition::return_to_supplier, "operator 1");
    station::close_lot(database, lots[1].id, Disposition::return_to_supplier, "operator 1");
    CHECK_THAT(history().major.reason.english(), Mentions("5 lots in a row were accepted on tightened"));
}

TEST_CASE_METHOD(Workshop, "an open lot that was counted as accepted is counted again when a unit fails") {
    work_lot(4);
    const db::Lot lot = open(request(1));
    const db::Result result = add_test(lot, "A");
    CHECK(open().major.strictness == Strictness::normal);
    station::answer_checks(database, result.id, {{"Soldering", specs::OperatorAnswer::Outcome::not_ok}}, "operator 1");
    CHECK(open().major.strictness == Strictness::tightened);
}

TEST_CASE_METHOD(Workshop, "rejected goods that are opened again as a new lot are pointed out") {
    station::LotRequest asked = request();
    asked.order_number = "PO-1";
    asked.date_code = "2609";
    const db::Lot rejected = work_lot(4, 0, asked);
    CHECK_THAT(cautions(status(open(asked))), Mentions("Lot " + rejected.name + " had this order number"));
    CHECK(cautions(status(rejected)).empty());
    asked.date_code = "2610";
    CHECK(cautions(status(open(asked))).empty());
}

TEST_CASE_METHOD(Workshop, "a lot comes back once, and no larger than it went") {
    station::LotRequest again = request(5'000);
    again.resubmits = work_lot(1, 0, request(1)).name;
    CHECK_THROWS_WITH(open(again), Mentions("Only 1 of lot"));
    again.quantity = 1;
    const db::Lot mistake = open(again);
    CHECK_THROWS_WITH(open(again), Mentions("has come back already"));
    CHECK_THROWS_WITH(station::correct_lot(database, mistake.id, {.quantity = 5'000}, "operator 1", "more"),
                      Mentions("Only 1 of lot"));

    station::close_lot(database, mistake.id, Disposition::cancel, "operator 1", "opened by mistake");
    const db::Lot second = work_lot(1, 0, again);
    CHECK_THROWS_WITH(open(again), Mentions("as lot " + second.name));
    again.resubmits = second.name;
    CHECK(open(again).first_submission == second.first_submission);
}

}  // namespace decision_test
