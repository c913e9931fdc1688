#include "station/access/password_reset.hpp"

#include "db/records/audit.hpp"
#include "tests/station/records/plant.hpp"
#include "tests/support/catch.hpp"

namespace password_reset_test {

using station::Engineer;
using tests::Plant;
using tests::Workshop;

const station::Administrator root{0, "admin1"};

TEST_CASE_METHOD(Workshop, "only the administrator resets a lost password, and it stays in view") {
    CHECK_THROWS_WITH(reset_password(database, root, "engineer 1", "another password"), Mentions("has no engineer"));
    engineer();
    CHECK_THROWS_WITH(Engineer::sign_in(database, "engineer 1", "forgotten"), Mentions("lcdqc engineer reset"));
    CHECK_THROWS_WITH(station::reset_password(database, {1000, "root"}, "engineer 1", "another password"),
                      Mentions("administrator"));
    CHECK_THROWS(station::reset_password(database, {}, "engineer 1", "another password"));
    CHECK_THROWS_WITH(reset_password(database, root, "engineer 9", "another password"), Mentions("are engineer 1"));
    CHECK_THROWS_WITH(reset_password(database, root, "engineer 1", "short"), Mentions("at least 8"));
    CHECK(station::password_reset_notes(database).empty());

    reset_password(database, root, "ENGINEER 1", "another password");
    const db::AuditEntry logged = db::audit_log(database).at(0);
    CHECK((logged.who == "admin1" && logged.act == "reset_password" && logged.subject == "engineer 1"));
    CHECK_THROWS_WITH(station::add_engineer(database, engineer(), "x", "third password"), Mentions("Sign in again"));
    CHECK_THROWS(Engineer::sign_in(database, "engineer 1", "example password"));
    const Engineer back = Engineer::sign_in(database, "engineer 1", "another password");
    station::change_password(database, back, "engineer 1", "third password");
    CHECK_THAT(station::password_reset_notes(database).at(0).english(),
               Mentions("engineer 1 was reset by the administrator admin1@bench 1"));
}

TEST_CASE_METHOD(Workshop, "a reset brings no retired account back") {
    station::add_engineer(database, engineer(), "engineer 2", "second password");
    reset_password(database, root, "engineer 2", "another password");
    station::retire_engineer(database, engineer(), "engineer 2");
    CHECK(station::password_reset_notes(database).empty());
    CHECK_THROWS_WITH(reset_password(database, root, "engineer 2", "third password"), Mentions("no engineer"));
}

TEST_CASE_METHOD(Plant, "a plant's account is reset only with the server's owner, and every bench shows it") {
    one.engineer();
    sync_both();
    db::Server(server).run_script(
        "CREATE ROLE reset_bench LOGIN; GRANT USAGE ON SCHEMA lcdqc TO reset_bench; GRANT SELECT, INSERT ON ALL TABLES "
        "IN SCHEMA lcdqc TO reset_bench; GRANT UPDATE ON lcdqc.sync_marks TO reset_bench");
    const db::ServerOptions bench{server.address + " user=reset_bench"};
    CHECK_THROWS_WITH(reset_password(two.database, root, "engineer 1", "another password"), Mentions("--server"));
    CHECK_THROWS_WITH(reset_password(two.database, root, "engineer 1", "another password", &bench), Mentions("owner"));

    // Bench 2 has heard of neither change, and its reset must outrank both.
    for (const auto& [from, to] : {std::pair("example password", "second password"), {"second password", "lost one"}}) {
        station::change_password(one.database, Engineer::sign_in(one.database, "engineer 1", from), "engineer 1", to);
    }
    sync(one);
    reset_password(two.database, root, "engineer 1", "another password", &server);
    sync_both();
    for (Workshop* shop : {&one, &two}) {
        CHECK(Engineer::sign_in(shop->database, "engineer 1", "another password").name() == "engineer 1");
        CHECK_THAT(station::password_reset_notes(shop->database).at(0).english(), Mentions("admin1@bench 2"));
    }
    CHECK(rows("audit_log WHERE act = 'reset_password' AND who = 'admin1'") == 1);
}

TEST_CASE_METHOD(Plant, "a reset before joining takes over no account of the plant") {
    one.engineer();
    sync(one);
    two.engineer();
    CHECK_THROWS_WITH(reset_password(two.database, root, "engineer 1", "another password", &server),
                      Mentions("has not joined"));
    reset_password(two.database, root, "engineer 1", "another password");
    CHECK(sync(two).engineers_left_out == std::vector<std::string>{"engineer 1"});
    sync(one);
    for (Workshop* shop : {&one, &two}) {
        CHECK_THROWS(Engineer::sign_in(shop->database, "engineer 1", "another password"));
        CHECK(station::password_reset_notes(shop->database).empty());
    }
}

}  // namespace password_reset_test
