// What holds across a plant's benches, its server and its quality office.
#include "tests/station/records/plant.hpp"

#include "db/care/backup.hpp"
#include "db/care/check.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"
#include "db/sync/server_schema.hpp"
#include "station/lots/suppliers.hpp"
#include "tests/support/catch.hpp"

namespace plant_test {

using db::Disposition;
using specs::LotDecision;
using specs::Severity;
using specs::Strictness;
using specs::Verdict;
using tests::Plant;
using tests::Workshop;
using Names = std::vector<std::string>;

const db::Source source{"Example Supplier", "EXAMPLE-1"};

void discontinue(Workshop& shop) {
    for (int count = 0; count < 7; ++count) {
        shop.work_lot(1, 0, Workshop::request(1));
    }
}

void resume(Workshop& shop) {
    station::switch_inspection(shop.database, shop.engineer(), source, specs::SwitchingEvent::Kind::corrective_action,
                               {}, "a new jig");
}

/// A role with only the rights that the manual gives a bench.
db::ServerOptions as_bench(const Plant& plant, const std::string& role) {
    db::Server(plant.server)
        .run_script("CREATE ROLE " + role + " LOGIN; GRANT USAGE ON SCHEMA lcdqc TO " + role +
                    "; GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA lcdqc TO " + role +
                    "; GRANT UPDATE ON lcdqc.sync_marks TO " + role);
    return {plant.server.address + " user=" + role};
}

TEST_CASE_METHOD(Plant, "a lot that a restored backup finishes otherwise is a conflict until an engineer settles it") {
    one.engineer();
    const db::Lot lot = one.open(Workshop::request(2));
    const std::filesystem::path backup = db::back_up(one.database, one.folder / "backup.db");
    one.add_test(lot, "A", Verdict::fail, Severity::major);
    SECTION("the server has the rejection") {
        station::close_lot(one.database, lot.id, Disposition::return_to_supplier, "operator 1");
    }
    SECTION("the server has only the failure") {}
    sync(one);

    one.database = db::Database(backup, {"bench 1"});
    one.test_sample(lot);
    station::close_lot(one.database, lot.id, Disposition::accept, "operator 1");
    sync_both();
    for (Workshop* bench : {&one, &two}) {
        CHECK(db::find_lots(bench->database, {.only_conflicts = true}).at(0).rivals.size() == 2);
        CHECK(bench->status(lot).tally.decision == LotDecision::reject);
    }
    CHECK(one.status(lot).unit("A") != nullptr);
    CHECK(rows("results") == 3);
    CHECK(rows("lot_overview WHERE in_conflict AND disposition IS NULL") == 1);

    station::settle_conflict(two.database, lot.id, 1, two.engineer(), "A was another lot's");
    sync_both();
    tests::run_sql(backup, "DELETE FROM sync_marks");
    sync(one);
    CHECK(db::find_lots(one.database, {.only_conflicts = true}).empty());
    CHECK(one.status(lot).lot.closure->disposition == Disposition::accept);
    CHECK(rows("lot_overview WHERE NOT in_conflict AND disposition = 'accept'") == 1);
    CHECK(db::check_records(one.database).problems.empty());
}

TEST_CASE_METHOD(Plant, "an acceptance on the server does not close over a failure that a restored backup has found") {
    const db::Lot lot = one.open(Workshop::request(2));
    const std::filesystem::path backup = db::back_up(one.database, one.folder / "backup.db");
    one.test_sample(lot);
    station::close_lot(one.database, lot.id, Disposition::accept, "operator 1");
    sync(one);
    one.database = db::Database(backup, {"bench 1"});
    one.add_test(lot, "A", Verdict::fail, Severity::major);
    sync(one);
    CHECK(rows("lot_overview WHERE in_conflict") == 1);
}

TEST_CASE_METHOD(Plant, "a restored backup that syncs first gets its lots back as they stood") {
    const std::filesystem::path backup = db::back_up(one.database, one.folder / "backup.db");
    const db::Lot lot = one.open(Workshop::request(2));
    one.add_test(lot, "A", Verdict::fail, Severity::major);
    sync(one);
    one.database = db::Database(backup, {"bench 1"});
    sync(one);
    CHECK(one.status(lot).tally.decision == LotDecision::reject);
    station::close_lot(one.database, lot.id, Disposition::return_to_supplier, "operator 1");
    sync(one);
    CHECK(rows("lot_overview WHERE decision = 'reject' AND NOT in_conflict") == 1);
}

TEST_CASE_METHOD(Plant, "engineers are the plant's once a station has joined it") {
    discontinue(one);
    const auto create = [&] { return station::Engineer::create_first(two.database, "someone", "another password"); };

    SECTION("a new database gets them, and makes none of its own") {
        one.engineer();
        sync_both();
        CHECK_THROWS_WITH(create(), Mentions("already has an engineer"));
        station::add_engineer(two.database, two.engineer(), "engineer 2", "second password");
        sync_both();
        station::retire_engineer(one.database, one.engineer(), "engineer 2");
        sync_both();
        CHECK(station::engineer_names(two.database) == Names{"engineer 1"});
    }
    SECTION("where the plant has none, only the server's owner makes the first") {
        sync_both();
        CHECK_THROWS_WITH(create(), Mentions("joined a plant"));
        CHECK_THROWS_WITH(station::Engineer::create_first_of_plant(two.database, as_bench(*this, "no_owner"), "someone",
                                                                   "another password"),
                          Mentions("Only the owner"));
        station::Engineer::create_first_of_plant(two.database, server, "engineer 1", "example password");
        sync_both();
        CHECK(station::engineer_names(one.database) == Names{"engineer 1"});
    }
    SECTION("one that was made before joining lifts nothing") {
        one.engineer();
        sync(one);
        two.signed_in = create();
        discontinue(two);
        resume(two);
        CHECK(sync(two).engineers_left_out == Names{"someone"});
        CHECK_THROWS_WITH(resume(two), Mentions("Sign in again"));
        sync_both();
        CHECK((one.history().major.discontinued && two.history().major.discontinued));
        CHECK(rows("accounts") == 1);
    }
}

TEST_CASE_METHOD(Plant, "open lots count at every bench once they are decided, and a failed serial is known there") {
    one.test_sample(one.open(), 4);
    one.test_sample(one.open(), 4);
    const db::Lot closed = one.open(Workshop::request(1));
    one.add_test(closed, "S9", Verdict::fail, Severity::minor);
    station::close_lot(one.database, closed.id, Disposition::return_to_supplier, "operator 1");
    sync_both();
    CHECK(two.history().major == one.history().major);
    const db::Lot lot = two.open();
    CHECK(lot.major.strictness == Strictness::tightened);
    two.add_test(lot, "s9");
    CHECK(two.status(lot).unit("S9")->failed_in == closed.name);
}

TEST_CASE_METHOD(Plant, "the views show what units come to, and lots as they were corrected") {
    one.engineer();
    const db::Lot lot = one.open();
    const db::Result soldering = one.add_test(lot, "A");
    one.add_test(lot, "B", Verdict::fail, Severity::critical);
    sync(one);
    station::answer_checks(one.database, soldering.id, {{"Soldering", specs::OperatorAnswer::Outcome::not_ok}},
                           "operator 1");
    station::correct_serial(one.database, soldering.id, "A2", "operator 1", "mistyped");
    station::void_result(one.database, one.add_test(lot, "C").id, "operator 1", "mis-scan");
    station::correct_lot(one.database, lot.id, {.order_number = "PO-2"}, "operator 1", "left out");
    sync(one);
    CHECK(rows("units") == 2);
    CHECK(rows("unit_tests WHERE serial = 'A2' AND verdict = 'pass' AND unit_state = 'failed'") == 1);
    CHECK(rows("units WHERE severity = 'critical'") == 1);
    CHECK(rows("open_lots WHERE failed = 2 AND passed = 0 AND sample_size = 20") == 1);

    station::close_lot(one.database, lot.id, Disposition::sort, "operator 1");
    station::record_sort(one.database, lot.id, {140, 10}, "operator 1");
    station::LotRequest other = Workshop::request(1);
    other.supplier = "Old Name";
    one.work_lot(0, 0, other);
    station::merge_suppliers(one.database, one.engineer(), "old name.", "Example Supplier", "renamed");
    sync_both();
    CHECK(rows("lot_overview WHERE order_number = 'PO-2' AND returned_quantity = 10 AND critical_defectives = 1") == 1);
    CHECK(rows("supplier_quality WHERE supplier = 'Example Supplier' AND lots = 2") == 1);
    CHECK(two.history().lots.size() == 2);
}

TEST_CASE_METHOD(Plant, "the office has every unit's evidence, and a dead bench comes back on a new computer") {
    const db::Lot closed = one.work_lot(1);
    const db::Lot lot = one.open();
    db::Result result = tests::full_result(one.spec, "S1");
    result.lot = lot.id;
    result.photographs = {{.check = "Soldering", .caption = verbatim("A bridge"), .jpeg = {1, 2, 3}}};
    db::record(one.database, result);
    station::override_verdict(one.database, one.engineer(), result.id, Severity::major, "cracked");
    station::save_document(one.database, one.engineer(), {.body = "{}"});
    result = db::load_result(one.database, result.id);
    sync_both();
    const auto calibration = [](db::Database& database) {
        return db::latest_document(database, db::DocumentKind::calibration, "", false);
    };

    SECTION("the office, even after a plain sync") {
        db::synchronise(two.database, server, {}, db::Fetch::everything);
        db::Result there = db::load_result(two.database, result.id);
        CHECK(std::exchange(there.received, false));
        CHECK(there == result);
        CHECK(two.status(closed).units.size() == 20);
        CHECK(two.status(lot).tally == one.status(lot).tally);
        CHECK_FALSE(calibration(two.database));
        CHECK_THROWS_WITH(station::void_result(two.database, result.id, "clerk", "why not"), Mentions("only there"));
        CHECK(db::synchronise(two.database, server, {}, db::Fetch::everything).received.empty());
        CHECK(db::check_records(two.database).problems.empty());
    }
    SECTION("the new computer") {
        CHECK_THROWS_WITH(db::restore_station(two.database, server, {"bench 1"}), Mentions("already has lots"));
        one.database = db::Database(one.folder / "new.db", {"bench 1"});
        CHECK_THROWS_WITH(db::restore_station(one.database, server, {"bench 7"}), Mentions("It knows bench 1"));
        db::restore_station(one.database, server, {"bench 1"});
        CHECK(db::load_result(one.database, result.id) == result);
        CHECK(calibration(one.database));
        one.test_sample(lot);
        station::close_lot(one.database, lot.id, Disposition::accept, "operator 1");
        CHECK(sync(one).sent == std::map<std::string, std::int64_t>{{"results", 19}, {"lot_closures", 1}});
        CHECK(station::engineer_names(one.database) == Names{"engineer 1"});
        CHECK(db::check_records(one.database).problems.empty());
    }
}

/// Copies the rows of the first release's file as that release's sync did.
void send_as_first_release(const std::filesystem::path& file, db::Server& server) {
    db::Connection local(file, std::chrono::seconds(5));
    for (const std::string ledger : {"spec_revisions", "lots", "results", "findings", "evidence", "amendments",
                                     "lot_closures", "switching_acts", "documents", "audit_log"}) {
        for (db::Query query(local, "SELECT * FROM " + ledger); query.next();) {
            std::string columns;
            std::string marks;
            std::vector<db::Value> values;
            for (const db::Field& field : query.row()) {
                if (!db::is_local_column(field.column)) {
                    values.push_back(field.value);
                    columns += ", \"" + field.column + "\"";
                    marks += ", $" + std::to_string(values.size());
                }
            }
            server.run("INSERT INTO lcdqc." + ledger + " (" + columns.substr(1) + ") VALUES (" + marks.substr(1) + ")",
                       values);
        }
    }
    db::Query identity(local, "SELECT id FROM identity");
    identity.next();
    server.run("INSERT INTO lcdqc.sync_marks VALUES ($1, 'bench 1', 'lots', 0, 0)", {identity.text("id")});
}

TEST_CASE_METHOD(Plant,
                 "the first release's server keeps its lots, decisions and rights, and its benches their engineers") {
    const std::filesystem::path file = one.folder / "released.db";
    std::filesystem::copy_file("tests/system/released/1.0.0.db", file);
    db::Server owner(server);
    db::prepare_server(owner, 1);
    send_as_first_release(file, owner);
    const db::ServerOptions bench = as_bench(*this, "old_bench");
    owner.run_script(
        "CREATE ROLE dashboard LOGIN; GRANT USAGE ON SCHEMA lcdqc TO dashboard; GRANT SELECT ON ALL TABLES IN SCHEMA "
        "lcdqc TO dashboard; "
        "CREATE TABLE lots_before AS SELECT * FROM lcdqc.lot_overview; CREATE TABLE tests_before AS SELECT * FROM "
        "lcdqc.unit_tests; "
        "CREATE TABLE quality_before AS SELECT * FROM lcdqc.supplier_quality");

    sync(two);
    one.database = db::Database(file, {"bench 1"});
    const db::SyncReport report = db::synchronise(one.database, bench);
    CHECK((report.engineers_left_out.empty() && !report.sent.contains("results")));
    for (const auto& [view, before] : {std::pair<std::string, std::string>{"lot_overview", "lots_before"},
                                       {"unit_tests", "tests_before"},
                                       {"supplier_quality", "quality_before"}}) {
        CAPTURE(view);
        CHECK(rows(view) > 0);
        CHECK(rows(view + " v JOIN " + before + " b ON to_jsonb(v) @> to_jsonb(b)") ==
              number("SELECT count(*) FROM " + before));
    }
    CHECK(rows("unit_tests WHERE unit_state IS NOT NULL AND lot = 'closed'") == 5);

    db::synchronise(two.database, server, {}, db::Fetch::everything);
    CHECK(station::engineer_names(two.database) == Names{"engineer 1"});
    CHECK(db::lot_status(two.database, "closed").tally == db::lot_status(one.database, "closed").tally);
    db::Server dashboard({server.address + " user=dashboard"});
    CHECK_FALSE(dashboard.run("SELECT FROM lcdqc.units").empty());
    CHECK_THROWS_WITH(dashboard.run("SELECT FROM lcdqc.accounts"), Mentions("permission denied"));
}

}  // namespace plant_test
