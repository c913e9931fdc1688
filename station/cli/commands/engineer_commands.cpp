#include <fmt/core.h>
#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>

#include "db/origin.hpp"
#include "db/records/audit.hpp"
#include "db/sync/sync.hpp"
#include "specs/support/strings.hpp"
#include "station/access/password_reset.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/log.hpp"

namespace station::cli {
namespace {

Answer engineers_after(db::Database& database, const std::string& done) {
    const std::vector<std::string> names = engineer_names(database);
    Answer answer{done + (names.empty() ? "This station has no engineer yet. `lcdqc engineer add` makes the first."
                                        : fmt::format("Engineers: {}.", specs::join_words(names))),
                  {{"engineers", names}}};
    for (const Text& note : password_reset_notes(database)) {
        answer.text += "\n" + note.english();
        answer.json["password_resets"].push_back(note.english());
    }
    return answer;
}

Answer run_list_engineers(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    return engineers_after(database, "");
}

Answer run_add(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    const std::string name = arguments.text("NAME");
    const std::filesystem::path file = arguments.path("--new-password-file");
    const db::ServerOptions server{arguments.text("--server")};
    const bool through_server = arguments.has("--server");
    if (through_server) {
        db::synchronise(database, server);
    }
    const auto first_password = [&] {
        return new_password(name, file.empty() ? arguments.path("--password-file") : file);
    };
    if (engineer_names(database).empty() && through_server) {
        Engineer::create_first_of_plant(database, server, name, first_password());
    } else if (engineer_names(database).empty()) {
        require_own_engineers(database);
        Engineer::create_first(database, name, first_password());
    } else {
        const Engineer engineer = sign_in(database, arguments);
        add_engineer(database, engineer, name, new_password(name, file));
    }
    if (through_server) {
        db::synchronise(database, server);
    }
    return engineers_after(database, "The account is made. ");
}

Answer run_password(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    const Engineer engineer = sign_in(database, arguments);
    const std::string name = arguments.has("NAME") ? arguments.text("NAME") : engineer.name();
    change_password(database, engineer, name, new_password(name, arguments.path("--new-password-file")));
    return engineers_after(database, "The password is changed. ");
}

/// Under sudo the default database is root's, which is not the one that the operators work in.
std::filesystem::path database_to_reset(const Arguments& arguments, const char* sudo_user) {
    std::error_code unseen;
    if (arguments.has("--db") || (sudo_user == nullptr && std::filesystem::exists(arguments.database(), unseen))) {
        return arguments.database();
    }
    const passwd* user = sudo_user == nullptr ? nullptr : getpwnam(sudo_user);
    throw specs::Error(fmt::format(
        "Give --db the station's database. It is in the home folder of the user who runs the station, such as --db "
        "{}/.local/share/lcdqc/lcdqc.db",
        user == nullptr ? "/home/USER" : user->pw_dir));
}

/// Writes to root's log, and to that of the database's owner, which is the station's. The second is written with the
/// owner's rights, so that no file of root's is left in their folder.
void log_for_owner_too(const std::filesystem::path& database, const std::string& message) {
    log_warning(message);
    struct stat file {};
    const passwd* owner = stat(database.c_str(), &file) == 0 && file.st_uid != 0 ? getpwuid(file.st_uid) : nullptr;
    if (owner == nullptr) {
        return;
    }
    setenv("HOME", owner->pw_dir, 1);
    unsetenv("XDG_STATE_HOME");
    if (setgroups(0, nullptr) == 0 && setgid(owner->pw_gid) == 0 && setuid(owner->pw_uid) == 0) {
        start_log(false);
        log_warning(message);
    }
}

Answer run_reset(const Arguments& arguments) {
    const char* sudo_user = std::getenv("SUDO_USER");
    const Administrator by{geteuid(), sudo_user != nullptr ? sudo_user : db::login_name()};
    require_administrator(by);
    const std::filesystem::path file = database_to_reset(arguments, sudo_user);
    const std::string name = arguments.text("NAME");
    const db::ServerOptions address{arguments.text("--server")};
    const db::ServerOptions* server = arguments.has("--server") ? &address : nullptr;
    Answer answer;
    {
        // Root's settings are not the station's, so its name comes from its records. SQLite gives the -wal and -shm
        // files that root makes to the database's owner.
        const std::string station = db::Database(file, {.create = false, .only_read = true}).last_station();
        db::Database database(file, {.station = station, .create = false});
        require_resettable(database, by, name, server);
        reset_password(database, by, name, new_password(name, arguments.path("--new-password-file")), server);
        answer = engineers_after(database, "The password is reset, and that is logged. ");
    }
    log_for_owner_too(file, fmt::format("The administrator {} reset the password of the engineer {} in {}.", by.login,
                                        name, file.string()));
    return answer;
}

Answer run_retire(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    retire_engineer(database, sign_in(database, arguments), arguments.text("NAME"));
    return engineers_after(database, "The account is retired. ");
}

Answer run_log(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    const auto limit = static_cast<int>(arguments.integer("--limit", 0, 1'000'000'000));
    Rows rows{{"Local time", "Who", "Act", "Subject", "Detail"}};
    nlohmann::json acts = nlohmann::json::array();
    for (const db::AuditEntry& entry : db::audit_log(database, limit == 0 ? db::no_limit : limit)) {
        rows.push_back(
            {db::local_text(entry.time), entry.who, entry.act, entry.subject.english(), entry.detail.english()});
        acts.push_back({{"time", db::iso_text(entry.time)},
                        {"station", entry.station},
                        {"who", entry.who},
                        {"act", entry.act},
                        {"subject", entry.subject},
                        {"detail", entry.detail}});
    }
    return {acts.empty() ? "Nothing is logged yet." : columns(rows), {{"acts", acts}}};
}

std::vector<Option> guarded(std::vector<Option> options) {
    return with_engineer_options(with_settings_option(std::move(options)));
}

}  // namespace

std::vector<Command> engineer_commands() {
    const Option new_file{"--new-password-file", "FILE", "Holds the new password (default: ask, or standard input)"};
    return {
        {"engineer", "The accounts that may change specs and verdicts, and what they did"},
        {"engineer list", "List the engineers", {}, run_list_engineers},
        {"engineer add", "Make an account; after the first, an engineer must agree",
         guarded({{"NAME", "NAME", "The new engineer", true},
                  new_file,
                  {"--server", "ADDRESS",
                   "Sync before and after. The plant's first engineer needs the schema's owner here"}}),
         run_add},
        {"engineer password", "Change a password",
         guarded({{"NAME", "NAME", "Whose (default: that of the engineer who signs in)"}, new_file}), run_password},
        {"engineer reset",
         "Set a lost password as the computer's administrator, with sudo and --db; it is logged",
         {{"NAME", "NAME", "Whose", true},
          new_file,
          {"--server", "ADDRESS", "At a station that has joined a plant: its server, as the schema's owner"}},
         run_reset},
        {"engineer retire", "End an account", guarded({{"NAME", "NAME", "Whose", true}}), run_retire},
        {"engineer log",
         "List every act that needed an engineer, and every refused password",
         {{.name = "--limit", .value = "N", .help = "The newest N; 0 for all", .fallback = "100"}},
         run_log},
    };
}

}  // namespace station::cli
