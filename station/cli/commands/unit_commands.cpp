#include <fmt/core.h>

#include "db/json.hpp"
#include "db/lots/cautions.hpp"
#include "specs/criteria/constants.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/unit_options.hpp"
#include "station/eye/photographs.hpp"
#include "station/lots/units.hpp"

namespace station::cli {
namespace {

db::Unit unit_in(db::Database& database, const Arguments& arguments) {
    if (arguments.has("--result") && !arguments.has("LOT") && !arguments.has("--serial")) {
        return unit_of(database, arguments.text("--result"));
    }
    if (arguments.has("--result") || !arguments.has("LOT") || !arguments.has("--serial")) {
        throw specs::Error("Name the unit by its lot and --serial, or else by --result alone.");
    }
    const db::LotStatus status = db::lot_status(database, arguments.text("LOT"));
    const db::Unit* unit = status.unit(arguments.text("--serial"));
    if (unit == nullptr) {
        throw specs::Error(fmt::format("Lot {} has no unit {}. Test it first; `lcdqc lot show --units` lists them.",
                                       status.lot.name, specs::in_quotes(arguments.text("--serial"))));
    }
    return *unit;
}

Answer unit_answer(db::Database& database, const db::Unit& unit) {
    Answer answer{unit_text(unit), unit};
    if (!unit.standing().lot.empty()) {
        const db::LotStatus status = db::lot_status(database, unit.standing().lot);
        answer.text += fmt::format("Lot {}. {}\n", status.lot.name, describe(status));
        answer.text += db::units_to_set_aside(status).english();
        answer.json.update({{"lot", status.lot.name},
                            {"needs_engineer", status.is_referred()},
                            {"decision", name_of(status.tally.decision)},
                            {"remaining", status.tally.remaining}});
    }
    return answer;
}

Answer checklist(db::Database& database, const specs::Part& part, const db::Unit& unit) {
    Answer answer = unit_answer(database, unit);
    answer.json["checks"] = nlohmann::json::array();
    for (const specs::OperatorCheck& check : checks_for(part, unit.standing().purpose)) {
        const bool answered = is_answered(unit.outcome.answers, check);
        answer.text += fmt::format("\n[{}] {} ({}): {}", answered ? 'x' : ' ', check.name, name_of(check.severity),
                                   check.instruction);
        nlohmann::json sizes = nlohmann::json::array();
        for (const specs::CheckSize& size : specs::sizes_to_measure(part, check)) {
            answer.text += fmt::format("\n      {}: {} ({})", size.symbol, size.label, size.unit);
            sizes.push_back({{"symbol", size.symbol}, {"label", size.label}, {"unit", size.unit}});
        }
        answer.json["checks"].push_back({{"check", check.name},
                                         {"class", name_of(check.severity)},
                                         {"instruction", check.instruction},
                                         {"answered", answered},
                                         {"sizes", sizes}});
    }
    return answer;
}

Answer run_answer(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    const db::Unit unit = unit_in(database, arguments);
    const specs::Part part = db::load_spec(database, unit.standing().revision).part;
    const auto answers = answers_in(arguments, part, unit.standing().purpose, unit.outcome.answers);
    const std::vector<db::Photograph> photographs = photographs_in(arguments, 0, answers);
    if (answers.empty() && photographs.empty()) {
        return checklist(database, part, unit);
    }
    return unit_answer(database, answer_with_photographs(database, unit.standing().id, answers, photographs,
                                                         operator_in(arguments), arguments.text("--reason")));
}

Answer run_review(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    return unit_answer(database, decide_review(database, unit_in(database, arguments).standing().id,
                                               specs::verdict_named(arguments.text("--verdict")).value(),
                                               operator_in(arguments), arguments.text("--reason")));
}

Answer run_retest_reason(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    return unit_answer(database, give_retest_reason(database, unit_in(database, arguments).standing().id,
                                                    operator_in(arguments), arguments.text("--reason")));
}

Answer run_override(const Arguments& arguments) {
    if ((arguments.text("--verdict") == "fail") != arguments.has("--class")) {
        throw specs::Error("Give --verdict pass alone, or --verdict fail with --class.");
    }
    db::Database database = station_database(arguments);
    const db::Unit unit = unit_in(database, arguments);
    return unit_answer(database,
                       override_verdict(database, sign_in(database, arguments), unit.standing().id,
                                        specs::severity_named(arguments.text("--class")), arguments.text("--reason")));
}

Answer run_void(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    const db::Unit unit = unit_in(database, arguments);
    const auto latest =
        std::find_if_not(unit.results.rbegin(), unit.results.rend() - 1, std::mem_fn(&db::ResultSummary::is_void));
    return unit_answer(database,
                       void_result(database, arguments.has("--result") ? arguments.text("--result") : latest->id,
                                   operator_in(arguments), arguments.text("--reason")));
}

Answer run_correct_serial(const Arguments& arguments) {
    db::Database database = station_database(arguments);
    return unit_answer(database,
                       correct_serial(database, unit_in(database, arguments).standing().id, arguments.text("--to"),
                                      operator_in(arguments), arguments.text("--reason")));
}

std::vector<Option> about_a_unit(const std::vector<Option>& own) {
    std::vector<Option> options{{"LOT", "LOT", "The lot's name or id"},
                                {"--serial", "S", "The unit in that lot"},
                                {"--result", "ID", "In place of both: one of the unit's results, in a lot or not"}};
    options.insert(options.end(), own.begin(), own.end());
    return with_settings_option(std::move(options));
}

}  // namespace

std::vector<Command> unit_commands() {
    const Option verdict{
        .name = "--verdict", .value = "VERDICT", .help = "The decision", .required = true, .choices = {"pass", "fail"}};
    return {
        {"lot answer", "Answer a unit's operator checks, or with no answer list them",
         about_a_unit(with_answer_options(
             {{"--reason", "TEXT", "Why an answer that failed the unit is taken back"}, operator_option()})),
         run_answer},
        {"lot review", "Decide a unit that the station could not tell",
         about_a_unit({verdict, {"--reason", "TEXT", "What the evidence showed"}, operator_option()}), run_review},
        {"lot retest-reason", "Let a unit's latest test replace its earlier failure",
         about_a_unit(
             {{"--reason", "TEXT", "Why it was tested again: \"reseated in the socket\"", true}, operator_option()}),
         run_retest_reason},
        {"lot void", "Void a mis-scan: the unit's latest test, or the one given with --result",
         about_a_unit({{"--reason", "TEXT", "What went wrong", true}, operator_option()}), run_void},
        {"lot correct-serial", "Give a unit its right serial",
         about_a_unit({{"--to", "S", "The right serial", true},
                       {"--reason", "TEXT", "What went wrong", true},
                       operator_option()}),
         run_correct_serial},
        {"lot override", "As an engineer, pass or fail a unit whatever was found",
         with_engineer_options(about_a_unit({
             verdict,
             {.name = "--class", .value = "CLASS", .help = "Of a failure", .choices = {"critical", "major", "minor"}},
             {"--reason", "TEXT", "Why", true},
         })),
         run_override},
    };
}

}  // namespace station::cli
