// A record reads in any language, wherever it has travelled.
#include "db/care/backup.hpp"
#include "db/care/check.hpp"
#include "db/lots/cautions.hpp"
#include "db/records/audit.hpp"
#include "db/sync/server_schema.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/station/records/plant.hpp"
#include "tests/support/catch.hpp"

namespace wordings_test {

using specs::Language;
using specs::Severity;
using specs::Verdict;
using tests::Plant;
using tests::Workshop;

/// A sentence that carries its own translation, as a spec's do, so that a mix-up of two shows.
Text said(const std::string& english) {
    return {english, {std::string(specs::spec_context), english, {}, {{Language::zh_cn, "中文 " + english}}}};
}

std::string chinese(const Text& words) {
    return words.in(Language::zh_cn);
}

/// A failure with a code on every sentence but one, whose serial is then corrected.
db::Result record_coded(Workshop& shop, const db::Lot& lot, const std::string& serial = "S1") {
    db::Result result = tests::full_result(shop.spec, serial);
    result.lot = lot.id;
    result.reasons[0].text = tr("No longer: {}", said("text"));
    result.reasons[0].rule = said("rule");
    result.reasons.push_back({Verdict::fail, Severity::minor, "Line", said("second")});
    result.findings[1].finding.note = said("note");
    result.findings[1].grade.rule = said("grade");
    result.not_checked = {verbatim("typed"), said("unchecked")};
    result.retest_reason = said("retest");
    result.photographs = {{.check = "Soldering", .caption = said("caption"), .jpeg = {1}}};
    db::record(shop.database, result);
    station::correct_serial(shop.database, result.id, serial + "x", "operator 1", said("mis-scan"));
    return result;
}

void check_coded(db::Database& database, const std::string& id) {
    const db::Result read = db::load_result(database, id);
    CHECK(read.reasons.at(0).text == "No longer: text");
    CHECK(chinese(read.reasons.at(0).text) == "不再成立：中文 text");
    CHECK(chinese(read.reasons.at(0).rule) == "中文 rule");
    CHECK(chinese(read.reasons.at(1).text) == "中文 second");
    CHECK(read.reasons.at(1).rule.empty());
    CHECK(chinese(read.findings.at(0).grade.rule) == "Point row 1");
    CHECK(chinese(read.findings.at(1).finding.note) == "中文 note");
    CHECK(chinese(read.findings.at(1).grade.rule) == "中文 grade");
    CHECK(chinese(read.not_checked.at(0)) == "typed");
    CHECK(chinese(read.not_checked.at(1)) == "中文 unchecked");
    CHECK(chinese(read.retest_reason) == "中文 retest");
    CHECK(chinese(read.photographs.at(0).caption) == "中文 caption");
    CHECK_THAT(chinese(read.amendments.at(0).reason), Mentions("原为 S") && Mentions("中文 mis-scan"));
    CHECK(db::check_records(database).problems.empty());
}

TEST_CASE_METHOD(Workshop, "each sentence of a result reads in Chinese after reopening, and from a backup") {
    const db::Result result = record_coded(*this, open());
    db::Database reopened(database.path(), {.only_read = true});
    check_coded(reopened, result.id);
    CHECK(chinese(db::find_results(reopened, {}).at(0).reasons.at(0).rule) == "中文 rule");
    db::Database copy(db::back_up(database, folder / "copy.db"));
    check_coded(copy, result.id);
}

TEST_CASE_METHOD(Workshop, "what the program writes about a lot reads in Chinese, and what was typed stays") {
    station::LotRequest asked = request(3);
    asked.full_inspection = true;
    const db::Lot opened = open(asked);
    station::correct_lot(database, opened.id, {.order_number = "PO-1"}, "operator 1", "Every unit is inspected.");
    add_test(opened, "A", Verdict::fail, Severity::major);
    reseat(opened, "A");
    test_sample(opened);
    station::close_lot(database, opened.id, db::Disposition::accept, engineer(), said("closure"));

    const db::Lot lot = db::load_lot(database, opened.id);
    CHECK(chinese(lot.major.why) == "逐件全检。");
    CHECK(chinese(lot.changes.at(0).what) == "订单号由无改为 PO-1");
    CHECK(lot.changes.at(0).what == "Order number from none to PO-1");
    CHECK(chinese(lot.changes.at(0).reason) == "Every unit is inspected.");
    CHECK(chinese(lot.closure->reason) == "中文 closure");
    CHECK_THAT(chinese(db::cautions_of(status(lot)).at(0)), Mentions("本批由工程师判定。若 A 先前的主要不合格"));
    CHECK(chinese(db::audit_log(database).at(0).detail) == "接收：中文 closure");
    CHECK(chinese(station::save_document(database, engineer(), {.reason = said("lens")}).reason) == "中文 lens");
    CHECK(chinese(db::latest_document(database, db::DocumentKind::calibration, "", false)->reason) == "中文 lens");
}

TEST_CASE_METHOD(Workshop, "an old record keeps its English beside new ones") {
    std::filesystem::copy_file("tests/system/released/1.0.0.db", folder / "old.db");
    database = db::Database(folder / "old.db");
    const db::LotStatus closed = db::lot_status(database, "closed");
    CHECK_THAT(chinese(closed.lot.major.why), Mentions("Tightened"));
    CHECK(chinese(closed.units.at(0).standing().reasons.at(0).text) == "1 line; row 2 allows 0");
    spec = station::current_spec(database, "EXAMPLE-1");
    check_coded(database, record_coded(*this, open()).id);
}

TEST_CASE_METHOD(Workshop, "a damaged code leaves the English, and the check finds it") {
    const db::Result result = record_coded(*this, open());
    const std::string damage = GENERATE("'{'", "'[1]'", "'{\"reasons\": 7}'", "'{\"reasons\": [{\"code\": 1}]}'");
    tests::run_sql(database.path(), "DROP TRIGGER wordings_no_update; UPDATE wordings SET codes = " + damage);
    CHECK(chinese(db::load_result(database, result.id).reasons.at(0).text) == "No longer: text");
    CHECK_THAT(db::check_records(database).problems.back().english(), Mentions("of wordings"));
}

TEST_CASE_METHOD(Plant, "codes travel with their records to benches, the office and a restored station") {
    const db::Lot lot = one.open();
    const std::filesystem::path backup = db::back_up(one.database, one.folder / "backup.db");
    const db::Result result = record_coded(one, lot);
    sync_both();
    CHECK(db::load_lot(two.database, lot.id).major.why.code() != nullptr);
    CHECK(rows("unit_tests WHERE reason = 'No longer: text'") == 1);

    SECTION("the office") {
        db::synchronise(two.database, server, {}, db::Fetch::everything);
        check_coded(two.database, result.id);
        const db::Result back = record_coded(two, two.open(), "S2");
        sync(two);
        db::synchronise(one.database, server, {}, db::Fetch::everything);
        check_coded(one.database, back.id);
    }
    SECTION("a backup that lacks the result, and then records another") {
        one.database = db::Database(backup, {"bench 1"});
        const db::Result later = record_coded(one, lot, "S2");
        sync(one);
        check_coded(one.database, result.id);
        db::synchronise(two.database, server, {}, db::Fetch::everything);
        check_coded(two.database, later.id);
    }
    SECTION("a station with no backup") {
        db::Database fresh(one.folder / "fresh.db", {"bench 1"});
        db::restore_station(fresh, server, {"bench 1"});
        check_coded(fresh, result.id);
        CHECK(db::load_lot(fresh, lot.id).major.why.code() != nullptr);
    }
}

TEST_CASE_METHOD(Plant, "codes wait for a server of the release before, and leave its format as it was") {
    db::Server owner(server);
    db::prepare_server(owner, 3);
    owner.run_script(
        "CREATE ROLE early_bench LOGIN; GRANT USAGE ON SCHEMA lcdqc TO early_bench; GRANT SELECT, INSERT ON ALL TABLES "
        "IN SCHEMA lcdqc TO early_bench; GRANT UPDATE ON lcdqc.sync_marks TO early_bench");
    const db::ServerOptions bench{server.address + " user=early_bench"};
    const std::string columns =
        "SELECT count(*) FROM information_schema.columns WHERE table_schema = 'lcdqc' AND table_name NOT IN "
        "('wordings', 'check_pictures')";
    const std::int64_t columns_before = number(columns);
    const db::Result result = record_coded(one, one.open());
    db::synchronise(one.database, bench);
    db::synchronise(two.database, bench, {}, db::Fetch::everything);
    CHECK(chinese(db::load_result(two.database, result.id).retest_reason) == "retest");

    Workshop owners("owner");
    sync(owners);
    db::synchronise(one.database, bench);
    db::synchronise(two.database, bench, {}, db::Fetch::everything);
    check_coded(two.database, result.id);
    CHECK(number("SELECT number FROM lcdqc.version") == 3);
    CHECK(number(columns) == columns_before);
}

TEST_CASE_METHOD(Workshop, "only the command line is told of commands") {
    try {
        db::load_lot(database, "L9");
        FAIL("there is no such lot");
    } catch (const specs::Error& error) {
        CHECK(error.text() == "There is no lot \"L9\".");
        CHECK_THAT(error.what(), Mentions("There is no lot \"L9\". `lcdqc lot list`"));
    }
}

}  // namespace wordings_test
