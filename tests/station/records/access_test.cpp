#include <type_traits>

#include "db/records/audit.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/file.hpp"
#include "station/access/operators.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"

namespace {

using station::Engineer;
using tests::Workshop;
using Names = std::vector<std::string>;

static_assert(!std::is_default_constructible_v<Engineer> &&
                  !std::is_constructible_v<Engineer, std::string, std::string>,
              "only a password makes an Engineer");

Names acts(db::Database& database) {
    Names oldest_first;
    for (const db::AuditEntry& entry : db::audit_log(database)) {
        oldest_first.insert(oldest_first.begin(), entry.act);
    }
    return oldest_first;
}

}  // namespace

TEST_CASE_METHOD(Workshop, "there is no default account, and the first is made once") {
    CHECK(station::engineer_names(database).empty());
    CHECK_THROWS_WITH(Engineer::sign_in(database, "engineer 1", ""), Mentions("wrong"));
    CHECK_THROWS_WITH(Engineer::create_first(database, "engineer 1", "密码密码"), Mentions("at least 8"));
    CHECK_THROWS_WITH(Engineer::create_first(database, " ", "example password"), Mentions("name is missing"));
    engineer();
    CHECK_THROWS_WITH(Engineer::create_first(database, "engineer 2", "another password"), Mentions("already has"));
    CHECK(Engineer::sign_in(database, " ENGINEER 1", "example password ").name() == "engineer 1");
    CHECK_THROWS_WITH(Engineer::sign_in(database, "engineer 1", "Example password"), Mentions("wrong"));
    CHECK_THROWS_WITH(Engineer::sign_in(database, "example password", "engineer 1"), Mentions("wrong"));
    CHECK(acts(database) == Names{"sign_in_refused", "add_engineer", "sign_in_refused", "sign_in_refused"});

    CHECK(db::accounts(database).at(0).password_hash.starts_with("$argon2id$"));
    for (const auto& file : std::filesystem::directory_iterator(folder.path())) {
        CHECK(specs::read_file(file, 10 * specs::mebibyte).find("example password") == std::string::npos);
    }
}

TEST_CASE_METHOD(Workshop, "a proof of password ends with the password or the account, and holds at one station") {
    const db::Document calibration{.body = "{}", .reason = verbatim("new lens")};
    station::add_engineer(database, engineer(), "engineer 2", "second password");
    CHECK_THROWS_WITH(station::add_engineer(database, engineer(), "Engineer 2", "third password"), Mentions("already"));
    const Engineer second = Engineer::sign_in(database, "engineer 2", "second password");
    CHECK(station::save_document(database, second, calibration).author == "engineer 2");

    station::change_password(database, engineer(), "engineer 2", "changed password");
    CHECK_THROWS_WITH(station::save_document(database, second, calibration), Mentions("Sign in again"));
    CHECK_THROWS(Engineer::sign_in(database, "engineer 2", "second password"));
    const Engineer again = Engineer::sign_in(database, "engineer 2", "changed password");

    station::retire_engineer(database, engineer(), "engineer 2");
    CHECK_THROWS_WITH(station::save_document(database, again, calibration), Mentions("Sign in again"));
    CHECK_THROWS(Engineer::sign_in(database, "engineer 2", "changed password"));
    CHECK_THROWS_WITH(station::retire_engineer(database, engineer(), "engineer 1"), Mentions("last engineer"));
    CHECK(db::documents(database, db::DocumentKind::calibration, "", false).size() == 1);
    CHECK(acts(database) == Names{"add_engineer", "add_engineer", "save_calibration", "change_password",
                                  "sign_in_refused", "retire_engineer", "sign_in_refused"});

    Workshop elsewhere;
    CHECK_THROWS(station::save_document(database, elsewhere.engineer(), calibration));
}

TEST_CASE_METHOD(Workshop, "the shipped parts are there with a new database, under the same revision everywhere") {
    CHECK(station::catalogue(database).size() == specs::shipped_parts().size() + 1);
    CHECK_THROWS_WITH(station::find_part(database, "NONE"), Mentions("GENERIC-1602-BLUE"));
    Workshop elsewhere("bench 2");
    for (const specs::Part& part : specs::shipped_parts()) {
        CHECK(station::find_part(database, part.number).spec.revision.shipped());
        CHECK(db::revisions_of(database, part.number).empty());
        const db::Spec used = station::current_spec(database, part.number);
        CHECK(db::load_spec(database, used.revision.id).part == part);
        CHECK(station::current_spec(elsewhere.database, part.number).revision.id == used.revision.id);
    }
}

TEST_CASE_METHOD(Workshop, "saving a spec makes a revision with author and reason, and keeps the earlier ones") {
    const db::Spec shipped = station::find_part(database, "generic-2004-yg").spec;
    specs::Part part = shipped.part;
    CHECK(station::save_spec(database, engineer(), part, "no change").revision.id == shipped.revision.id);
    part.sampling.minor_aql = 2.5;
    CHECK_THROWS_WITH(station::save_spec(database, engineer(), part, " "), Mentions("reason"));

    const db::SpecRevision first =
        station::save_spec(database, engineer(), part, "agreed", shipped.revision.id).revision;
    CHECK(first.number == 1);
    CHECK(first.author == "engineer 1");
    CHECK(first.reason == "agreed");
    CHECK(first.parents == Names{shipped.revision.id});
    CHECK(station::current_spec(database, part.number).part == part);
    CHECK_THAT(db::audit_log(database).at(0).detail.english(), Mentions("agreed"));

    CHECK_THROWS_WITH(station::save_spec(database, engineer(), shipped.part, "stale", shipped.revision.id),
                      Mentions("has changed meanwhile"));
    part.geometry.dot.width = 99;
    CHECK_THROWS_WITH(station::save_spec(database, engineer(), part, "impossible"), Mentions("geometry"));

    CHECK(station::save_spec(database, engineer(), shipped.part, "back again").revision.number == 2);
    CHECK(station::find_part(database, part.number).spec.part == shipped.part);
    CHECK(db::revisions_of(database, part.number).size() == 3);
}

TEST_CASE_METHOD(Workshop, "a part that only a newer release can read keeps no other from use") {
    db::SpecRevision newer = db::next_revision(spec.part, {spec.revision}, "engineer 2", "uses a new key");
    newer.toml = "novelty = 1\n" + newer.toml;
    db::add_revision(database, newer);
    CHECK(station::catalogue(database).size() == specs::shipped_parts().size());
    CHECK_THROWS_WITH(open(), Mentions("Update lcdqc"));
}

TEST_CASE_METHOD(Workshop, "each operator's language is remembered") {
    CHECK_FALSE(station::language_of(database, "Иван Li"));
    station::set_language(database, "Иван Li", specs::Language::zh_tw);
    station::set_language(database, " иван  ＬＩ", specs::Language::zh_cn);
    station::set_language(database, "操作员 2", specs::Language::en);
    db::Database reopened(database.path());
    CHECK(station::language_of(reopened, "Иван Li") == specs::Language::zh_cn);
    CHECK(station::language_of(reopened, "操作员 2") == specs::Language::en);
    CHECK_FALSE(station::language_of(reopened, ""));
    tests::run_sql(database.path(), "UPDATE operator_languages SET language = 'vi'");
    CHECK_FALSE(station::language_of(reopened, "Иван Li"));
}
