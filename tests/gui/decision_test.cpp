#include "db/lots/conflicts.hpp"
#include "db/lots/status.hpp"
#include "db/lots/suppliers.hpp"
#include "station/lots/units.hpp"
#include "station/lots/workflow.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/records.hpp"

namespace decision_test {

using specs::Severity;
using specs::Verdict;

/// The window's records, filled without waiting for a camera.
struct Desk : tests::Records {
    Desk() {
        database = db::Database(tests::database_file_of(program));
        db::add_revision(database, spec.revision);
    }

    tests::Program program;
};

/// A dialog takes no click in the frame after it appears. A turn of the wheel, with nothing to scroll, lets that pass.
void click_at_rest(tests::StationWindow& window, const std::string& control) {
    window.wheel(control, 1);
    window.wait_until_idle();
    window.click(control);
}

void record_with_reason(tests::StationWindow& window, const std::string& screen, bool by_engineer = false) {
    window.wait_until_idle();
    window.fill("Reason", "an example reason");
    window.screenshot(screen);
    window.press("F7");
    if (by_engineer) {
        tests::sign_as_engineer(window);
    }
    window.wait_until_idle();
}

TEST_CASE_METHOD(Desk, "Mistakes are put right in the window, and a referred lot takes an engineer") {
    const db::Lot lot = add_lot("L-1", 3, true);
    add_test(lot, "A", Verdict::fail, Severity::major);
    station::give_retest_reason(database, add_test(lot, "A").id, "operator 1", "reseated");
    const db::Result soldering = add_test(lot, "typo");
    add_test(lot, "stray");
    add_test(lot, "C");

    tests::StationWindow window(program);
    window.press("F2");
    click_at_rest(window, "units/3 stray*");
    window.screenshot("result-changes");
    click_at_rest(window, "Void…");
    record_with_reason(window, "void");
    window.press("Escape");
    click_at_rest(window, "units/2 typo*");
    click_at_rest(window, "Correct serial…");
    window.wait_until_idle();
    window.fill("Right serial", "B");
    record_with_reason(window, "correct-serial");
    window.press("Escape");
    window.wait_for_control("units/2 B*");
    window.wait_for("For an engineer to decide");
    window.screenshot("lots-referred");

    click_at_rest(window, "Close lot…");
    click_at_rest(window, "Sort##disposition");
    record_with_reason(window, "close-referred", true);
    click_at_rest(window, "Record the sort…");
    window.wait_until_idle();
    window.fill("Accepted", "2");
    window.fill("Returned", "2");
    window.press("F7");
    window.wait_for("do not make the 3 units");
    window.fill("Returned", "1");
    record_with_reason(window, "sort");

    click_at_rest(window, "Plan and details");
    click_at_rest(window, "Correct…");
    window.wait_until_idle();
    window.fill("Order number", "PO-2");
    record_with_reason(window, "correct-lot");
    click_at_rest(window, "Change disposition…");
    click_at_rest(window, "Use under concession##option");
    record_with_reason(window, "change-disposition", true);
    window.wait_for("Disposition from");
    window.screenshot("lots-changes");

    const db::LotStatus status = db::lot_status(database, lot);
    CHECK(status.unit("B")->standing().id == soldering.id);
    CHECK(status.lot.changes.size() == 3);
    CHECK((status.lot.order_number == "PO-2" && status.lot.closure->disposition == db::Disposition::concession));
}

TEST_CASE_METHOD(Desk, "History shows what a unit comes to, and a conflict and the suppliers are an engineer's") {
    const db::Lot lot = add_lot("L-1", 2, true);
    station::answer_checks(database, add_test(lot, "S1").id, {{"Soldering", specs::OperatorAnswer::Outcome::not_ok}},
                           "operator 1");
    add_test(lot, "S2", Verdict::fail, Severity::critical);
    add_test(lot, "S2", Verdict::fail, Severity::critical);
    db::Closure other =
        *station::close_lot(database, lot.id, db::Disposition::return_to_supplier, "operator 1").lot.closure;
    other.tally = {.decision = specs::LotDecision::accept};
    other.disposition = db::Disposition::accept;
    db::note_other_closure(database, lot.id, other);

    tests::StationWindow window(program);
    window.press("F3");
    window.choose("Verdict", "Fail");
    window.wait_for("3 tests of 2 units: 0 passed, 2 failed");
    window.screenshot("history-units");

    window.press("F2");
    window.wait_for("In conflict");
    window.screenshot("lots-conflict");
    click_at_rest(window, "Settle…");
    click_at_rest(window, "Keep 2*");
    record_with_reason(window, "settle", true);
    window.wait_for("Rejected: ");

    click_at_rest(window, "Open a lot");
    window.wait_until_idle();
    window.choose("Part", "EXAMPLE-1");
    window.fill("Supplier", "Exmaple Supplier");
    window.fill("Quantity", "100");
    window.wait_for("Is it one of these?");
    window.screenshot("open-lot-alike");
    CHECK_FALSE(window.is_enabled("Open lot"));
    click_at_rest(window, "Example Supplier##alike");
    window.wait_for("Test 20 units");
    window.press("Escape");

    window.press("F5");
    click_at_rest(window, "Suppliers*");
    click_at_rest(window, "Set the standard…");
    click_at_rest(window, "ISO 2859-1##option");
    record_with_reason(window, "supplier-standard", true);
    click_at_rest(window, "Alias or merge…");
    window.wait_until_idle();
    window.fill("Other name", "Old Name");
    record_with_reason(window, "supplier-alias", true);
    window.wait_for_control("suppliers/Example Supplier ISO 2859-1 Old Name");
    window.screenshot("setup-suppliers");
    CHECK(db::SupplierList(database).name_for("old name") == "Example Supplier");
}

TEST_CASE("The operator is told of a unit that was passed over, and of a serial that failed before") {
    const tests::Program program;
    tests::StationWindow window(program);
    tests::open_lot(window, "L-1", 4);
    tests::plant(window, "Open column");
    window.scan("A1");
    window.wait_for("The lot is rejected");
    click_at_rest(window, "Close lot…");
    window.press("F7");
    window.wait_for("Returned");
    window.press("F1");
    window.wait_for("No lot is open");
    tests::open_lot(window, "L-2", 4);
    tests::plant(window);
    window.press("B 2 Return Escape");
    window.wait_for("STOPPED");
    window.scan("A1");
    window.wait_for("in lot L-1");
    window.screenshot("returning-serial");
    window.press("F8");
    window.wait_for("A1 failed in lot L-1");
    CHECK(window.shows("after an error or a stop: B2"));
    window.screenshot("test-cautions");
}

}  // namespace decision_test
