#include "db/sync/sync.hpp"

#include <future>

#include "db/care/backup.hpp"
#include "db/care/check.hpp"
#include "db/sqlite/ledger.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/station/records/plant.hpp"
#include "tests/support/catch.hpp"

namespace {

using specs::Severity;
using specs::Strictness;
using specs::Verdict;
using tests::Plant;
using tests::Workshop;
using Counts = std::map<std::string, std::int64_t>;

db::Spec edit(Workshop& station, const std::string& description) {
    specs::Part part = station::current_spec(station.database, "EXAMPLE-1").part;
    part.description = description;
    return station::save_spec(station.database, station.engineer(), part, "an example edit");
}

}  // namespace

TEST_CASE_METHOD(Plant, "every record reaches the server unchanged and once") {
    station::LotRequest asked = Workshop::request(3);
    asked.supplier = "示例供应商 O'Example\\";
    const db::Lot lot = one.open(asked);
    db::Result result = tests::full_result(one.spec, "S1");
    result.lot = lot.id;
    result.photographs = {{.check = "Soldering", .caption = verbatim("A bridge"), .jpeg = {1, 2, 3}}};
    db::record(one.database, result);
    station::override_verdict(one.database, one.engineer(), result.id, Severity::major, "cracked");
    station::close_lot(one.database, lot.id, db::Disposition::sort, "operator 1");
    station::save_document(one.database, one.engineer(), {.body = "{}"});

    CHECK(sync(one).sent == Counts{{"spec_revisions", 1},
                                   {"accounts", 1},
                                   {"lots", 1},
                                   {"results", 1},
                                   {"findings", 2},
                                   {"evidence", 2},
                                   {"photographs", 1},
                                   {"amendments", 1},
                                   {"lot_closures", 1},
                                   {"documents", 1},
                                   {"audit_log", 3}});
    const db::SyncReport again = sync(one);
    CHECK(again.sent.empty());
    CHECK(again.received.empty());
    for (const std::string table :
         {"spec_revisions", "lots", "results", "findings", "amendments", "lot_closures", "documents", "audit_log"}) {
        for (const db::Row& row : ask("SELECT * FROM lcdqc." + table)) {
            CAPTURE(table);
            CHECK(db::seal_of(row) == db::integer_in(row, "seal"));
        }
    }
    CHECK(rows("evidence WHERE bytes = '\\x000100ff275c'") == 1);
    CHECK(rows("evidence WHERE bytes = decode(repeat('a5', 9000), 'hex')") == 1);
    CHECK_THROWS_WITH(ask("DELETE FROM lcdqc.evidence"), Mentions("cannot be changed"));

    sync(two);
    db::Lot there = db::load_lot(two.database, lot.name);
    CHECK(std::exchange(there.remote, false));
    CHECK(there == db::load_lot(one.database, lot.name));
    CHECK(two.status(there).tally.major.defectives == 1);
    CHECK(db::check_records(two.database).problems.empty());
}

TEST_CASE_METHOD(Plant, "a supplier's switching state is the same at every bench") {
    one.engineer();
    one.work_lot(4);
    const db::Lot returned = two.work_lot(4);
    const db::Lot still_open = two.open();
    CHECK(one.history().major.strictness == Strictness::normal);
    sync_both();
    CHECK(one.history().major.strictness == Strictness::tightened);
    CHECK(one.history().major == two.history().major);
    CHECK_THROWS_WITH(station::lot_for_testing(one.database, still_open.id, "", false), Mentions("only there"));

    station::LotRequest again = Workshop::request();
    again.resubmits = returned.name;
    CHECK(one.work_lot(0, 0, again).first_submission == returned.id);
    for (int count = 0; count < 5; ++count) {
        one.work_lot(4);
    }
    sync_both();
    CHECK_THROWS_WITH(two.open(), Mentions("discontinued"));
    station::switch_inspection(two.database, two.engineer(), {"Example Supplier", "EXAMPLE-1"},
                               specs::SwitchingEvent::Kind::corrective_action, {}, "new jig");
    sync_both();
    CHECK(one.open().major.strictness == Strictness::tightened);
    CHECK(one.history().major == two.history().major);
}

TEST_CASE_METHOD(Plant, "two stations may give a lot the same name") {
    station::LotRequest asked = Workshop::request(2);
    asked.name = "L1";
    const db::Lot first = one.work_lot(0, 0, asked);
    const db::Lot second = two.work_lot(0, 0, asked);
    sync_both();
    CHECK(db::load_lot(one.database, "L1").id == first.id);
    CHECK(db::load_lot(two.database, "L1").id == second.id);
    Workshop office("office");
    sync(office);
    CHECK_THROWS_WITH(db::load_lot(office.database, "L1"), Mentions("Name it by its id"));
    CHECK(db::load_lot(office.database, second.id).station == "bench 2");
}

TEST_CASE_METHOD(Plant, "a part is edited once, and two revisions made apart are both kept as a conflict") {
    const db::Spec agreed = edit(one, "agreed");
    sync_both();
    CHECK(station::current_spec(two.database, "EXAMPLE-1").revision.id == agreed.revision.id);
    CHECK(rows("spec_conflicts") == 0);

    edit(one, "at bench 1");
    edit(two, "at bench 2");
    sync_both();
    const station::CatalogueEntry at_one = station::find_part(one.database, "EXAMPLE-1");
    const station::CatalogueEntry at_two = station::find_part(two.database, "EXAMPLE-1");
    CHECK(at_one.spec.revision.id == at_two.spec.revision.id);
    CHECK(at_one.conflicts.size() == 1);
    CHECK(at_two.conflicts.size() == 1);
    CHECK(rows("spec_conflicts") == 2);

    CHECK(edit(one, at_one.spec.part.description).revision.parents.size() == 2);
    sync_both();
    CHECK(station::find_part(two.database, "EXAMPLE-1").conflicts.empty());
    CHECK(db::revisions_of(two.database, "EXAMPLE-1").size() == 5);
    CHECK(rows("spec_conflicts") == 0);
}

TEST_CASE_METHOD(Plant, "a server that stops in mid-sync loses nothing and doubles nothing") {
    record_full_results(one, 120);
    record_full_results(two, 60);
    // Asked whenever the sync waits for the server, so the crash falls in the middle of the second batch.
    int waits_left = -1;
    db::ServerOptions crashing = server;
    crashing.stop_asked = [&] {
        if (waits_left > 0 && --waits_left == 0) {
            postgres.crash();
        }
        return false;
    };
    const auto after_first_batch = [&](const db::SyncReport& so_far) {
        waits_left = so_far.sent.contains("results") ? 37 : -1;
    };
    CHECK_THROWS_AS(db::synchronise(one.database, crashing, after_first_batch), db::ServerUnreachable);
    CHECK_THROWS_WITH(sync(two), Mentions("cannot be reached"));
    record_full_results(one, 1);

    postgres.start();
    CHECK(rows("results") == 50);
    CHECK(rows("findings") == 100);
    CHECK(rows("evidence") == 100);
    auto meanwhile = std::async(std::launch::async, [&] { return sync(two); });
    CHECK(sync(one).sent.at("results") == 71);
    CHECK(meanwhile.get().sent.at("results") == 60);
    CHECK(rows("results") == 181);
    CHECK(rows("findings") == 362);
    CHECK(rows("evidence") == 362);
}

TEST_CASE_METHOD(Plant, "testing never waits for the server, even one that has gone silent") {
    sync(one);
    record_full_results(one, 1);
    db::Server blocker(server);
    blocker.run_script("BEGIN; LOCK lcdqc.results");
    Workshop& station = one;
    db::Database tester(station.database.path(), {.patience = std::chrono::milliseconds(0)});
    db::ServerOptions impatient = server;
    int waits = 0;
    impatient.stop_asked = [&] {
        tester.require_writable();
        ++waits;
        return false;
    };
    impatient.patience = std::chrono::milliseconds(500);
    CHECK_THROWS_WITH(db::synchronise(station.database, impatient), Mentions("stopped answering"));
    CHECK(waits > 0);
    blocker.run("ROLLBACK");
    CHECK(sync(one).sent.at("results") == 1);
}

TEST_CASE_METHOD(Plant, "two stations may meet a new server at the same moment") {
    one.work_lot(0);
    two.work_lot(0);
    auto meanwhile = std::async(std::launch::async, [&] { sync(two); });
    sync(one);
    meanwhile.get();
    CHECK(rows("lot_closures") == 2);
}

TEST_CASE_METHOD(Plant, "a station or a server restored from a backup catches up") {
    record_full_results(one, 2);
    const std::filesystem::path backup = db::back_up(one.database, one.folder / "backup.db");
    record_full_results(one, 3);
    two.work_lot(0);
    sync_both();
    REQUIRE(rows("results") == 25);
    SECTION("the station, whose new rows take the places of lost ones") {
        one.database = db::Database(backup, {"bench 1"});
        record_full_results(one, 4);
        CHECK(sync(one).sent.at("results") == 4);
        CHECK(one.history().lots.size() == 1);
    }
    SECTION("the server") {
        server.address = postgres.new_database();
        Workshop three("bench 3");
        three.work_lot(0);
        sync(three);
        sync_both();
        CHECK(rows("results") == 45);
        CHECK(one.history().lots.size() == 2);
        CHECK(two.history().lots.size() == 2);
    }
}

TEST_CASE_METHOD(Plant, "a bench needs no right to change records on the server") {
    sync(one);
    ask("CREATE ROLE bench LOGIN");
    const db::ServerOptions as_bench{server.address + " user=bench"};
    two.work_lot(1);
    CHECK_THROWS_WITH(db::synchronise(two.database, as_bench), Mentions("permission denied"));
    db::Server(server).run_script(
        "GRANT USAGE ON SCHEMA lcdqc TO bench; GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA lcdqc TO bench; "
        "GRANT UPDATE ON lcdqc.sync_marks TO bench");
    CHECK(db::synchronise(two.database, as_bench).sent.at("results") == 20);
}

TEST_CASE_METHOD(Plant, "the views count real records only") {
    one.work_lot(0, 1);
    two.work_lot(4);
    const db::Lot lot = one.open();
    db::Result result = tests::full_result(one.spec, "S1");
    result.lot = lot.id;
    db::record(one.database, result);
    station::override_verdict(one.database, one.engineer(), result.id, std::nullopt, "dust");
    station::LotRequest simulated = Workshop::request();
    simulated.simulated = true;
    one.work_lot(5, 0, simulated);
    sync_both();
    CHECK(rows("lot_overview") == 3);
    CHECK(rows("lot_overview WHERE decision = 'reject' AND disposition = 'return' AND major_defectives = 4") == 1);
    CHECK(rows("unit_tests") == 41);
    CHECK(rows("unit_tests WHERE serial = 'S1' AND verdict = 'fail' AND decided_verdict = 'pass' AND reason LIKE '1 "
               "line%'") == 1);
    CHECK(rows("defects WHERE kind = 'line' AND supplier = 'Example Supplier'") == rows("defects"));
    CHECK(rows("defects") == 1);
    CHECK(number("SELECT sum(failed)::bigint FROM lcdqc.daily_counts") == 6);
    CHECK(rows("supplier_quality WHERE lots = 2 AND accepted = 1 AND first_pass_yield = 35.0 / 40") == 1);
    CHECK(rows("stations") == 2);
}

TEST_CASE_METHOD(Plant, "a newer server, a record changed on it and a password in the address are refused") {
    edit(one, "as recorded");
    sync(one);
    db::Server(server).run_script(
        "ALTER TABLE lcdqc.spec_revisions DISABLE TRIGGER append_only; "
        "UPDATE lcdqc.spec_revisions SET toml = replace(toml, 'as recorded', 'changed')");
    CHECK_THROWS_WITH(sync(two), Mentions("not as its station recorded it"));
    CHECK(db::revisions_of(two.database, "EXAMPLE-1").size() == 1);

    ask("UPDATE lcdqc.version SET number = 99");
    record_full_results(one, 1);
    CHECK_THROWS_WITH(sync(one), Mentions("newer release"));
    CHECK(rows("results") == 0);

    for (const std::string rest : {" password=hidden-word", " password='hidden-word"}) {
        CHECK_THROWS_WITH(db::synchronise(one.database, {server.address + rest}),
                          Mentions("address") && !Mentions("hidden-word"));
    }
}
