#include "db/care/check.hpp"
#include "db/records/audit.hpp"
#include "station/lots/suppliers.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"

namespace changes_test {

using db::Disposition;
using specs::Severity;
using specs::Strictness;
using specs::Verdict;
using tests::Workshop;

station::LotRequest from(const std::string& supplier, std::int64_t quantity = 1) {
    station::LotRequest asked = Workshop::request(quantity);
    asked.supplier = supplier;
    return asked;
}

TEST_CASE_METHOD(Workshop, "a voided test leaves the sample and stays in the record") {
    const db::Lot lot = open();
    const db::Result stray = add_test(lot, "PO-77");
    add_test(lot, "A", Verdict::fail, Severity::minor);
    const db::Result wrong_label = add_test(lot, "A", Verdict::fail, Severity::major);
    CHECK_THROWS_WITH(station::void_result(database, stray.id, "operator 1", " "), Mentions("reason"));
    station::void_result(database, stray.id, "operator 1", "the order's label");
    station::void_result(database, wrong_label.id, "operator 1", "another module");

    const db::LotStatus now = status(lot);
    CHECK(now.units_tested == 1);
    CHECK(now.unit("PO-77")->outcome.state == db::UnitState::voided);
    CHECK((now.unit("A")->position == 1 && now.unit("A")->outcome.severity == Severity::minor));
    CHECK(now.unit("A")->outcome.taken_back());
    CHECK_THROWS_WITH(station::answer_checks(database, stray.id, tests::all_ok(), "operator 1"), Mentions("void"));

    const std::string ruled = add_test(lot, "B").id;
    station::override_verdict(database, engineer(), ruled, Severity::major, "cracked");
    CHECK_THROWS_WITH(station::void_result(database, ruled, "operator 1", "mis-scan"),
                      Mentions("An engineer has ruled"));
}

TEST_CASE_METHOD(Workshop, "a corrected serial is found by its new name only, and takes no other unit's") {
    const db::Lot lot = open();
    add_test(lot, "B");
    const db::Result first = add_test(lot, "A1", Verdict::fail, Severity::major);
    add_test(lot, "A1");
    CHECK_THROWS_WITH(station::correct_serial(database, first.id, "b", "operator 1", "typo"),
                      Mentions("already has a unit"));
    CHECK(station::correct_serial(database, first.id, "A7", "operator 1", "typo").outcome.state ==
          db::UnitState::failed);
    CHECK(db::find_results(database, {.serial = "a7"}).size() == 2);
    CHECK(db::count_results(database, {.serial = "a7"}).at(0).total() == 2);
    CHECK(db::find_results(database, {.serial = "A1"}).empty());
    add_test(lot, "A1");
    CHECK(status(lot).unit("A7")->position == 2);
    CHECK(status(lot).unit("A1")->outcome.state == db::UnitState::passed);
}

TEST_CASE_METHOD(Workshop, "a lot's details are corrected, and after a failure its plan only by an engineer") {
    const db::Lot lot = open(request(1500));
    add_test(lot, "A");
    const db::Lot smaller =
        station::correct_lot(database, lot.id, {.quantity = 150, .order_number = "PO-2"}, "operator 1", "mistyped").lot;
    CHECK(smaller.plan.major.n == 20);
    CHECK(smaller.changes.at(0).what ==
          "Quantity from 1500 to 150, order number from none to PO-2 and sample from 125 to 20");

    station::void_result(database, add_test(lot, "B", Verdict::fail, Severity::major).id, "operator 1", "mis-scan");
    CHECK_THROWS_WITH(station::correct_lot(database, lot.id, {.quantity = 1}, "operator 1", "why not"),
                      Mentions("only an engineer"));
    CHECK_THROWS_WITH(station::correct_lot(database, lot.id, {.supplier = "Other"}, "operator 1", "why not"),
                      Mentions("only an engineer"));
    station::correct_lot(database, lot.id, {.supplier = "Other"}, engineer(), "the wrong delivery note");
    CHECK(db::suppliers(database, false) == std::vector<std::string>{"Other"});
    CHECK(db::find_lots(database, {.supplier = "Example Supplier"}).empty());
    CHECK(db::find_results(database, {.supplier = "other"}).size() == 2);

    station::close_lot(database, lot.id, Disposition::return_to_supplier, "operator 1", "late");
    CHECK(station::correct_lot(database, lot.id, {.date_code = "2609"}, "operator 1", "left out").lot.supplier ==
          "Other");
    CHECK_THROWS_WITH(station::correct_lot(database, lot.id, {.quantity = 15}, engineer(), "fewer"),
                      Mentions("quantity stays"));
    CHECK(db::check_records(database).problems.empty());
}

TEST_CASE_METHOD(Workshop, "an engineer changes a disposition, and a sort is recorded with its quantities") {
    const db::Lot lot = work_lot(4);
    CHECK_THROWS_WITH(station::change_disposition(database, lot.id, Disposition::accept, engineer(), "needed"),
                      Mentions("concession"));
    CHECK_THROWS_WITH(station::record_sort(database, lot.id, {140, 10}, "operator 1"), Mentions("not \"sort\""));
    const db::Lot changed =
        station::change_disposition(database, lot.id, Disposition::sort, engineer(), "the line waits").lot;
    CHECK(changed.closure->tally == lot.closure->tally);
    CHECK(changed.closure->who == "engineer 1");
    CHECK(db::audit_log(database).front().act == "lot_disposition");

    CHECK_THROWS_WITH(station::record_sort(database, lot.id, {140, 9}, "operator 1"), Mentions("do not make the 150"));
    CHECK_THROWS_WITH(station::record_sort(database, lot.id, {147, 3}, "operator 1"), Mentions("at least as many"));
    CHECK(station::record_sort(database, lot.id, {130, 20}, "operator 1").lot.closure->sorted->returned == 20);
    CHECK_THROWS_WITH(station::record_sort(database, lot.id, {146, 4}, "operator 1", "recount"),
                      Mentions("needs an engineer"));

    station::LotRequest again = request(21);
    again.resubmits = lot.id;
    CHECK_THROWS_WITH(open(again), Mentions("Only 20"));
    CHECK(db::check_records(database).problems.empty());
}

TEST_CASE("names that may be slips for one another") {
    for (const auto& [a, b] : std::vector<std::pair<const char*, const char*>>{{"Delta", "Detla"},
                                                                               {"Delta", "Delta Co., Ltd."},
                                                                               {"Delta", "Delta Displays"},
                                                                               {"Delta", "De1ta"},
                                                                               {"ABC Ltd", "ABC Inc"},
                                                                               {"示例光电", "深圳市示例光电有限公司"},
                                                                               {"Delta", "Delta 2"}}) {
        CAPTURE(a, b);
        CHECK((station::are_alike(a, b) && station::are_alike(b, a)));
    }
    for (const auto& [a, b] : std::vector<std::pair<const char*, const char*>>{{"Delta", "Omega"},
                                                                               {"Supplier A", "Supplier B"},
                                                                               {"Plant 1", "Plant 12"},
                                                                               {"AB", "AC"},
                                                                               {"East Ltd", "North Ltd"},
                                                                               {"Ltd", "Inc"}}) {
        CAPTURE(a, b);
        CHECK_FALSE(station::are_alike(a, b));
    }
}

TEST_CASE_METHOD(Workshop, "no spelling makes a discontinued supplier a fresh one") {
    for (int count = 0; count < 7; ++count) {
        work_lot(1, 0, from("Delta"));
    }
    for (const char* spelling : {"Delta.", " D-E-L-T-A ", "“delta”。", "Ｄｅｌｔａ"}) {
        CHECK_THROWS_WITH(open(from(spelling)), Mentions("from Delta is discontinued"));
    }
    station::LotRequest other = from("Delta Ltd");
    CHECK_THROWS_WITH(open(other), Mentions("Is it Delta?"));
    other.new_supplier = true;
    CHECK_THROWS_WITH(open(other), Mentions("An engineer must add it"));
    station::add_supplier(database, engineer(), "Delta Ltd", "another firm");
    CHECK(open(from("delta ltd.")).major.strictness == Strictness::normal);

    station::merge_suppliers(database, engineer(), "三角", "Delta", "its Chinese name");
    CHECK_THROWS_WITH(open(from("三角")), Mentions("discontinued"));
}

TEST_CASE_METHOD(Workshop, "merged suppliers share one history until they are split") {
    work_lot(1, 0, from("North"));
    work_lot(1, 0, from("Boreal"));
    station::merge_suppliers(database, engineer(), "Boreal", "North", "renamed");
    CHECK(db::suppliers(database, false) == std::vector<std::string>{"North"});
    CHECK(db::find_results(database, {.supplier = "boreal"}).size() == 2);
    const db::Lot next = open(from("Boreal"));
    CHECK((next.supplier == "North" && next.major.strictness == Strictness::tightened));
    CHECK_THROWS_WITH(station::merge_suppliers(database, engineer(), "North", "Boreal", "back"), Mentions("already"));

    station::split_supplier(database, engineer(), "Boreal", "a mistake");
    CHECK(open(from("Boreal")).major.strictness == Strictness::normal);
}

TEST_CASE_METHOD(Workshop, "a supplier's standard comes before the part's, and each lot keeps its own") {
    revise([](specs::Part& part) { part.sampling.standard = specs::Standard::iso_2859_1; });
    const db::Lot first = work_lot(0);
    CHECK(history().major.score == 3);
    station::set_supplier_standard(database, engineer(), "example supplier", specs::Standard::zero_acceptance,
                                   "the contract");
    CHECK(open().plan.major == specs::Plan{'-', 7, 0, 1});
    CHECK(db::load_lot(database, first.id).standard == specs::Standard::iso_2859_1);
    station::set_supplier_standard(database, engineer(), "example supplier", std::nullopt, "it has ended");
    CHECK(open().standard == specs::Standard::iso_2859_1);
}

}  // namespace changes_test
