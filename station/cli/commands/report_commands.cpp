#include <fmt/core.h>

#include <algorithm>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"
#include "reports/data/exports.hpp"
#include "reports/reports.hpp"
#include "reports/sheet_entries.hpp"
#include "reports/wording.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/parts/catalogue.hpp"

namespace station::cli {
namespace {

std::optional<bool> simulated_in(const Arguments& arguments) {
    return arguments.has("--sim") ? std::optional(true) : std::nullopt;
}

std::string part_in(db::Database& database, const Arguments& arguments) {
    if (!arguments.has("--part")) {
        throw specs::Error("This report needs --part. `lcdqc spec list` shows the part numbers.");
    }
    return find_part(database, arguments.text("--part")).spec.part.number;
}

Answer lot_report(db::Database& database, const Arguments& arguments, const reports::Destination& to) {
    const db::LotStatus status = db::lot_status(database, arguments.text("LOT"));
    reports::write_lot_report(database, status.lot.id, to);
    return {
        fmt::format("Lot {}. {}", status.lot.name, db::describe(status)),
        {{"lot", status.lot.name}, {"decision", name_of(status.tally.decision)}, {"simulated", status.lot.simulated}}};
}

Answer label_report(db::Database& database, const Arguments& arguments, const reports::Destination& to) {
    if (!arguments.has("LOT")) {
        throw specs::Error("Name the lot whose label you want.");
    }
    const db::LotStatus status = db::lot_status(database, arguments.text("LOT"));
    reports::write_lot_label(database, status.lot.id, to);
    return {
        fmt::format("The label of lot {}. {}", status.lot.name, db::describe(status)),
        {{"lot", status.lot.name}, {"decision", name_of(status.tally.decision)}, {"simulated", status.lot.simulated}}};
}

/// In a lot, the test that counts for the serial; otherwise its newest, or the result of that id.
std::string result_named(db::Database& database, const Arguments& arguments) {
    const std::string name = arguments.text("--unit");
    if (arguments.has("LOT")) {
        const db::LotStatus status = db::lot_status(database, arguments.text("LOT"));
        if (const db::Unit* unit = status.unit(name)) {
            return unit->standing().id;
        }
        throw specs::Error(
            fmt::format("The lot has no unit {}. `lcdqc lot show` lists its serials.", specs::in_quotes(name)));
    }
    db::ResultFilter filter{.part = arguments.has("--part") ? part_in(database, arguments) : "",
                            .serial = name,
                            .simulated = simulated_in(arguments)};
    const auto tests =
        specs::trim(name).empty() ? std::vector<db::ResultSummary>() : db::find_results(database, filter);
    const auto other =
        std::ranges::find_if(tests, [&](const db::ResultSummary& test) { return test.part != tests[0].part; });
    if (other != tests.end()) {
        throw specs::Error(fmt::format("The serial {} was tested as {} and as {}. Choose with --part.",
                                       specs::in_quotes(name), tests[0].part, other->part));
    }
    if (!tests.empty()) {
        const auto real = std::ranges::find(tests, false, &db::ResultSummary::simulated);
        return (real != tests.end() ? *real : tests.front()).id;
    }
    try {
        return db::load_result(database, name, db::Pictures::without).id;
    } catch (const specs::Error&) {
        throw specs::Error(
            fmt::format("No test has the serial or the id {}. `lcdqc results` lists both.", specs::in_quotes(name)));
    }
}

Answer unit_report(db::Database& database, const Arguments& arguments, const reports::Destination& to) {
    const db::Result result = db::load_result(database, result_named(database, arguments), db::Pictures::without);
    reports::write_unit_report(database, result.id, to);
    return {fmt::format("Unit {} of {}, as tested on {}.", result.serial, result.part, db::zoned_text(result.time)),
            {{"serial", result.serial}, {"result", result.id}, {"simulated", result.simulated}}};
}

/// The sheet is written by now, so records that can only be read do not make it an error.
void store_typed_entries(const Arguments& arguments, const reports::FirstArticleRequest& request,
                         const reports::FirstArticle& sheet) {
    try {
        if (reports::has_entries(request)) {
            db::Database database = station_database(arguments);
            reports::store_entries(database, request, sheet, operator_in(arguments));
        }
    } catch (const specs::Error& problem) {
        tell(fmt::format("Warning: what you typed is on the sheet, but was not stored. {}", problem.what()));
    }
}

Answer first_article_report(db::Database& database, const Arguments& arguments, const reports::Destination& to) {
    reports::FirstArticleRequest request{part_in(database, arguments), arguments.texts("--serial"),
                                         simulated_in(arguments), arguments.text("--customer"),
                                         arguments.text("--remarks")};
    request.afresh = arguments.has("--afresh");
    for (const auto& [option, quantity] : {std::pair{"--luminance", specs::Quantity::backlight_luminance},
                                           {"--cie-x", specs::Quantity::backlight_x},
                                           {"--cie-y", specs::Quantity::backlight_y}}) {
        for (const std::string& typed : arguments.texts(option)) {
            request.readings[quantity].emplace_back(specs::naming_errors(
                verbatim(option), [&, unit = unit_of(quantity)] { return specs::parse_number(typed, unit); }));
        }
    }
    for (const bool ok : {true, false}) {
        for (const std::string& typed : arguments.texts(ok ? "--ok" : "--ng")) {
            if (request.by_eye.emplace(reports::parse_sheet_item(typed), ok).first->second != ok) {
                throw specs::Error(
                    fmt::format("{} is given as both OK and NG. Give it once.", specs::in_quotes(typed)));
            }
        }
    }
    const reports::FirstArticle sheet = reports::write_first_article_report(database, request, to);
    store_typed_entries(arguments, request, sheet);
    Answer answer{"",
                  {{"part", request.part}, {"conclusion", name_of(sheet.conclusion)}, {"simulated", sheet.simulated}}};
    for (const reports::SheetLine& line : sheet.lines) {
        answer.text +=
            fmt::format("{:<14} {:<5} {}\n", name_of(line.item), label_of(line.mark), specs::sentences(line.basis));
        answer.json["items"][std::string(name_of(line.item))] = name_of(line.mark);
    }
    answer.text += describe(sheet).english();
    return answer;
}

Answer reliability_report(db::Database& database, const Arguments& arguments, const reports::Destination& to) {
    const reports::ReliabilityRequest request{part_in(database, arguments), arguments.text("--condition"),
                                              arguments.texts("--serial"), simulated_in(arguments)};
    const reports::Reliability report = reports::write_reliability_report(database, request, to);
    return {describe(report).english(),
            {{"part", request.part},
             {"conclusion", name_of(report.verdict)},
             {"units", report.units.size()},
             {"simulated", report.simulated}}};
}

Answer agreement_report(db::Database& database, const Arguments& arguments, const reports::Destination& to) {
    const reports::Agreement study = reports::write_agreement_report(
        database, {part_in(database, arguments), arguments.text("--study"), simulated_in(arguments)}, to);
    Answer answer{fmt::format("Study {}. {}", study.name, describe(study)),
                  nlohmann::json::parse(reports::json_of(study))};
    for (const char* only_in_the_file : {"units", "revision", "format", "written"}) {
        answer.json.erase(only_in_the_file);
    }
    return answer;
}

Answer history_report(db::Database& database, const Arguments& arguments, const reports::Destination& to) {
    reports::HistoryRequest request{.supplier = arguments.text("--supplier"),
                                    .part = arguments.has("--part") ? part_in(database, arguments) : "",
                                    .simulated = simulated_in(arguments)};
    if (arguments.has("--from")) {
        request.from = db::parse_period(arguments.text("--from")).start;
    }
    if (arguments.has("--to")) {
        request.before = db::parse_period(arguments.text("--to")).end;
    }
    const reports::SupplyHistory history = reports::write_history_report(database, request, to);
    std::size_t lots = 0;
    for (const reports::SourceHistory& source : history.sources) {
        lots += source.lots.size();
    }
    return {fmt::format("The history of {}.", reports::counted(lots, "lot")),
            {{"lots", lots}, {"simulated", history.simulated}}};
}

struct ReportKind {
    std::string name;
    std::string chosen_by;
    std::vector<std::string> takes;
    Answer (*write)(db::Database&, const Arguments&, const reports::Destination&);
};

std::vector<Option> options() {
    return with_settings_option({
        {"LOT", "", "The lot to report on"},
        {"--out", "FILE", "Where to write; .pdf, .xlsx, .csv or .json picks the format", true},
        {"--language", "L", "en, zh-CN or zh-TW (default: the settings' language, but English for .csv)"},
        {"--bilingual", "", "Chinese with English beside it, for a supplier"},
        {"--label", "", "Instead: the closed lot's label, as a PDF of 100 x 60 mm"},
        {"--unit", "S", "Instead: the report of one unit, by its serial or a result's id"},
        {"--first-article", "", "Instead: the approval sheet of --part's samples"},
        {"--reliability", "", "Instead: --part's units before and after a stress"},
        {"--agreement", "", "Instead: how well the station agrees with inspection by eye on --part"},
        {"--history", "", "Instead: the lots of a supplier, a part or both"},
        {"--part", "P", "The part number"},
        repeated_option("--serial", "S", "First article, reliability: only this unit"),
        {"--sim", "", "Report on simulated records although there are real ones"},
        {"--customer", "NAME", "First article: whom the sheet is for"},
        repeated_option("--luminance", "N", "First article: the backlight in cd/m², once for each sample"),
        repeated_option("--cie-x", "N", "First article: the backlight's x, once for each sample"),
        repeated_option("--cie-y", "N", "First article: the backlight's y, once for each sample"),
        repeated_option("--ok", "ITEM", "First article: an item that you found OK, such as dimensions"),
        repeated_option("--ng", "ITEM", "First article: an item that you found not good"),
        {"--remarks", "TEXT", "First article: what to revise, or anything else to say"},
        {"--afresh", "", "First article: forget what was typed for these samples before"},
        operator_option(),
        {"--study", "NAME", "Agreement: which study (default: the part's latest)"},
        {"--condition", "NAME", "Reliability: only this stress"},
        {"--supplier", "NAME", "History: only this supplier"},
        {"--from", "DATE", "History: lots opened on or after this day"},
        {"--to", "DATE", "History: lots opened on or before this day"},
    });
}

reports::Destination destination_in(const Arguments& arguments, const reports::Destination::Warn& warn) {
    reports::Destination to(arguments.path("--out"), {}, warn);
    try {
        const Settings settings = load_settings(arguments.path("--settings"));
        to.letterhead = settings.letterhead;
        to.language = settings.language;
    } catch (const specs::Error& problem) {
        warn(fmt::format("The report has no letterhead. {}", problem.what()));
    }
    if (arguments.has("--language")) {
        to.language = specs::parse_language(arguments.text("--language"));
        to.translates_csv = true;
    }
    to.bilingual = arguments.has("--bilingual");
    return to;
}

Answer report(const Arguments& arguments) {
    const std::vector<ReportKind> kinds{
        {"label", "--label", {"LOT", "--sim"}, label_report},
        {"unit", "--unit", {"LOT", "--part", "--sim"}, unit_report},
        {"first_article",
         "--first-article",
         {"--part", "--serial", "--sim", "--customer", "--luminance", "--cie-x", "--cie-y", "--ok", "--ng", "--remarks",
          "--afresh", "--operator"},
         first_article_report},
        {"reliability", "--reliability", {"--part", "--serial", "--sim", "--condition"}, reliability_report},
        {"agreement", "--agreement", {"--part", "--study", "--sim"}, agreement_report},
        {"history", "--history", {"--part", "--supplier", "--sim", "--from", "--to"}, history_report},
        {"lot", "LOT", {"--sim"}, lot_report},
    };
    const auto kind = std::ranges::find_if(kinds, [&](const ReportKind& one) { return arguments.has(one.chosen_by); });
    if (kind == kinds.end()) {
        throw specs::Error(
            "Name a lot, or choose another report with --unit, --first-article, --reliability, --agreement or "
            "--history.");
    }
    for (const Option& option : options()) {
        const bool for_all = option.required || option.name == "--settings" || option.name == "--language" ||
                             option.name == "--bilingual";
        if (arguments.has(option.name) && !for_all && option.name != kind->chosen_by &&
            std::ranges::count(kind->takes, option.name) == 0) {
            const auto spoken = [](const std::string& name) { return name == "LOT" ? "a lot's name" : name; };
            throw specs::Error(fmt::format("{} does not go with {}. Leave one of them out.",
                                           specs::capitalised(spoken(option.name)), spoken(kind->chosen_by)));
        }
    }
    const std::filesystem::path file = arguments.path("--out");
    reports::format_of(file);
    db::Database database = records_to_read(arguments);
    std::vector<std::string> warnings;
    const auto warn = [&](const Text& message) { tell("Warning: " + warnings.emplace_back(message.english())); };
    Answer answer = kind->write(database, arguments, destination_in(arguments, warn));
    answer.json["warnings"] = warnings;
    answer.text +=
        fmt::format("\nWrote {}{}\n", file.string(), answer.json["simulated"] == true ? " (simulated data)" : "");
    answer.json["report"] = kind->name;
    answer.json["file"] = std::filesystem::absolute(file).string();
    return answer;
}

}  // namespace

std::vector<Command> report_commands() {
    return {{"report",
             "Write a lot's report or label, or a unit, first-article, reliability, agreement or history report",
             options(), report}};
}

}  // namespace station::cli
