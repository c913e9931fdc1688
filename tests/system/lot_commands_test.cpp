#include <csignal>
#include <nlohmann/json.hpp>
#include <random>
#include <thread>

#include "db/sync/server.hpp"
#include "specs/support/file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/postgres.hpp"
#include "tests/support/program.hpp"
#include "tests/support/records.hpp"
#include "tests/support/small_part.hpp"

namespace {

using Json = nlohmann::json;
using Words = std::vector<std::string>;
using specs::Severity;
using specs::Verdict;

/// The program, on a database that the test can also put results in without waiting for a camera.
struct Station : tests::Records {
    Words on_database(Words words) const {
        words.insert(words.end(), {"--db", database.path()});
        return words;
    }
    Json ask(const Words& words, const std::string& input = "") const { return program.ask(on_database(words), input); }
    std::string text(const Words& words) const { return program.run(on_database(words)).out; }
    std::string refusal(const Words& words, const std::string& input = "") const {
        return ask(words, input).value("message", "not refused");
    }

    db::Lot open(const std::string& name, const std::string& quantity, const Words& more = {"--part", "EXAMPLE-1"}) {
        Words words{"lot", "open", name, "--supplier", "示例 Supplier", "--quantity", quantity};
        words.insert(words.end(), more.begin(), more.end());
        REQUIRE(refusal(words) == "not refused");
        return db::load_lot(database, name);
    }

    tests::Program program;
};

}  // namespace

TEST_CASE_METHOD(Station, "a lot is worked wholly from the command line") {
    const db::Lot lot = open("L1", "150", {"--part", "example-1", "--units-per-box", "10", "--boxes-per-carton", "5"});
    CHECK(ask({"lot", "draw", "L1"})["draw"].size() == 20);
    CHECK_THAT(text({"lot", "draw", "L1"}), Mentions("carton 3, box"));

    add_test(lot, "A", Verdict::pass, std::nullopt, false);
    CHECK(ask({"lot", "answer", "L1", "--serial", "a"})["checks"].size() == 2);
    CHECK(ask({"lot", "answer", "L1", "--serial", "A", "--flaw", "glass chip: X=2,5 Y=0,5", "--rest-ok"})["severity"] ==
          "minor");
    CHECK(ask({"lot", "answer", "L1", "--serial", "A", "--rest-ok"})["state"] == "failed");

    const db::Result doubtful = add_test(lot, "B", Verdict::review, Severity::minor);
    CHECK_THAT(text({"lot", "show", "L1"}), Mentions("Unit B: in review"));
    CHECK(ask({"lot", "review", "--result", db::short_id(doubtful.id), "--verdict", "PASS"})["state"] == "passed");

    add_test(lot, "C", Verdict::fail, Severity::minor);
    add_test(lot, "C");
    CHECK(ask({"lot", "retest-reason", "L1", "--serial", "C", "--reason", "reseated"})["state"] == "passed");

    add_test(lot, "D", Verdict::fail, Severity::major);
    const Words override_d{"lot", "override", "L1", "--serial", "D", "--verdict", "pass", "--reason", "dust"};
    CHECK_THAT(refusal(override_d), Mentions("needs an engineer's password"));
    CHECK(ask(override_d, tests::typed_password)["overridden"] == true);
    CHECK_THAT(text({"results", "--serial", "D"}), Mentions("override to pass"));

    CHECK_THAT(refusal({"lot", "answer", "L1", "--serial", "E", "--rest-ok"}), Mentions("has no unit"));
    CHECK_THAT(refusal({"lot", "close", "L1"}), Mentions("Finish the sample"));
    CHECK(ask({"lot", "show", "L1"})["remaining"] == 16);
    test_sample(lot);
    const Json closed = ask({"lot", "close", "L1", "--operator", "operator 2"});
    CHECK(closed["decision"] == "accept");
    CHECK(closed["minor"]["defectives"] == 1);
    CHECK(closed["first_pass_units"] == 17);
    CHECK(closed["closure"]["who"] == "operator 2");
    CHECK(ask({"lot", "list", "--open"})["lots"].empty());
    CHECK(ask({"lot", "list", "--supplier", "示例 supplier"})["lots"][0]["closure"]["disposition"] == "accept");
    CHECK(ask({"db", "check"})["ok"] == true);
}

TEST_CASE_METHOD(Station, "concessions and switching steps obey the engineer's password on the command line") {
    ask({"engineer", "add", "engineer 1"}, tests::typed_password);
    for (int number = 1; number <= 7; ++number) {
        const std::string name = "L" + std::to_string(number);
        test_sample(open(name, "150"), 3);
        const Words concede{"lot", "close", name, "--disposition", "concession", "--reason", "line is waiting"};
        if (number == 1) {
            CHECK_THAT(refusal(concede, "wrong password\n"), Mentions("password is wrong"));
            CHECK(ask(concede, tests::typed_password)["closure"]["who"] == "engineer 1");
        } else {
            CHECK(ask({"lot", "close", name})["closure"]["disposition"] == "return");
        }
    }
    const auto about_source = [](Words words) {
        words.insert(words.end(), {"--supplier", "示例 Supplier", "--part", "EXAMPLE-1"});
        return words;
    };
    CHECK_THAT(refusal(about_source({"lot", "open", "--quantity", "150"})), Mentions("discontinued"));
    CHECK_THAT(refusal(about_source({"lot", "approve-reduced", "--reason", "x"}), tests::typed_password),
               Mentions("has not earned"));
    const std::string file = folder.write("password",
                                          "\xef\xbb\xbf"
                                          "example password\r\n");
    ask(about_source({"lot", "corrective-action", "--reason", "new jig", "--password-file", file}));
    CHECK(ask(about_source({"lot", "history"}))["major"]["severity"] == "tightened");

    Words acts;
    const Json log = ask({"engineer", "log"});
    for (const Json& entry : log["acts"]) {
        acts.push_back(entry["act"]);
    }
    CHECK(acts == Words{"corrective_action", "concession", "sign_in_refused", "add_engineer"});
}

TEST_CASE_METHOD(Station, "engineers are added, changed and retired, and no password is an argument") {
    CHECK(ask({"engineer", "list"})["engineers"].empty());
    ask({"engineer", "add", "engineer 1"}, tests::typed_password);
    CHECK(ask({"engineer", "add", "engineer 2"}, tests::typed_password + "second password\n")["engineers"].size() == 2);
    ask({"engineer", "password", "--engineer", "engineer 2"}, "second password\nthird password\n");
    const Words retire{"engineer", "retire", "engineer 1", "--engineer", "engineer 2"};
    CHECK_THAT(refusal(retire, "second password\n"), Mentions("wrong"));
    CHECK(ask(retire, "third password")["engineers"] == Json{"engineer 2"});
    CHECK_THAT(refusal({"engineer", "add", "engineer 3", "--password", "x"}), Mentions("--password"));
}

TEST_CASE_METHOD(Station, "results lists, counts and shows") {
    const db::Lot lot = add_lot("L1", 100);
    add_test(lot, "A");
    db::Result failure = tests::full_result(spec, "B");
    db::record(database, failure);
    const Json all = ask({"results", "--part", "example-1", "--limit", "1"});
    CHECK(all["results"].size() == 1);
    CHECK(all["counts"][0]["pass"] == 1);
    CHECK(all["counts"][0]["fail"] == 1);
    CHECK(ask({"results", "--lot", "l1"})["results"][0]["serial"] == "A");
    CHECK(ask({"results", "--verdict", "fail", "--date", db::date_text(failure.time) + "Z"})["total"] == 1);
    CHECK(ask({"results", "--to", "2001-01-01"})["total"] == 0);
    CHECK_THAT(refusal({"results", "--from", "01/02/2026"}), Mentions("year first"));
    CHECK_THAT(refusal({"results", "--lot", "L2"}), Mentions("no lot"));

    const Json one = ask({"results", db::short_id(failure.id), "--save-evidence", folder / "pictures"});
    CHECK(one["result"]["findings"][1]["rule"] == "Line row 2");
    CHECK(std::distance(std::filesystem::directory_iterator(folder / "pictures"), {}) == 2);
}

TEST_CASE_METHOD(Station, "db backup and db check answer for a sound, a changed and a missing database") {
    add_test(add_lot("L1", 100), "A");
    const std::string copy = ask({"db", "backup", folder / "backups/"})["backup"];
    CHECK(program.ask({"db", "check", "--db", copy})["results"] == 1);
    tests::run_sql(copy, "DROP TRIGGER results_no_update; UPDATE results SET serial = 'B'");
    CHECK(program.run({"db", "check", "--db", copy}).status == 1);
    CHECK(program.run({"db", "check", "--db", folder / "typo.db"}).status == 2);
}

TEST_CASE_METHOD(Station, "the program, killed at random moments, has every result that it answered with") {
    db::add_revision(database, db::next_revision(tests::small_part(), {}, "engineer 1", "An example"));
    open("L1", "1000", {"--part", "TEST-0402", "--sim"});
    const auto start = [&](int unit) {
        return program.start(on_database({"test", "--sim", "--json", "--lot", "L1", "--serial",
                                          "S" + std::to_string(unit), "--plant", "open-column"}));
    };
    std::mt19937 random(3);
    std::vector<Json> answers;
    std::chrono::steady_clock::duration whole_test{};
    for (int unit = 0; unit < 12; ++unit) {
        const auto began = std::chrono::steady_clock::now();
        tests::Process test = start(unit);
        if (unit > 0) {
            std::this_thread::sleep_for(whole_test * (40 + random() % 70) / 100);
            test.signal(SIGKILL);
        }
        const tests::Run run = test.wait();
        whole_test = unit == 0 ? std::chrono::steady_clock::now() - began : whole_test;
        if (Json::accept(run.out)) {
            answers.push_back(run.json());
        }
    }
    REQUIRE_FALSE(answers.empty());
    const db::LotStatus status = db::lot_status(database, "L1");
    for (const Json& answer : answers) {
        const db::Unit* unit = status.unit(answer["serial"].get<std::string>());
        REQUIRE(unit != nullptr);
        const db::Result result = db::load_result(database, unit->standing().id);
        CHECK(result.findings.size() == answer["findings"].size());
        CHECK_FALSE(result.evidence.empty());
    }
    CHECK(status.tally.major.defectives == std::ssize(status.units));
    CHECK(ask({"db", "check"})["ok"] == true);
}

TEST_CASE_METHOD(Station, "sync runs once or until stopped, and outlasts a server that is away") {
    tests::Postgres& postgres = tests::Postgres::shared();
    const std::string server = postgres.new_database();
    CHECK_THAT(refusal({"sync"}), Mentions("No server is named"));
    const db::Lot lot = add_lot("L1", 100);
    add_test(lot, "A");
    program.environment["PGPASSWORD"] = "hidden-word";
    CHECK(ask({"sync", "--server", server})["sent"]["results"] == 1);

    postgres.crash();
    CHECK_THAT(refusal({"sync", "--server", server}), Mentions("cannot be reached"));
    CHECK_THAT(refusal({"sync", "--every", "1", "--server", server + " password=hidden-word"}), Mentions(".pgpass"));
    tests::Process continuous = program.start(on_database({"sync", "--json", "--server", server, "--every", "1"}));
    REQUIRE(continuous.wait_for_message("cannot be reached"));
    add_test(lot, "B");
    postgres.start();
    REQUIRE(continuous.wait_for_message("Sent: results 1."));
    continuous.signal(SIGTERM);
    const tests::Run stopped = continuous.wait();
    CHECK(stopped.status == 0);
    CHECK(stopped.json()["sent"]["results"] == 1);

    for (const std::filesystem::path& kept : {folder.path(), program.home.path()}) {
        for (const auto& file : std::filesystem::recursive_directory_iterator(kept)) {
            CHECK((file.is_directory() ||
                   specs::read_file(file, 50 * specs::mebibyte).find("hidden-word") == std::string::npos));
        }
    }
}

TEST_CASE_METHOD(Station, "sync waits for a server that is read-only, and exits 3 on a lot in conflict") {
    const std::string server = tests::Postgres::shared().new_database();
    const db::Lot lot = open("L1", "1");
    ask({"engineer", "add", "engineer 1"}, tests::typed_password);
    const std::string backup = ask({"db", "backup", folder / "backup.db"})["backup"];
    add_test(lot, "A", Verdict::fail, Severity::major);
    ask({"lot", "close", "L1"});

    db::Server administrator({server});
    const auto set_read_only = [&](const std::string& value) {
        administrator.run_script("DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET default_transaction_read_only = " +
                                 value + "', current_database()); END $$");
    };
    set_read_only("on");
    tests::Process continuous = program.start(on_database({"sync", "--server", server, "--every", "1"}));
    REQUIRE(continuous.wait_for_message("read-only"));
    set_read_only("off");
    REQUIRE(continuous.wait_for_message("lot_closures 1"));
    continuous.signal(SIGTERM);
    CHECK(continuous.wait().status == 0);

    database = db::Database(backup);
    add_test(lot, "A");
    ask({"lot", "close", "L1"});
    const tests::Run conflict = program.run(on_database({"sync", "--server", server}));
    CHECK(conflict.status == 3);
    CHECK_THAT(conflict.out, Mentions("1: rejected") && Mentions("2: accepted"));
    CHECK(ask({"lot", "settle", "L1", "--keep", "1", "--reason", "it did fail"}, tests::typed_password)["decision"] ==
          "reject");
    CHECK(program.run(on_database({"sync", "--server", server})).status == 0);

    database = db::Database(folder / "office.db");
    ask({"sync", "--all", "--server", server});
    CHECK(ask({"lot", "show", "L1"})["units"][0]["results"].size() == 2);
    database = db::Database(folder / "new.db");
    CHECK(ask({"db", "restore", "--station", database.station(), "--station", "bench 1", "--server",
               server})["received"]["results"] == 2);
}

TEST_CASE_METHOD(Station, "reading never writes, to a backup or to an earlier release's file") {
    test_sample(open("closed", "2"));
    std::filesystem::copy_file("tests/system/released/1.0.0.db", folder / "released.db");
    for (const std::string& file : {ask({"db", "backup", folder / "backup.db"})["backup"].get<std::string>(),
                                    (folder / "released.db").string()}) {
        const std::string before = specs::read_file(file, specs::mebibyte);
        for (Words words :
             std::vector<Words>{{"db", "check"},
                                {"db", "backup", file + ".copy"},
                                {"results"},
                                {"lot", "list"},
                                {"lot", "show", "closed"},
                                {"lot", "draw", "closed"},
                                {"lot", "history", "--supplier", "Example Supplier", "--part", "EXAMPLE-1"},
                                {"report", "closed", "--out", folder / "lot.csv"},
                                {"spec", "list"},
                                {"spec", "show", "FB16109-GCNN"},
                                {"spec", "export", "FB16109-GCNN"},
                                {"supplier", "list"},
                                {"known", "list", "--part", "EXAMPLE-1"},
                                {"engineer", "list"},
                                {"engineer", "log"}}) {
            CAPTURE(file, words);
            words.insert(words.end(), {"--db", file});
            CHECK(program.run(words).status == 0);
            CHECK((specs::read_file(file, specs::mebibyte) == before && !std::filesystem::exists(file + "-wal")));
        }
    }
}

TEST_CASE_METHOD(Station, "mistakes are put right from the command line") {
    const db::Lot lot = open("L1", "20");
    add_test(lot, "typo", Verdict::fail, Severity::major);
    add_test(lot, "stray");
    CHECK(ask({"lot", "void", "L1", "--serial", "stray", "--reason", "a label"})["state"] == "void");
    CHECK(ask({"lot", "correct-serial", "L1", "--serial", "typo", "--to", "A", "--reason", "mistyped"})["serial"] ==
          "A");
    CHECK(ask({"results", "--serial", "A"})["results"][0]["unit_state"] == "failed");
    CHECK(ask({"lot", "correct", "L1", "--order", "PO-2", "--reason", "left out"})["order_number"] == "PO-2");
    CHECK_THAT(refusal({"lot", "correct", "L1", "--quantity", "2", "--reason", "fewer"}), Mentions("password"));
    ask({"lot", "close", "L1"});
    ask({"lot", "change-disposition", "L1", "--disposition", "sort", "--reason", "the line waits"},
        tests::typed_password);
    CHECK(ask({"lot", "sorted", "L1", "--accepted", "17", "--returned", "3"})["closure"]["returned_quantity"] == 3);

    const Words other{"lot", "open", "--supplier", "示例 Suplier", "--part", "EXAMPLE-1", "--quantity", "1000"};
    CHECK_THAT(refusal(other), Mentions("Is it 示例 Supplier?"));
    ask({"supplier", "merge", "示例 Suplier", "--into", "示例 Supplier", "--reason", "as its labels have it"},
        tests::typed_password);
    ask({"supplier", "standard", "示例 Supplier", "--standard", "c=0", "--reason", "the contract"},
        tests::typed_password);
    CHECK(ask(other)["standard"] == "c0");
    CHECK(ask({"supplier", "list"})["suppliers"].size() == 1);
}

TEST_CASE_METHOD(Station, "opening a lot with no approval sample says what will go unchecked") {
    Words words{"lot", "open", "--supplier", "Example Supplier", "--part", "GENERIC-2004-YG", "--quantity", "10"};
    const tests::Run opened = program.run(on_database(words));
    CHECK(opened.status == 0);
    CHECK_THAT(opened.err, Mentions("no approval sample") && Mentions("font ROM") && Mentions("`lcdqc approve`"));
    CHECK_THAT(ask(words)["approval_warning"].get<std::string>(), Mentions("contrast"));
    words.emplace_back("--by-eye");
    CHECK(ask(words)["approval_warning"].is_null());
}

TEST_CASE_METHOD(Station, "a closed lot goes to the ERP outbox, and a missing outbox only warns") {
    const std::filesystem::path outbox = program.home / "outbox";
    const std::string settings = program.home.write("erp.toml", "[erp]\noutbox = \"" + outbox.string() + "\"\n");
    test_sample(open("L1", "5"));
    const tests::Run closed = program.run(on_database({"lot", "close", "L1", "--settings", settings}));
    CHECK(closed.status == 0);
    CHECK_THAT(closed.err, Mentions("Warning") && Mentions(outbox.string()));

    std::filesystem::create_directory(outbox);
    test_sample(open("L2", "5"));
    CHECK_FALSE(ask({"lot", "close", "L2", "--settings", settings}).contains("erp_warning"));
    const auto files_with = [&](const std::string& words) {
        return std::ranges::count_if(std::filesystem::directory_iterator(outbox), [&](const auto& file) {
            return specs::read_file(file.path(), specs::mebibyte).find(words) != std::string::npos;
        });
    };
    CHECK(files_with("\"L1\"") == 1);
    CHECK(files_with("\"L2\"") == 1);

    ask({"lot", "correct", "L2", "--order", "PO-4711", "--reason", "mistyped", "--settings", settings},
        tests::typed_password);
    CHECK(files_with("PO-4711") == 1);
}
