#include <fmt/core.h>

#include "db/care/backup.hpp"
#include "db/care/check.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/commands.hpp"

namespace station::cli {
namespace {

/// A mistyped name must not be reported as a sound, empty database.
db::Database existing_database(const Arguments& arguments) {
    return {arguments.database(), {.create = false, .only_read = true}};
}

Answer run_check(const Arguments& arguments) {
    db::Database database = existing_database(arguments);
    const db::CheckReport report = db::check_records(database);
    const bool sound = report.problems.empty();
    std::string text =
        fmt::format("{}\nResults: {}. Lots: {}. Pictures: {}. Size: {:.1f} MB.\n", database.path().string(),
                    report.results, report.lots, report.pictures, static_cast<double>(report.file_bytes) / 1e6);
    for (const Text& problem : report.problems) {
        text += problem.english() + "\n";
    }
    text += sound ? "Every record is whole." : "Keep this file as it is, and compare it with the latest backup.";
    return {text,
            {{"database", database.path().string()},
             {"ok", sound},
             {"problems", report.problems},
             {"results", report.results},
             {"lots", report.lots},
             {"pictures", report.pictures},
             {"picture_bytes", report.picture_bytes},
             {"file_bytes", report.file_bytes}},
            sound ? specs::Verdict::pass : specs::Verdict::fail};
}

Answer run_backup(const Arguments& arguments) {
    db::Database database = existing_database(arguments);
    const std::filesystem::path copy = db::back_up(database, arguments.path("FILE"));
    const std::uintmax_t bytes = std::filesystem::file_size(copy);
    return {fmt::format("Backed up to {} ({:.1f} MB).", copy.string(), static_cast<double>(bytes) / 1e6),
            {{"backup", copy.string()}, {"bytes", bytes}}};
}

}  // namespace

std::vector<Command> database_commands() {
    return {
        {"db", "Look after the records"},
        {"db check", "Verify every record and picture", {}, run_check},
        {"db backup",
         "Copy the records, safely while testing goes on",
         {{"FILE", "FILE", "The new file, or a folder to put a dated one in", true}},
         run_backup},

    };
}

}  // namespace station::cli
