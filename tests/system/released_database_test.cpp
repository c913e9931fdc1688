// Every release leaves a database in released/, which all later ones must open and go on with. To make one:
//     build/system_tests "[write-released]"
#include <nlohmann/json.hpp>

#include "db/care/backup.hpp"
#include "db/origin.hpp"
#include "db/records/documents.hpp"
#include "db/sqlite/connection.hpp"
#include "db/sqlite/query.hpp"
#include "db/sync/sync.hpp"
#include "specs/support/file.hpp"
#include "station/access/operators.hpp"
#include "station/calibration/store.hpp"
#include "station/lots/suppliers.hpp"
#include "station/parts/catalogue.hpp"
#include "station/parts/check_pictures.hpp"
#include "station/testing/approval.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/postgres.hpp"
#include "tests/support/small_part.hpp"

namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using Words = std::vector<std::string>;
using specs::Severity;
using specs::Verdict;
using tests::Workshop;

const fs::path released = "tests/system/released";

struct Commands {
    Json operator()(Words words) const {
        words.insert(words.end(), {"--db", file});
        Json answer = program.ask(words, tests::typed_password);
        REQUIRE(answer.value("message", "").empty());
        return answer;
    }

    fs::path file;
    tests::Program program;
};

/// Lot "closed": one unit of each kind of amendment, on the tightened inspection that follows a corrective action.
void work_example_lots(Workshop& shop) {
    for (int count = 0; count < 6; ++count) {
        const db::Lot lot = shop.open(Workshop::request(count < 5 ? 1 : 4));  // the last comes back as "closed"
        shop.test_sample(lot, 1);
        db::publish_standings(shop.database);
        station::close_lot(shop.database, lot.id, db::Disposition::return_to_supplier, "operator 1");
    }
    station::switch_inspection(shop.database, shop.engineer(), {"Example Supplier", "EXAMPLE-1"},
                               specs::SwitchingEvent::Kind::corrective_action, {}, "An example action");
    station::LotRequest asked = Workshop::request(4);
    asked.name = "closed";
    asked.packing = {2, 2};
    asked.resubmits = shop.history().lots.back().id;
    const db::Lot lot = shop.open(asked);
    db::Result full = tests::full_result(shop.spec, "A");
    full.lot = lot.id;
    full.evidence.clear();
    full.photographs = {{.check = "Soldering", .jpeg = {0xff, 0xd8, 0xff}}};
    db::record(shop.database, full);
    station::override_verdict(shop.database, shop.engineer(), full.id, Severity::major, "An example override");
    station::decide_review(shop.database, shop.add_test(lot, "B", Verdict::review, Severity::minor).id, Verdict::pass,
                           "operator 1");
    shop.add_test(lot, "C", Verdict::fail, Severity::minor, false);
    const db::Result retest = shop.add_test(lot, "C", Verdict::pass, std::nullopt, false);
    station::give_retest_reason(shop.database, retest.id, "operator 1", "reseated");
    station::answer_checks(shop.database, retest.id, tests::all_ok(), "operator 1");
    shop.add_test(lot, "D", Verdict::error);
    station::close_lot(shop.database, lot.id, db::Disposition::concession, shop.engineer(), "An example concession");
}

/// The tables that the lots above leave empty.
void add_other_records(Workshop& shop) {
    const db::Lot first = shop.history().lots.at(1);
    station::correct_lot(shop.database, first.id, {.order_number = "PO-1"}, "operator 1", "An example correction");
    station::change_disposition(shop.database, first.id, db::Disposition::sort, shop.engineer(), "An example change");
    station::add_supplier(shop.database, shop.engineer(), "Another Maker", "An example supplier");
    station::set_check_picture(shop.database, shop.engineer(), "EXAMPLE-1", "Soldering", {0xff, 0xd8, 0xff});
    station::set_language(shop.database, "operator 1", specs::Language::zh_cn);
}

void write_example_database(const fs::path& file) {
    const db::ServerOptions server{tests::Postgres::shared().new_database()};
    Workshop other("bench 2");
    Workshop shop("bench 1");
    other.work_lot(1, 0, Workshop::request(1));
    db::synchronise(other.database, server);
    shop.engineer();  // before it joins, so that this becomes the plant's first
    db::synchronise(shop.database, server);
    work_example_lots(shop);
    add_other_records(shop);
    station::save_spec(shop.database, shop.engineer(), tests::small_part(), "An example part");

    const Commands lcdqc{shop.database.path()};
    lcdqc.program.home.write(".config/lcdqc/station.toml", "name = \"bench 1\"\n");
    lcdqc({"calibrate", "--sim", "--part", "TEST-0402"});
    lcdqc({"approve", "--sim", "--part", "TEST-0402"});
    lcdqc({"study", "--sim", "--part", "TEST-0402", "--trials", "2"});
    lcdqc({"lot", "open", "open", "--sim", "--supplier", "示例供应商", "--part", "TEST-0402", "--quantity", "500",
           "--operator", "operator 1"});
    lcdqc({"test", "--sim", "--lot", "open", "--serial", "S1", "--plant", "black-spot", "--operator", "operator 1"});

    tests::run_sql(db::back_up(shop.database, file), "PRAGMA page_size = 1024; VACUUM");
}

void check_work_goes_on(const fs::path& original) {
    CAPTURE(original);
    const tests::ScratchFolder folder;
    const Commands lcdqc{folder / "records.db"};
    fs::copy_file(original, lcdqc.file);
    {
        db::Connection as_released(lcdqc.file, std::chrono::seconds(5));
        for (db::Query table(as_released, "SELECT name FROM sqlite_schema WHERE type = 'table'"); table.next();) {
            CAPTURE(table.text("name"));
            CHECK(as_released.integer("SELECT count(*) FROM " + table.text("name")) > 0);
        }
    }
    {
        // As `recheck` reads it, to qualify a release before it is used.
        db::Database only_read(lcdqc.file, {.only_read = true});
        CHECK_FALSE(db::find_results(only_read, {}).empty());
        CHECK_THROWS(only_read.require_writable());
    }
    CHECK((specs::read_file(lcdqc.file, specs::mebibyte) == specs::read_file(original, specs::mebibyte)));
    CHECK(lcdqc({"db", "check"})["problems"] == Json::array());

    const Json closed = lcdqc({"lot", "show", "closed"});
    CHECK(closed["decision"] == "reject");
    CHECK(closed["major"]["severity"] == "tightened");
    CHECK(closed["closure"]["disposition"] == "concession");
    Words states;
    for (const Json& unit : closed["units"]) {
        states.push_back(unit["state"]);
    }
    CHECK(states == Words{"failed", "passed", "passed", "untested"});

    db::Database database(lcdqc.file);
    const db::Result full = db::load_result(database, closed["units"][0]["standing_result"].get<std::string>());
    const db::Result expected = tests::full_result({}, "A");
    CHECK((full.findings == expected.findings && full.reasons == expected.reasons && full.answers == expected.answers &&
           full.measurements == expected.measurements));
    const db::History history = station::supplier_history(database, {"Example Supplier", "EXAMPLE-1"});
    CHECK(history.lots.front().remote);
    CHECK(history.major.strictness == specs::Strictness::tightened);
    CHECK_FALSE(history.major.discontinued);
    CHECK(station::latest_calibration(database, true));
    CHECK(station::approval_sample(database, tests::small_part(), station::FrameSource::simulator));

    const std::string id = lcdqc({"results", "--lot", "open"})["results"][0]["id"];
    CHECK(lcdqc({"results", id})["result"]["evidence"].size() >= 2);
    lcdqc({"test", "--sim", "--lot", "open", "--serial", "S2", "--plant", "open-column"});
    const db::Lot lot = db::load_lot(database, "open");
    CHECK(lot.revision == db::load_result(database, id).revision);
    CHECK(db::find_results(database, {}).at(0).revision == lot.revision);
    if (const db::Spec spec = db::load_spec(database, lot.revision); original.stem() == "1.0.0") {
        CHECK(spec.revision.toml.starts_with("format = 1\n"));
        const specs::Part exported =
            specs::read_part(specs::read_file("tests/specs/released/GENERIC-2004-YG.toml", specs::mebibyte));
        CHECK(spec.part == tests::small_part(exported));
        CHECK(spec.part.limits == tests::small_part().limits);  // the later ones at their defaults, and assumed
    }
    CHECK(lcdqc({"lot", "override", "--result", id, "--verdict", "pass", "--reason", "dust"})["overridden"] == true);
    lcdqc({"report", "open", "--out", folder / "open.pdf"});
    CHECK(lcdqc({"sync", "--server", tests::Postgres::shared().new_database()})["sent"]["lots"] == 9);
    CHECK(lcdqc({"db", "check"})["problems"] == Json::array());
}

}  // namespace

TEST_CASE("write this release's database", "[.write-released]") {
    const tests::ScratchFolder folder;
    write_example_database(folder / "new.db");
    check_work_goes_on(folder / "new.db");
    const fs::path kept = released / (std::string(db::program_version()) + ".db");
    if (!fs::copy_file(folder / "new.db", kept, fs::copy_options::skip_existing)) {
        WARN(kept << " is released, and stays as it is. Raise the version to write another.");
    }
}

TEST_CASE("the database of every release opens, and work goes on in it") {
    REQUIRE(fs::exists(released / (std::string(db::program_version()) + ".db")));
    for (const fs::path& original : fs::directory_iterator(released)) {
        check_work_goes_on(original);
    }
}
