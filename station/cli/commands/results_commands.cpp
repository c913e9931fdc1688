#include <fmt/core.h>

#include "db/json.hpp"
#include "specs/error.hpp"
#include "specs/input/text.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/cli/test_answer.hpp"
#include "station/lots/units.hpp"
#include "station/testing/wording.hpp"

namespace station::cli {
namespace {

std::string amendment_words(const db::Amendment& amendment) {
    using Kind = db::Amendment::Kind;
    std::string act = amendment.kind == Kind::retest_reason ? "retest reason" : std::string(name_of(amendment.kind));
    if (amendment.kind == Kind::answers) {
        act = fmt::format("{} operator check(s) answered", amendment.answers.size());
    }
    return fmt::format("{}{} by {}{}{}", act,
                       amendment.verdict ? fmt::format(" to {}", name_of(*amendment.verdict)) : "", amendment.who,
                       amendment.reason.empty() ? "" : ": ", amendment.reason);
}

/// What a reader of the list must not miss: that it is simulated, or that a person decided otherwise.
std::string remark_on(const db::ResultSummary& result) {
    std::string remark = result.simulated ? "[simulated] " : "";
    for (const db::Amendment& amendment : result.amendments) {
        if (amendment.verdict) {
            remark += fmt::format("[{}] ", amendment_words(amendment));
        }
    }
    return remark + (result.reasons.empty() ? "" : result.reasons.front().text);
}

Answer one_result(db::Database& database, const Arguments& arguments) {
    const db::Result result = db::load_result(database, arguments.text("ID"));
    Rows rows{{"Result", result.id + (result.simulated ? "  (SIMULATED)" : "")},
              {"Part", fmt::format("{}, spec revision {}", result.part,
                                   db::load_spec(database, result.revision).revision.label())},
              {"Serial", result.serial},
              {"Lot", result.lot_name},
              {"Purpose", fmt::format("{} {}", name_of(result.purpose), result.condition)},
              {"Tested", fmt::format("{} local time, at {} by {}, lcdqc {}", db::local_text(result.time),
                                     result.station, result.operator_name, result.program_version)},
              {"Retest", result.retest_reason},
              {"Verdict", verdict_words(result)}};
    for (const specs::Reason& reason : result.reasons) {
        rows.push_back({"Reason", reason.text});
    }
    for (const db::GradedFinding& graded : result.findings) {
        rows.push_back(
            {fmt::format("Finding {}", &graded - result.findings.data() + 1),
             fmt::format("{}: {}, {}", describe(graded.finding), name_of(graded.grade.standing), graded.grade.rule)});
    }
    for (const specs::Measurement& measurement : result.measurements) {
        rows.push_back({"Measured", describe(measurement)});
    }
    rows.push_back({"Not checked", specs::join_words(result.not_checked)});
    for (const db::Amendment& amendment : result.amendments) {
        rows.push_back(
            {"Afterwards", fmt::format("{}, {}", db::local_text(amendment.time), amendment_words(amendment))});
    }
    std::erase_if(rows, [](const std::vector<std::string>& row) { return row[1].empty(); });
    if (arguments.has("--save-evidence")) {
        save_evidence(arguments.path("--save-evidence"), result);
    }
    const db::Unit unit = unit_of(database, result.id);
    return {columns(rows) + "\n" + unit_text(unit), {{"result", result}, {"unit", unit}}};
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

Answer run_results(const Arguments& arguments) {
    db::Database database(arguments.database());
    if (arguments.has("ID")) {
        return one_result(database, arguments);
    }
    if (arguments.has("--save-evidence")) {
        throw specs::Error("--save-evidence needs the id of one result.");
    }
    const Selection selection = selection_in(arguments);
    const db::ResultFilter filter = filter_in(database, arguments, selection);
    const db::Transaction one_state(database, db::Transaction::Mode::read);
    const std::vector<db::ResultSummary> results = db::find_results(database, filter, selection.limit);
    const std::vector<db::PartCounts> counts = db::count_results(database, filter);

    Rows list{{"Id", "Local time", "Part", "Serial", "Lot", "Verdict"}};
    for (const db::ResultSummary& result : results) {
        list.push_back({db::short_id(result.id), db::local_text(result.time), result.part, result.serial,
                        result.lot_name, verdict_words(result), remark_on(result)});
    }
    Rows totals{{"Part", "Pass", "Fail", "Review", "Error"}};
    std::int64_t total = 0;
    for (const db::PartCounts& part : counts) {
        totals.push_back({part.part + (part.simulated ? " (simulated)" : ""), std::to_string(part.pass),
                          std::to_string(part.fail), std::to_string(part.review), std::to_string(part.error)});
        total += part.total();
    }
    const std::string cut = total > std::ssize(results)
                                ? fmt::format("The newest {} of {}; --limit 0 lists all.\n", results.size(), total)
                                : "";
    return {results.empty() ? "No result matches." : columns(list) + cut + "\n" + columns(totals),
            {{"results", results}, {"counts", counts}, {"total", total}}};
}

}  // namespace

std::vector<Command> results_commands() {
    return {{"results", "List results with each part's counts, or show one in full",
             with_selection_options({
                 {"ID", "ID", "One result: its id, or the last 8 characters of it"},
                 {"--save-evidence", "DIR", "With ID: write its pictures here"},
                 {"--part", "P", "Only this part's"},
                 {"--serial", "S", "Only this unit's"},
                 {"--lot", "L", "Only this lot's"},
                 {"--supplier", "NAME", "Only those in this supplier's lots"},
                 {.name = "--verdict",
                  .value = "VERDICT",
                  .help = "Only those with this verdict from the station",
                  .choices = {"pass", "fail", "review", "error"}},
                 {"--purpose", "PURPOSE", "Only those made for this: test, first-article, reliability-before, ..."},
             }),
             run_results}};
}

}  // namespace station::cli
