#include <fmt/core.h>

#include <thread>

#include "db/sync/sync.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/lot_answer.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/log.hpp"
#include "station/parts/catalogue.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {
namespace {

using Counts = std::map<std::string, std::int64_t>;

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
    answer.json["lot_conflicts"] = nlohmann::json::array();
    for (const db::Lot& lot : db::find_lots(database, {.only_conflicts = true}, db::no_limit)) {
        answer.text += fmt::format("\nConflict in lot {}: it has been finished in more than one way.\n{}", lot.name,
                                   rivals_text(lot));
        answer.json["lot_conflicts"].push_back({{"lot", lot.name}, {"id", lot.id}});
        answer.status = specs::Verdict::review;
    }
    answer.json["engineers_left_out"] = report.engineers_left_out;
    if (!report.engineers_left_out.empty()) {
        answer.text += fmt::format(
            "\nThis station has joined the plant, and the plant's engineers now hold here. Its own accounts no longer "
            "do: {}. "
            "One of the plant's engineers can add them again.",
            specs::join_words(report.engineers_left_out));
    }
    return answer;
}

void add_to(Counts& total, const Counts& more) {
    for (const auto& [ledger, rows] : more) {
        total[ledger] += rows;
    }
}

/// Until a signal. A mistake in the set-up ends it at the first try; whatever goes wrong later is tried again.
db::SyncReport keep_syncing(db::Database& database, const db::ServerOptions& server, db::Fetch what,
                            std::chrono::seconds interval) {
    db::SyncReport total;
    std::string last_trouble;
    for (bool first = true; !stop_signalled(); first = false) {
        try {
            const db::SyncReport round = db::synchronise(database, server, {}, what);
            add_to(total.sent, round.sent);
            add_to(total.received, round.received);
            if (first || !last_trouble.empty() || !round.sent.empty() || !round.received.empty()) {
                tell(fmt::format("{}  {}", db::local_text(db::now()), sync_answer(database, round).text));
            }
            last_trouble.clear();
        } catch (const specs::Error& trouble) {
            if (first && dynamic_cast<const db::PassingTrouble*>(&trouble) == nullptr) {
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
    const db::Fetch what = arguments.has("--all") ? db::Fetch::everything : db::Fetch::shared;
    if (!arguments.has("--every")) {
        return sync_answer(database, db::synchronise(database, server, {}, what));
    }
    const std::chrono::seconds interval(arguments.integer("--every", 1, 86'400));
    catch_stop_signals();
    return sync_answer(database, keep_syncing(database, server, what, interval));
}

Answer run_restore(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    const std::vector<std::string>& names = arguments.texts("--station");
    Answer answer = sync_answer(database, db::restore_station(database, {arguments.text("--server")}, names));
    answer.text += fmt::format("\nThe records of {} are now this station's. Do not use the old computer's file again.",
                               specs::join_words(names));
    return answer;
}

}  // namespace

std::vector<Command> sync_commands() {
    const Option server{"--server", "ADDRESS",
                        "A libpq connection string, without password (default: PGSERVICE, PGHOST, ...)"};
    return {{"db restore", "Bring a dead bench's records back from the server, into a new database",
             with_settings_option({{.name = "--station",
                                    .value = "NAME",
                                    .help = "The bench's name; each of them, if it has had several",
                                    .required = true,
                                    .repeated = true},
                                   server}),
             run_restore},
            {"sync", "Exchange records with the plant's PostgreSQL server",
             with_settings_option({
                 server,
                 {"--all", "", "For the quality office: also fetch every bench's units, with their evidence"},
                 {"--every", "SECONDS", "Go on until stopped, with this pause between rounds"},
             }),
             run_sync}};
}

}  // namespace station::cli
