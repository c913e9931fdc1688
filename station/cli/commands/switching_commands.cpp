#include <fmt/core.h>

#include "db/json.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/lots/switching.hpp"

namespace station::cli {
namespace {

using Kind = specs::SwitchingEvent::Kind;
using specs::Severity;

db::Source source_in(const Arguments& arguments) {
    return {arguments.text("--supplier"), arguments.text("--part"), arguments.has("--sim")};
}

std::string class_words(const db::Lot& lot, Severity severity) {
    const specs::ClassTally& tally = lot.closure->tally.of(severity);
    return fmt::format("{} in {}, {}", tally.defectives, tally.inspected,
                       lot.full_inspection ? "100 %" : name_of(lot.sampling(severity).strictness));
}

Answer history_answer(const db::History& history) {
    Rows rows{{"Closed (local)", "Lot", "Major", "Minor", "Decision", "Disposition"}};
    for (const db::Lot& lot : history.lots) {
        rows.push_back({db::local_minute_text(lot.closure->time), lot.name, class_words(lot, Severity::major),
                        class_words(lot, Severity::minor), std::string(name_of(lot.closure->tally.decision)),
                        std::string(name_of(lot.closure->disposition)),
                        lot.first_submission.empty() ? "" : "resubmitted"});
    }
    std::string text = history.lots.empty() ? "No lot has been closed.\n" : columns(rows);
    for (const db::SwitchingAct& act : history.acts) {
        text += fmt::format("{}  {} ({}) by {}: {}\n", db::local_minute_text(act.time), db::name_of(act.kind),
                            name_of(act.severity), act.who, act.reason);
    }
    for (const db::Lot& lot : history.decided_open_lots) {
        text += fmt::format("Lot {} is still open, but is decided and counts.\n", lot.name);
    }
    text += fmt::format("\nFor the next lot, by {}\n  Major: {} {}\n  Minor: {} {}\n", label_of(history.standard),
                        history.major.reason, history.major.outlook, history.minor.reason, history.minor.outlook);
    return {text, history};
}

Answer run_history(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    return history_answer(supplier_history(database, source_in(arguments)));
}

std::vector<Option> source_options() {
    return {{"--supplier", "NAME", "The supplier", true},
            {"--part", "P", "The part number", true},
            {"--sim", "", "The history of simulated lots"}};
}

Command switching_command(std::string name, std::string help, Kind act) {
    std::vector<Option> options = source_options();
    options.push_back({.name = "--class",
                       .value = "CLASS",
                       .help = "The class of defect (default: each that it applies to)",
                       .choices = {"major", "minor"}});
    options.push_back({"--reason", "TEXT", "Why, or what the supplier has done", true});
    return {std::move(name), std::move(help), with_engineer_options(with_settings_option(std::move(options))),
            [act](const Arguments& arguments) {
                db::Database database = station_database(arguments);
                return history_answer(switch_inspection(database, sign_in(database, arguments), source_in(arguments),
                                                        act, specs::severity_named(arguments.text("--class")),
                                                        arguments.text("--reason")));
            }};
}

}  // namespace

std::vector<Command> switching_commands() {
    return {
        {"lot history", "Show a supplier's lots of a part, and how strictly the next is inspected", source_options(),
         run_history},
        switching_command("lot approve-reduced", "As an engineer, approve reduced inspection once it is earned",
                          Kind::approve_reduced),
        switching_command("lot end-reduced", "As an engineer, go back from reduced to normal inspection",
                          Kind::restore_normal),
        switching_command("lot corrective-action", "As an engineer, resume discontinued inspection, on tightened",
                          Kind::corrective_action),
    };
}

}  // namespace station::cli
