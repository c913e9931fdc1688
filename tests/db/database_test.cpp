#include <unistd.h>

#include <future>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/origin.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"
#include "db/sqlite/schema.hpp"
#include "specs/support/file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/records.hpp"

namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using specs::Verdict;
using tests::Records;
using tests::run_sql;

std::string bytes_of(const fs::path& file) {
    return specs::read_file(file, 10 * specs::mebibyte);
}

/// Permissions do not hold root back.
class OrdinaryUser {
public:
    OrdinaryUser() { REQUIRE(seteuid(before_ == 0 ? 65534 : before_) == 0); }
    ~OrdinaryUser() { CHECK(seteuid(before_) == 0); }

private:
    uid_t before_ = geteuid();
};

class Setting {
public:
    Setting(const char* name, const char* value) : name_(name) {
        if (const char* old = std::getenv(name)) {
            before_ = old;
        }
        setenv(name, value, 1);
        tzset();
    }
    ~Setting() {
        before_ ? setenv(name_, before_->c_str(), 1) : unsetenv(name_);
        tzset();
    }

private:
    const char* name_;
    std::optional<std::string> before_;
};

}  // namespace

TEST_CASE("a new database is made with its folder, in WAL mode with full sync and foreign keys") {
    const tests::ScratchFolder folder;
    db::Database database(folder / "a b/记录/lcdqc.db");
    db::Connection& connection = database.connection();
    CHECK(connection.integer("SELECT journal_mode = 'wal' FROM pragma_journal_mode") == 1);
    CHECK(connection.integer("PRAGMA synchronous") == 2);
    CHECK(connection.integer("PRAGMA foreign_keys") == 1);
    CHECK(connection.integer("PRAGMA user_version") == std::ssize(db::migrations()));
    CHECK(database.station() == db::host_name());
}

TEST_CASE("programs that meet a new file at the same moment all open it") {
    const tests::ScratchFolder folder;
    for (int round = 0; round < 5; ++round) {
        std::vector<std::future<void>> openings(4);
        for (auto& opening : openings) {
            opening = std::async(std::launch::async, [&] {
                db::Database(folder / std::to_string(round), {.patience = 60s}).require_writable();
            });
        }
        for (auto& opening : openings) {
            CHECK_NOTHROW(opening.get());
        }
    }
}

TEST_CASE("the default database is in the XDG data folder") {
    const Setting home("HOME", "/home/example");
    {
        const Setting data("XDG_DATA_HOME", "/data");
        CHECK(db::default_database_path() == "/data/lcdqc/lcdqc.db");
    }
    const Setting relative("XDG_DATA_HOME", "data");
    CHECK(db::default_database_path() == "/home/example/.local/share/lcdqc/lcdqc.db");
}

TEST_CASE("the database itself refuses to change, delete, replace or extend a result") {
    Records records;
    db::Result result = tests::full_result(records.spec, "S1");
    db::record(records.database, result);
    db::amend(records.database, result.id, {.who = "operator 1", .answers = tests::all_ok()});
    const fs::path file = records.database.path();
    for (const std::string table : {"results", "findings", "evidence", "amendments", "spec_revisions"}) {
        CAPTURE(table);
        CHECK_THROWS_WITH(run_sql(file, "UPDATE " + table + " SET seal = 0"), Mentions("cannot be changed"));
        CHECK_THROWS_WITH(run_sql(file, "DELETE FROM " + table), Mentions("cannot be deleted"));
        for (const std::string shift : {"0", "100"}) {
            CHECK_THROWS_WITH(
                run_sql(file, "CREATE TEMP TABLE t AS SELECT * FROM " + table + "; UPDATE t SET seq = seq + " + shift +
                                  "; INSERT OR REPLACE INTO " + table + " SELECT * FROM t"),
                Mentions("cannot be replaced"));
        }
    }
    CHECK_THROWS_WITH(run_sql(file,
                              "CREATE TEMP TABLE t AS SELECT * FROM findings; UPDATE t SET seq = NULL, position = "
                              "position + 2; INSERT INTO findings SELECT * FROM t"),
                      Mentions("cannot be changed"));
    for (const std::string& ledger : db::ledgers()) {
        CHECK(records.database.connection().integer(
                  "SELECT count(*) FROM sqlite_schema WHERE type = 'trigger' AND name LIKE ? || '_no_%'", {ledger}) ==
              3);
    }
}

TEST_CASE("a locked database is named as such, can still be read, and works again afterwards") {
    Records records;
    db::Database other(records.database.path(), {.patience = 20ms});
    db::Result result = tests::example_result(records.spec, "S1", Verdict::pass);
    {
        const db::Transaction held(records.database);
        CHECK_THROWS_WITH(other.require_writable(), Mentions("locked by another program"));
        CHECK_THROWS_WITH(db::record(other, result), Mentions("Close that program"));
        CHECK(result.id.empty());
        CHECK(db::find_results(other, {}).empty());
    }
    db::record(other, result);
    CHECK(db::find_results(records.database, {}).size() == 1);
}

TEST_CASE("a database that cannot be written is named as such") {
    const tests::ScratchFolder folder;
    const fs::path file = folder / "records.db";
    { const db::Database made(file); }
    fs::permissions(file, fs::perms(0444));
    SECTION("the file") {
        fs::permissions(folder.path(), fs::perms::all);
        const OrdinaryUser user;
        CHECK_THROWS_WITH(db::Database(file).require_writable(), Mentions("cannot be written"));
    }
    SECTION("its folder") {
        fs::permissions(folder.path(), fs::perms(0555));
        const OrdinaryUser user;
        CHECK_THROWS_WITH(db::Database(file).require_writable(), Mentions("permission"));
        CHECK_THROWS_WITH(db::Database(folder / "new.db"), Mentions("permission"));
        CHECK_THROWS_WITH(db::Database(folder / "below/new.db"), Mentions("cannot be made"));
    }
    fs::permissions(folder.path(), fs::perms::owner_all);
}

TEST_CASE("what is not this program's database is refused untouched") {
    const tests::ScratchFolder folder;
    const fs::path text = folder.write("notes.txt", std::string(2'000, 'x'));
    CHECK_THROWS_WITH(db::Database(text), Mentions("is not a database"));
    CHECK(bytes_of(text) == std::string(2'000, 'x'));

    run_sql(folder / "other.db", "CREATE TABLE results (id)");
    const std::string before = bytes_of(folder / "other.db");
    CHECK_THROWS_WITH(db::Database(folder / "other.db"), Mentions("another program's database"));
    CHECK(bytes_of(folder / "other.db") == before);

    CHECK_THROWS_WITH(db::Database(folder.path()), Mentions("is a folder"));
    CHECK_THROWS_WITH(db::Database(""), Mentions("empty"));
    CHECK_THROWS_WITH(db::Database(folder / "none.db", {.create = false}), Mentions("There is no database"));
    CHECK_FALSE(fs::exists(folder / "none.db"));
}

TEST_CASE("a database from a newer release is refused untouched") {
    const tests::ScratchFolder folder;
    const fs::path file = folder / "records.db";
    const bool log_left_over = GENERATE(false, true);
    {
        db::Connection newer(file, 1s);
        std::vector<std::string> steps = db::migrations();
        steps.emplace_back("CREATE TABLE novelty (id)");
        db::migrate(newer, steps);
        if (log_left_over) {
            newer.keep_log_on_closing();
        }
    }
    const std::string before = bytes_of(file);
    CHECK_THROWS_WITH(db::Database(file), Mentions("newer release"));
    CHECK(bytes_of(file) == before);
    CHECK(fs::exists(folder / "records.db-wal") == log_left_over);
}

TEST_CASE("a migration happens whole or not at all, and keeps the seals good") {
    Records records;
    db::Result result = tests::full_result(records.spec, "S1");
    db::record(records.database, result);
    db::Connection& connection = records.database.connection();
    std::vector<std::string> steps = db::migrations();
    steps.emplace_back("ALTER TABLE results ADD COLUMN novelty TEXT");
    steps.emplace_back("not SQL");
    CHECK_THROWS_AS(db::migrate(connection, steps), specs::Error);
    CHECK(connection.integer("PRAGMA user_version") == std::ssize(db::migrations()));

    steps.pop_back();
    db::migrate(connection, steps);
    CHECK(connection.integer("PRAGMA user_version") == std::ssize(steps));
    db::Query row(connection, "SELECT * FROM results");
    REQUIRE(row.next());
    CHECK(row.is_null("novelty"));
    CHECK(db::seal_of(row.row()) == row.integer("seal"));
}

TEST_CASE("a transaction that is not committed leaves nothing, nested or not") {
    Records records;
    const db::Lot lot = records.add_lot("L1", 100);
    db::Transaction outer(records.database);
    records.add_test(lot, "kept");
    {
        const db::Transaction inner(records.database);
        records.add_test(lot, "dropped");
    }
    outer.commit();
    {
        const db::Transaction whole(records.database);
        records.add_test(lot, "dropped too");
    }
    const auto results = db::find_results(records.database, {});
    REQUIRE(results.size() == 1);
    CHECK(results[0].serial == "kept");
}

TEST_CASE("ids are UUIDs of version 7") {
    const std::string id = db::new_id();
    CHECK(id.size() == 36);
    CHECK(id[14] == '7');
    CHECK(id != db::new_id());
    const auto stamp = std::chrono::milliseconds(std::stoll(id.substr(0, 8) + id.substr(9, 4), nullptr, 16));
    CHECK(std::chrono::abs(db::now() - db::Time(stamp)) < 1h);
}

TEST_CASE("dates are read as people type them, in the station's time zone") {
    const Setting zone("TZ", "CST-8");
    for (const char* typed :
         {"2026-03-01", "2026/3/1", " 2026.03.01 ", "20260301", "２０２６－０３－０１", "2026年3月1日"}) {
        CAPTURE(typed);
        CHECK(db::iso_text(db::parse_period(typed).start) == "2026-02-28T16:00:00.000Z");
        CHECK(db::iso_text(db::parse_period(typed).end) == "2026-03-01T16:00:00.000Z");
    }
    CHECK(db::iso_text(db::parse_period("2026-12-31Z").end) == "2027-01-01T00:00:00.000Z");
    CHECK(db::iso_text(db::parse_period("2026-03-01 08:15").end) == "2026-03-01T00:16:00.000Z");
    CHECK(db::iso_text(db::parse_period("2026-03-01T08:15:00.250Z").start) == "2026-03-01T08:15:00.250Z");
    CHECK(db::iso_text(db::parse_period("2026-03-01 08:15:00.5 UTC").start) == "2026-03-01T08:15:00.500Z");
    CHECK(db::local_text(db::time_from_iso("2026-03-01T20:15:00.250Z")) == "2026-03-02 04:15:00");
    for (const char* typed : {"01/02/2026", "2026-02-30", "2026-03", "", "yesterday", "2026-03-01 25:00",
                              "2026-03-01T08:15-05:00", "2026-03-01T08:15+08:00", "99999999999999"}) {
        CAPTURE(typed);
        CHECK_THROWS_WITH(db::parse_period(typed), Mentions("year first"));
    }
}

TEST_CASE("names are tidied, and refused where they cannot be kept") {
    CHECK(db::clean_name("  Example \t Supplier（深圳） ", "x") == "Example Supplier（深圳）");
    CHECK(db::clean_code("ＳＮ－００１\r\n", "x") == "SN-001");
    CHECK(db::clean_code("S12\x1dQ1\x04", "x") == "S12 Q1");
    CHECK(db::name_key("EXAMPLE  MÜLLER（深圳）") == db::name_key("example müller(深圳)"));
    CHECK(db::name_key("ПРИМЕР") == db::name_key("пример"));
    CHECK(db::name_key("Example A") != db::name_key("Example B"));
    CHECK(db::clean_remark("one\ntwo", "x") == "one\ntwo");
    CHECK_THROWS_WITH(db::clean_name("one\ntwo", verbatim("The name")), Mentions("The name holds a line break"));
    CHECK_THROWS_WITH(db::clean_name("\xb9\xa9", "x"), Mentions("not UTF-8"));
    CHECK_THROWS_WITH(db::clean_name(std::string(201, 'x'), "x"), Mentions("longer than 200"));
}
