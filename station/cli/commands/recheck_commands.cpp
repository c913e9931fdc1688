#include <fmt/core.h>

#include <algorithm>

#include "reports/wording.hpp"
#include "specs/support/error.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/cli/test_answer.hpp"
#include "station/recorder/recheck.hpp"

namespace station::cli {
namespace {

/// A line about once a second, and one at the end.
class RecheckProgress {
public:
    explicit RecheckProgress(std::size_t total) : total_(total) {}

    void report(std::size_t done, std::size_t changed) {
        const auto now = std::chrono::steady_clock::now();
        if (done == total_ || now - told_ >= std::chrono::seconds(1)) {
            const double seconds_each =
                std::chrono::duration<double>(now - started_).count() / static_cast<double>(done);
            const double minutes_left = seconds_each * static_cast<double>(total_ - done) / 60;
            tell(fmt::format("[{}/{}] {} changed{}", done, total_, changed,
                             minutes_left >= 1 ? fmt::format(", about {:.0f} min to go", minutes_left) : ""));
            told_ = now;
        }
    }

private:
    std::size_t total_;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    std::chrono::steady_clock::time_point told_;
};

nlohmann::json ruling_json(const db::ResultSummary& result) {
    return {{"verdict", name_of(result.verdict)},
            {"severity", result.severity ? nlohmann::json(name_of(*result.severity)) : nlohmann::json()},
            {"reason", result.reasons.empty() ? "" : result.reasons.front().text.english()}};
}

std::vector<FrameStore::Entry> chosen_recordings(db::Database& database, const Arguments& arguments) {
    const FrameStore store(database.path());
    const Selection selection = selection_in(arguments);
    std::vector<FrameStore::Entry> kept =
        recordings_to_recheck(database, store, filter_in(database, arguments, selection));
    if (kept.empty()) {
        throw specs::Error(
            fmt::format("No matching result has frames in {}, so nothing was rechecked.", store.path().string()));
    }
    if (selection.limit != db::no_limit && selection.limit < std::ssize(kept)) {
        kept.erase(kept.begin(), kept.end() - selection.limit);
    }
    return kept;
}

Answer run_recheck(const Arguments& arguments) {
    db::Database database(arguments.database(), {.create = false, .only_read = true});
    const std::vector<FrameStore::Entry> kept = chosen_recordings(database, arguments);
    RecheckProgress progress(kept.size());
    Rows changed_rows{{"Id", "Part", "Serial", "Recorded", "Today", "Why"}};
    std::string problem_lines;
    nlohmann::json changed = nlohmann::json::array();
    nlohmann::json problems = nlohmann::json::array();
    for (std::size_t i = 0; i < kept.size(); ++i) {
        const Recheck outcome = recheck(database, kept[i]);
        const db::ResultSummary& was = outcome.recorded;
        if (outcome.changed()) {
            const db::ResultSummary& now = outcome.today;
            changed_rows.push_back({db::short_id(was.id), was.part, was.serial, verdict_words(was), verdict_words(now),
                                    !now.reasons.empty()   ? now.reasons.front().text.english()
                                    : !was.reasons.empty() ? "No longer: " + was.reasons.front().text.english()
                                                           : ""});
            changed.push_back({{"id", was.id},
                               {"part", was.part},
                               {"serial", was.serial},
                               {"simulated", was.simulated},
                               {"recorded", ruling_json(was)},
                               {"today", ruling_json(now)}});
        } else if (!outcome.problem.empty()) {
            problem_lines += fmt::format("{} could not be rechecked. {}\n", db::short_id(was.id), outcome.problem);
            problems.push_back({{"id", was.id}, {"message", outcome.problem}});
        }
        progress.report(i + 1, changed.size());
    }
    const auto rechecked = std::ssize(kept) - std::ssize(problems);
    return {fmt::format("{}{}Rechecked {}: {} would change. Nothing was recorded.",
                        changed.empty() ? "" : columns(changed_rows) + "\n", problem_lines,
                        reports::counted(rechecked, "test"),
                        changed.empty() ? "no verdict" : reports::counted(std::ssize(changed), "verdict")),
            {{"rechecked", rechecked}, {"changed", changed}, {"problems", problems}},
            !changed.empty()    ? specs::Verdict::fail
            : !problems.empty() ? specs::Verdict::review
                                : specs::Verdict::pass};
}

}  // namespace

std::vector<Command> recheck_commands() {
    std::vector<Option> options = with_filter_options({});
    *std::ranges::find(options, "--limit", &Option::name) = {
        .name = "--limit", .value = "N", .help = "Only the newest N; 0 for all", .fallback = "0"};
    return {{"recheck",
             "Judge the kept frames by today's program, spec and approval sample, and list what would change", options,
             run_recheck}};
}

}  // namespace station::cli
