#include "station/cli/record_options.hpp"

#include <fmt/core.h>

#include "db/origin.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/bench_options.hpp"
#include "station/lots/units.hpp"

namespace station::cli {

db::Database station_database(const Arguments& arguments) {
    return std::move(CommandBench(arguments).database());
}

db::Database records_to_read(const Arguments& arguments) {
    return {arguments.database(), {.only_read = true}};
}

Option operator_option() {
    return {"--operator", "NAME", "Who does this (default: the login name)"};
}

std::string operator_in(const Arguments& arguments) {
    return arguments.has("--operator") ? arguments.text("--operator") : db::login_name();
}

std::vector<Option> with_selection_options(std::vector<Option> options) {
    options.insert(options.end(),
                   {{"--date", "DATE", "Only that day: 2026-03-01, by this computer's clock unless it ends in Z"},
                    {"--from", "DATE", "From that day, or that time: \"2026-03-01 08:00\""},
                    {"--to", "DATE", "Up to and including that day or time"},
                    {"--sim", "", "Only simulated ones"},
                    {"--real", "", "Only real ones"},
                    {.name = "--limit", .value = "N", .help = "List the newest N; 0 for all", .fallback = "100"}});
    return options;
}

Selection selection_in(const Arguments& arguments) {
    arguments.refuse_beside("--date", {"--from", "--to"});
    Selection selection;
    for (const char* option : {"--date", "--from"}) {
        if (arguments.has(option)) {
            selection.from = db::parse_period(arguments.text(option)).start;
        }
    }
    for (const char* option : {"--date", "--to"}) {
        if (arguments.has(option)) {
            selection.before = db::parse_period(arguments.text(option)).end;
        }
    }
    if (selection.from && selection.before && *selection.before <= *selection.from) {
        throw specs::Error("--to is earlier than --from.");
    }
    if (arguments.has("--sim") != arguments.has("--real")) {
        selection.simulated = arguments.has("--sim");
    }
    const auto limit = static_cast<int>(arguments.integer("--limit", 0, 1'000'000'000));
    selection.limit = limit == 0 ? db::no_limit : limit;
    return selection;
}

std::vector<Option> with_filter_options(std::vector<Option> options) {
    options.insert(options.end(), {
                                      {"--part", "P", "Only this part's"},
                                      {"--serial", "S", "Only this unit's"},
                                      {"--lot", "L", "Only this lot's"},
                                      {"--supplier", "NAME", "Only those in this supplier's lots"},
                                      {.name = "--verdict",
                                       .value = "VERDICT",
                                       .help = "Only those with this verdict from the station",
                                       .choices = {"pass", "fail", "review", "error"}},
                                      {"--purpose", "PURPOSE",
                                       "Only those made for this: test, first-article, reliability-before, ..."},
                                  });
    return with_selection_options(std::move(options));
}

db::ResultFilter filter_in(db::Database& database, const Arguments& arguments, const Selection& selection) {
    return {.part = arguments.text("--part"),
            .serial = arguments.text("--serial"),
            .lot = arguments.has("--lot") ? db::load_lot(database, arguments.text("--lot")).id : "",
            .supplier = arguments.text("--supplier"),
            .from = selection.from,
            .before = selection.before,
            .verdict = specs::verdict_named(arguments.text("--verdict")),
            .purpose = arguments.has("--purpose") ? std::optional(db::parse_purpose(arguments.text("--purpose")))
                                                  : std::nullopt,
            .simulated = selection.simulated};
}

std::string state_words(const db::Outcome& outcome) {
    return fmt::format("{}{}{}", label_of(outcome.state),
                       outcome.severity ? fmt::format(" ({})", name_of(*outcome.severity)) : "",
                       outcome.overruled      ? ", by override"
                       : outcome.taken_back() ? ", after a failure that was taken back"
                                              : "");
}

std::string unit_text(const db::Unit& unit) {
    const db::Outcome& outcome = unit.outcome;
    std::string text = fmt::format("Unit {}: {}\n", unit.serial, state_words(outcome));
    for (const specs::Reason& reason : outcome.reasons) {
        text += fmt::format("  {}\n", reason.text);
    }
    if (outcome.needs_review) {
        text += operator_may_decide(outcome) ? "  To do: decide the review (`lcdqc lot review`), or test it again.\n"
                                             : "  To do: test it again.\n";
    }
    if (!outcome.unanswered.empty()) {
        text += fmt::format("  To do: answer {} (`lcdqc lot answer`).\n", specs::join_words(outcome.unanswered));
    }
    if (outcome.needs_retest_reason) {
        text += "  A later test was better, and counts once it has a reason (`lcdqc lot retest-reason`).\n";
    }
    return text;
}

}  // namespace station::cli
