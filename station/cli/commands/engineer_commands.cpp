#include <fmt/core.h>

#include "db/records/audit.hpp"
#include "db/sync/sync.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"

namespace station::cli {
namespace {

Answer engineers_after(db::Database& database, const std::string& done) {
    const std::vector<std::string> names = engineer_names(database);
    return {done + (names.empty() ? "This station has no engineer yet. `lcdqc engineer add` makes the first."
                                  : fmt::format("Engineers: {}.", specs::join_words(names))),
            {{"engineers", names}}};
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
        rows.push_back({db::local_text(entry.time), entry.who, entry.act, entry.subject, entry.detail});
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
        {"engineer retire", "End an account", guarded({{"NAME", "NAME", "Whose", true}}), run_retire},
        {"engineer log",
         "List every act that needed an engineer, and every refused password",
         {{.name = "--limit", .value = "N", .help = "The newest N; 0 for all", .fallback = "100"}},
         run_log},
    };
}

}  // namespace station::cli
