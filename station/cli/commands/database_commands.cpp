#include <fmt/core.h>

#include <thread>

#include "db/care/backup.hpp"
#include "db/care/check.hpp"
#include "db/sync/sync.hpp"
#include "specs/input/text.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/record_options.hpp"
#include "station/log.hpp"
#include "station/parts/catalogue.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {
namespace {

using Counts = std::map<std::string, std::int64_t>;

/// A mistyped name must not be reported as a sound, empty database.
db::Database existing_database(const Arguments& arguments) {
    return {arguments.database(), {.create = false}};
}

Answer run_check(const Arguments& arguments) {
    db::Database database = existing_database(arguments);
    const db::CheckReport report = db::check_records(database);
    const bool sound = report.problems.empty();
    std::string text =
        fmt::format("{}\nResults: {}. Lots: {}. Pictures: {}. Size: {:.1f} MB.\n", database.path().string(),
                    report.results, report.lots, report.pictures, static_cast<double>(report.file_bytes) / 1e6);
    for (const std::string& problem : report.problems) {
        text += problem + "\n";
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

std::string words_for(const Counts& counts) {
    std::vector<std::string> words;
    for (const auto& [ledger, rows] : counts) {
        words.push_back(fmt::format("{} {}", ledger, rows));
    }
    return words.empty() ? "nothing" : specs::join_words(words);
}

std::string words_for(const db::SyncReport& report) {
    return fmt::format("Sent: {}. Received: {}.", words_for(report.sent), words_for(report.received));
}

Answer sync_answer(db::Database& database, const db::SyncReport& report) {
    Answer answer{words_for(report),
                  {{"sent", report.sent}, {"received", report.received}, {"conflicts", nlohmann::json::array()}}};
    for (const CatalogueEntry& entry : catalogue(database)) {
        const db::SpecRevision& used = entry.spec.revision;
        for (const db::SpecRevision& other : entry.conflicts) {
            answer.text += fmt::format(
                "\nConflict in {}: revision {} by {} at {} and revision {} by {} at {} were made apart. Both are kept. "
                "The first is in force until an engineer saves the part again.",
                used.part, used.label(), used.author, used.station, other.label(), other.author, other.station);
            answer.json["conflicts"].push_back({{"part", used.part}, {"in_force", used.id}, {"other", other.id}});
        }
    }
    return answer;
}

void add_to(Counts& total, const Counts& more) {
    for (const auto& [ledger, rows] : more) {
        total[ledger] += rows;
    }
}

/// Until a signal. A mistake in the set-up ends it at the first try; whatever goes wrong later is tried again.
db::SyncReport keep_syncing(db::Database& database, const db::ServerOptions& server, std::chrono::seconds interval) {
    db::SyncReport total;
    std::string last_trouble;
    for (bool first = true; !stop_signalled(); first = false) {
        try {
            const db::SyncReport round = db::synchronise(database, server);
            add_to(total.sent, round.sent);
            add_to(total.received, round.received);
            if (first || !last_trouble.empty() || !round.sent.empty() || !round.received.empty()) {
                tell(fmt::format("{}  {}", db::local_text(db::now()), sync_answer(database, round).text));
            }
            last_trouble.clear();
        } catch (const specs::Error& trouble) {
            if (first && dynamic_cast<const db::ServerUnreachable*>(&trouble) == nullptr) {
                throw;
            }
            if (std::exchange(last_trouble, trouble.what()) != trouble.what()) {
                log_warning(last_trouble);
                tell(fmt::format("{}  {}", db::local_text(db::now()), last_trouble));
            }
        }
        const auto next = std::chrono::steady_clock::now() + interval;
        while (!stop_signalled() && std::chrono::steady_clock::now() < next) {
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
        }
    }
    return total;
}

Answer run_sync(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    const db::ServerOptions server{.address = arguments.text("--server"), .stop_asked = stop_signalled};
    if (!arguments.has("--every")) {
        return sync_answer(database, db::synchronise(database, server));
    }
    const std::chrono::seconds interval(arguments.integer("--every", 1, 86'400));
    catch_stop_signals();
    return sync_answer(database, keep_syncing(database, server, interval));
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
        {"sync", "Exchange records with the plant's PostgreSQL server",
         with_settings_option({
             {"--server", "ADDRESS", "A libpq connection string, without password (default: PGSERVICE, PGHOST, ...)"},
             {"--every", "SECONDS", "Go on until stopped, with this pause between rounds"},
         }),
         run_sync},
    };
}

}  // namespace station::cli
