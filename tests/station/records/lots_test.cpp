#include <set>

#include "db/records/audit.hpp"
#include "specs/support/error.hpp"
#include "station/lots/draw.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"

namespace {

using db::Disposition;
using specs::LotDecision;
using specs::Severity;
using specs::Strictness;
using specs::Verdict;
using tests::Workshop;
using Act = specs::SwitchingEvent::Kind;

constexpr int many = 4;  // defectives that lose a lot of 150 in either class, at any strictness

const db::Source source{"example supplier", "example-1"};

/// Works lots with so many major defectives each, and returns the strictness that the next would get.
Strictness after(Workshop& shop, const std::vector<int>& majors) {
    for (const int count : majors) {
        shop.work_lot(count);
    }
    return station::preview_lot(shop.database, Workshop::request()).major.strictness;
}

void reduce(Workshop& shop) {
    after(shop, std::vector(10, 0));
    station::switch_inspection(shop.database, shop.engineer(), source, Act::approve_reduced, Severity::major, "steady");
}

}  // namespace

TEST_CASE_METHOD(Workshop, "opening fixes the plan and the spec revision, and the lot survives a restart") {
    station::LotRequest asked = request();
    asked.name = " Ｌ1 ";
    asked.order_number = "PO-1";
    asked.date_code = "2609";
    asked.packing = {10, 5};
    CHECK(station::preview_lot(database, asked).plan.major == specs::Plan{'F', 20, 2, 3});
    CHECK(db::find_lots(database, {}).empty());
    const db::Lot lot = open(asked);
    CHECK(lot.plan.minor == specs::Plan{'F', 20, 3, 4});
    add_test(lot, "A", Verdict::fail, Severity::major);

    specs::Part edited = spec.part;
    edited.sampling.major_aql = 0.65;
    edited.checks.push_back({.name = "Label", .instruction = "Read the label."});
    const db::Spec later = station::save_spec(database, engineer(), edited, "stricter");
    CHECK(open().revision == later.revision.id);

    database = db::Database(database.path());
    CHECK(db::load_lot(database, "l1") == lot);
    CHECK(station::lot_for_testing(database, "L1", "example-1", false).revision == spec.revision.id);
    test_sample(lot);
    CHECK(db::describe(status(lot)) ==
          "Accepted: 20 of 20 units done, with 1 major defective (Ac 2, Re 3) and 0 minor defectives (Ac 3, Re 4).");
    CHECK_THROWS_WITH(open(asked), Mentions("already a lot L1"));
}

TEST_CASE_METHOD(Workshop, "a bad request opens no lot, and a test is refused by the wrong lot") {
    CHECK_THROWS_WITH(open({.supplier = " ", .part = "EXAMPLE-1", .quantity = 5}), Mentions("supplier is missing"));
    CHECK_THROWS_WITH(open({.supplier = "Example", .part = "NONE", .quantity = 5}), Mentions("Unknown part"));
    CHECK_THROWS_AS(open(request(0)), specs::Error);
    CHECK_THROWS_WITH(open({.supplier = "Example", .part = "EXAMPLE-1", .quantity = 5, .packing = {{0, 1}}}),
                      Mentions("at least one"));
    CHECK(db::find_lots(database, {}).empty());

    const db::Lot real = open();
    const db::Lot simulated = open({.supplier = "Example", .part = "EXAMPLE-1", .quantity = 5, .simulated = true});
    CHECK_THROWS_WITH(station::lot_for_testing(database, "none", "", false), Mentions("lcdqc lot open"));
    CHECK_THROWS_WITH(station::lot_for_testing(database, real.name, "OTHER", false), Mentions("is of EXAMPLE-1"));
    CHECK_THROWS_WITH(station::lot_for_testing(database, real.name, "", true), Mentions("no simulated result"));
    CHECK_THROWS_WITH(station::lot_for_testing(database, simulated.name, "", false), Mentions("no real result"));
}

TEST_CASE_METHOD(Workshop, "a lot is lost at Re, and each class is judged on its own first n") {
    const db::Lot lot = open(request(20));
    REQUIRE(lot.plan.major == specs::Plan{'C', 3, 0, 1});
    REQUIRE(lot.plan.minor == specs::Plan{'C', 8, 1, 2});
    SECTION("within the major sample") {
        add_test(lot, "", Verdict::fail, Severity::major);
        CHECK(status(lot).tally.decision == LotDecision::reject);
        CHECK(status(lot).tally.remaining == 7);
    }
    SECTION("beyond it") {
        for (int unit = 1; unit <= 8; ++unit) {
            CHECK(status(lot).tally.decision == LotDecision::undecided);
            add_test(lot, "", unit == 4 || unit == 8 ? Verdict::fail : Verdict::pass,
                     unit == 4 ? Severity::major : Severity::minor);
        }
        add_test(lot, "", Verdict::fail, Severity::minor);
        CHECK(db::recount(status(lot)) ==
              specs::LotTally{{3, 0, LotDecision::accept}, {8, 1, LotDecision::accept}, 0, LotDecision::accept});
        CHECK(status(lot).is_referred());  // for the second minor failure
        CHECK(status(lot).units_tested == 9);
    }
}

TEST_CASE_METHOD(Workshop, "a lot of one is inspected with Ac 0, and 100 % inspection takes every unit") {
    CHECK(work_lot(0, 1, request(1)).closure->tally.decision == LotDecision::reject);
    station::LotRequest asked = request(30);
    asked.full_inspection = true;
    const db::Lot lot = work_lot(1, 0, asked);
    CHECK(lot.closure->units_tested == 30);
    CHECK(lot.closure->first_pass_units == 29);
    CHECK(station::units_to_draw(lot).empty());
}

TEST_CASE_METHOD(Workshop, "closing follows the decision, and a concession needs an engineer") {
    const db::Lot lot = open();
    const auto close = [&](Disposition disposition, const std::string& reason) {
        return station::close_lot(database, lot.name, disposition, "operator 1", reason);
    };
    CHECK_THROWS_WITH(close(Disposition::accept, "in a hurry"), Mentions("Undecided"));
    CHECK_THROWS_WITH(close(Disposition::cancel, ""), Mentions("needs a reason"));
    const db::Result failure = add_test(lot, "A", Verdict::fail, Severity::major);
    CHECK_THROWS_WITH(close(Disposition::cancel, "draw again"), Mentions("needs an engineer"));
    test_sample(lot, 2);
    CHECK_THROWS_WITH(close(Disposition::accept, "in a hurry"), Mentions("Rejected"));
    CHECK_THROWS_WITH(station::close_lot(database, lot.name, Disposition::cancel, engineer(), "x"),
                      Mentions("Rejected"));
    CHECK_THROWS_WITH(close(Disposition::concession, "line is waiting"), Mentions("needs an engineer"));
    CHECK_THROWS_WITH(station::close_lot(database, lot.name, Disposition::concession, engineer(), " "),
                      Mentions("a reason"));

    const db::Closure closure =
        *station::close_lot(database, lot.name, Disposition::concession, engineer(), "line is waiting").lot.closure;
    CHECK(closure.tally.decision == LotDecision::reject);
    CHECK(closure.who == "engineer 1");
    CHECK(closure.reason == "line is waiting");
    CHECK(db::audit_log(database).at(0).act == "concession");

    CHECK_THROWS_WITH(close(Disposition::sort, ""), Mentions("was closed"));
    CHECK_THROWS_WITH(add_test(lot, "B"), Mentions("closed"));
    CHECK_THROWS_WITH(station::override_verdict(database, engineer(), failure.id, std::nullopt, "x"),
                      Mentions("closed"));
    CHECK_THROWS_WITH(db::amend(database, failure.id, {.who = "operator 1"}), Mentions("closed"));
    CHECK(db::find_lots(database, {.open = true}).empty());
    CHECK(db::find_lots(database, {.open = false}).size() == 1);
}

TEST_CASE_METHOD(Workshop, "a resubmitted lot points to its first submission") {
    const db::Lot first = work_lot(many);
    station::LotRequest again = request();
    again.resubmits = first.name;
    const db::Lot second = work_lot(many, 0, again);
    again.resubmits = second.name;
    const db::Lot third = work_lot(0, 0, again);
    CHECK(second.first_submission == first.id);
    CHECK(third.first_submission == first.id);
    again.resubmits = third.name;
    CHECK_THROWS_WITH(open(again), Mentions("was not returned"));
    again.resubmits = first.name;
    again.supplier = "Another Example";
    CHECK_THROWS_WITH(open(again), Mentions("cannot be its resubmission"));
}

TEST_CASE("the draw is fixed for a lot, has no unit twice, and gives every unit the same chance") {
    db::Lot lot{.quantity = 95, .packing = {{10, 4}}, .plan = {{'F', 5}, {'F', 20}}};
    std::vector<int> in_sample(95);
    std::vector<int> in_smaller_sample(95);
    int faulty_draws = 0;
    for (lot.draw_seed = 0; lot.draw_seed < 9'500; ++lot.draw_seed) {
        std::set<std::int64_t> units;
        bool placed_rightly = true;
        for (const station::Pick& pick : station::units_to_draw(lot)) {
            placed_rightly = placed_rightly && pick.unit == (pick.carton - 1) * 40 + (pick.box - 1) * 10 + pick.place &&
                             pick.box <= 4 && pick.place <= 10;
            units.insert(pick.unit);
            ++in_sample.at(pick.unit - 1);
            in_smaller_sample.at(pick.unit - 1) += units.size() <= 5 ? 1 : 0;
        }
        faulty_draws += placed_rightly && units.size() == 20 ? 0 : 1;
    }
    CHECK(faulty_draws == 0);
    for (std::size_t unit = 0; unit < 95; ++unit) {  // within four standard deviations
        CHECK(std::abs(in_sample[unit] - 2'000) < 159);
        CHECK(std::abs(in_smaller_sample[unit] - 500) < 87);
    }
    CHECK(station::units_to_draw(lot) == station::units_to_draw(lot));
    lot = {.quantity = specs::max_lot_size, .plan = {{'Q', 1'250}, {'Q', 800}}};
    CHECK(station::units_to_draw(lot).size() == 1'250);
    CHECK(station::describe(station::Pick{53, 2, 2, 3}) == "carton 2, box 2, unit 3");
}

TEST_CASE_METHOD(Workshop, "two rejections within five lots tighten one class, and five acceptances relax it") {
    CHECK(after(*this, {many, 0, 0, 0, 0, many}) == Strictness::normal);
    CHECK(after(*this, {0, 0, 0, many}) == Strictness::tightened);
    const db::Lot lot = station::preview_lot(database, request());
    CHECK(lot.plan.major.ac == 1);
    CHECK_THAT(lot.major.why.english(), Mentions(history().lots.back().name));
    CHECK(lot.minor.strictness == Strictness::normal);
    CHECK(after(*this, {0, 0, 0, 0, 2, 0, 0, 0, 1}) == Strictness::tightened);
    CHECK(after(*this, {0}) == Strictness::normal);
    CHECK(after(*this, {many}) == Strictness::normal);
}

TEST_CASE_METHOD(Workshop, "the fifth rejection on tightened discontinues sampling until a corrective action") {
    CHECK(after(*this, {many, many, many, many, 0, many, many}) == Strictness::tightened);
    CHECK_THROWS_WITH(station::switch_inspection(database, engineer(), source, Act::corrective_action, {}, "x"),
                      Mentions("is not discontinued"));
    work_lot(many);
    CHECK_THROWS_WITH(open(), Mentions("discontinued for major defects"));
    station::LotRequest everything = request(5);
    everything.full_inspection = true;
    work_lot(0, 0, everything);
    CHECK(history().major.discontinued);

    const db::History resumed =
        station::switch_inspection(database, engineer(), source, Act::corrective_action, {}, "new bonding jig");
    CHECK(resumed.acts.size() == 1);
    CHECK(db::audit_log(database).at(0).act == "corrective_action");
    CHECK(after(*this, {many}) == Strictness::tightened);
}

TEST_CASE_METHOD(Workshop, "reduced inspection needs ten good lots, Table VIII and an engineer") {
    const auto approve = [&] {
        return station::switch_inspection(database, engineer(), source, Act::approve_reduced, Severity::major,
                                          "steady");
    };
    after(*this, {1, 1, 1, 1, 1, 0, 0, 0, 0});
    CHECK_THROWS_WITH(approve(), Mentions("1 more accepted lot"));
    after(*this, {0});
    CHECK_THROWS_WITH(approve(), Mentions("fewer defectives"));  // 5 in 200 units, where 4 is the limit
    CHECK(after(*this, {0}) == Strictness::normal);
    CHECK(history().major.may_reduce);
    approve();
    const db::Lot lot = open();
    CHECK(lot.plan.major == specs::Plan{'F', 8, 1, 3});
    CHECK(lot.minor.strictness == Strictness::normal);
}

TEST_CASE_METHOD(Workshop, "reduced inspection ends in each of three ways") {
    reduce(*this);
    CHECK(after(*this, {1}) == Strictness::reduced);
    SECTION("a rejection") {
        CHECK(work_lot(3).closure->tally.decision == LotDecision::reject);
    }
    SECTION("a count between Ac and Re") {
        CHECK(work_lot(2).closure->tally.decision == LotDecision::accept);
    }
    SECTION("an engineer's decision") {
        station::switch_inspection(database, engineer(), source, Act::restore_normal, {}, "deliveries are irregular");
    }
    CHECK(after(*this, {}) == Strictness::normal);
}

TEST_CASE_METHOD(Workshop, "a resubmitted lot is never inspected on reduced") {
    station::LotRequest again = request();
    again.resubmits = work_lot(many).name;
    reduce(*this);
    CHECK(open(again).major.strictness == Strictness::normal);
}

TEST_CASE_METHOD(Workshop, "only a supplier's own real, sampled, first submissions move its switching") {
    const db::Lot first = work_lot(0, many);
    station::LotRequest asked = request();
    SECTION("simulated") {
        asked.simulated = true;
        work_lot(0, many, asked);
        work_lot(0, many, asked);
        CHECK(history(true).minor.strictness == Strictness::tightened);
        CHECK(history().lots.size() == 1);
    }
    SECTION("another supplier") {
        asked.supplier = "Another Example";
        work_lot(0, many, asked);
    }
    SECTION("a resubmission") {
        asked.resubmits = first.name;
        work_lot(0, many, asked);
    }
    SECTION("100 % inspection") {
        asked.full_inspection = true;
        asked.quantity = 10;
        work_lot(0, many, asked);
    }
    SECTION("lots that end before this class is decided") {
        for (int count = 0; count < 5; ++count) {
            station::close_lot(database, open().id, Disposition::cancel, "operator 1", "typed twice");
        }
    }
    CHECK(history().minor.strictness == Strictness::normal);
    asked = request();
    asked.supplier = " EXAMPLE  SUPPLIER";
    CHECK(work_lot(0, many, asked).supplier == "Example Supplier");
    CHECK(history().minor.strictness == Strictness::tightened);
    CHECK(history().major.strictness == Strictness::normal);
}
