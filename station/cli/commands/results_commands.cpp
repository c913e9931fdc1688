#include <fmt/core.h>

#include "db/json.hpp"
#include "reports/wording.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/hints.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/cli/test_answer.hpp"
#include "station/lots/units.hpp"
#include "station/recorder/frame_store.hpp"
#include "station/recorder/recording.hpp"
#include "station/testing/wording.hpp"

namespace station::cli {
namespace {

std::string amendment_words(const db::Amendment& amendment) {
    using Kind = db::Amendment::Kind;
    std::string act = amendment.kind == Kind::retest_reason ? "retest reason" : std::string(name_of(amendment.kind));
    if (amendment.kind == Kind::answers) {
        act = fmt::format("{} operator check(s) answered", amendment.answers.size());
    } else if (amendment.kind == Kind::lens_mark) {
        act = "failure withdrawn";
    } else if (amendment.kind == Kind::serial) {
        act = "serial corrected to " + amendment.serial;
    }
    return fmt::format("{}{} by {}{}{}", act,
                       amendment.verdict ? fmt::format(" to {}", name_of(*amendment.verdict)) : "", amendment.who,
                       amendment.reason.empty() ? "" : ": ", amendment.reason);
}

/// What a reader of the list must not miss: that it is simulated, or that a person decided otherwise.
std::string remark_on(const db::ResultSummary& result, const db::Outcome& of_unit) {
    std::string remark = result.simulated ? "[simulated] " : "";
    remark += result.source == db::ResultSource::eye ? "[by eye] " : "";
    remark += result.source == db::ResultSource::files ? "[from files] " : "";
    for (const db::Amendment& amendment : result.amendments) {
        if (amendment.verdict || amendment.kind == db::Amendment::Kind::voided) {
            remark += fmt::format("[{}] ", amendment_words(amendment));
        }
    }
    const std::vector<specs::Reason>& reasons = result.reasons.empty() ? of_unit.reasons : result.reasons;
    return remark + (reasons.empty() ? "" : reasons.front().text.english());
}

void save_kept_frames(db::Database& database, const db::Result& result, const std::filesystem::path& folder,
                      Answer& answer) {
    const vision::Transfer transfer =
        parse_circumstances(export_frames(FrameStore(database.path()), result, folder)).transfer;
    const std::string curve = transfer == vision::Transfer::srgb ? "srgb" : "linear";
    const bool needs_curve = transfer != vision::Transfer::by_depth;
    answer.text += fmt::format("\nThe frames are in {}, for `lcdqc inspect --frames`{}.\n", folder.string(),
                               needs_curve ? " with --transfer " + curve : "");
    answer.json["frames"] = {{"folder", std::filesystem::absolute(folder).string()},
                             {"transfer", needs_curve ? nlohmann::json(curve) : nlohmann::json()}};
}

Answer one_result(db::Database& database, const Arguments& arguments) {
    const db::Result result = db::load_result(database, arguments.text("ID"));
    Rows rows{
        {"Result", result.id + (result.simulated ? "  (SIMULATED)" : "")},
        {"Part",
         fmt::format("{}, spec revision {}", result.part, db::load_spec(database, result.revision).revision.label())},
        {"Serial", result.serial},
        {"Lot", result.lot_name},
        {"Purpose", fmt::format("{} {}", name_of(result.purpose), result.condition)},
        {"Tested", fmt::format("{} local time, at {} by {}, lcdqc {}", db::local_text(result.time), result.station,
                               result.operator_name, result.program_version)},
        {"Method", result.source == db::ResultSource::eye     ? "by eye"
                   : result.source == db::ResultSource::files ? "from files"
                                                              : ""},
        {"Known samples",
         result.known_samples_passed ? "last judged rightly " + db::local_text(*result.known_samples_passed) : ""},
        {"Retest", reports::retest_text(result).english()},
        {"Verdict", verdict_words(result)}};
    for (const specs::Reason& reason : result.reasons) {
        rows.push_back({"Reason", with_hints(reason.text)});
    }
    for (const db::GradedFinding& graded : result.findings) {
        rows.push_back(
            {fmt::format("Finding {}", &graded - result.findings.data() + 1),
             fmt::format("{}: {}, {}", describe(graded.finding), name_of(graded.grade.standing), graded.grade.rule)});
    }
    for (const specs::Measurement& measurement : result.measurements) {
        rows.push_back({"Measured", describe(measurement).english()});
    }
    for (const db::Photograph& photograph : result.photographs) {
        rows.push_back({"Photograph", photograph.caption.english()});
    }
    rows.push_back({"Not checked", specs::join_words(specs::english(result.not_checked))});
    for (const db::Amendment& amendment : result.amendments) {
        rows.push_back(
            {"Afterwards", fmt::format("{}, {}", db::local_text(amendment.time), amendment_words(amendment))});
    }
    std::erase_if(rows, [](const std::vector<std::string>& row) { return row[1].empty(); });
    if (arguments.has("--save-evidence")) {
        save_evidence(arguments.path("--save-evidence"), result);
    }
    const db::Unit unit = unit_of(database, result.id);
    Answer answer{columns(rows) + "\n" + unit_text(unit), {{"result", result}, {"unit", unit}}};
    if (arguments.has("--save-frames")) {
        save_kept_frames(database, result, arguments.path("--save-frames"), answer);
    }
    return answer;
}

Answer run_results(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    if (arguments.has("ID")) {
        return one_result(database, arguments);
    }
    for (const char* option : {"--save-evidence", "--save-frames"}) {
        if (arguments.has(option)) {
            throw specs::Error(fmt::format("{} needs the id of one result.", option));
        }
    }
    const Selection selection = selection_in(arguments);
    const db::ResultFilter filter = filter_in(database, arguments, selection);
    const db::Transaction one_state(database, db::Transaction::Mode::read);
    const std::vector<db::ResultSummary> results = db::find_results(database, filter, selection.limit);
    const std::vector<db::PartCounts> counts = db::count_results(database, filter);

    Rows list{{"Id", "Local time", "Part", "Serial", "Lot", "Verdict", "The unit"}};
    const std::vector<db::Unit> units = db::units_of(database, results);
    nlohmann::json listed = results;
    for (std::size_t i = 0; i < results.size(); ++i) {
        const db::ResultSummary& result = results[i];
        const db::Outcome& outcome = units[i].outcome;
        listed[i]["unit_state"] = name_of(outcome.state);
        list.push_back({db::short_id(result.id), db::local_text(result.time), result.part, result.serial,
                        result.lot_name, verdict_words(result), label_of(outcome.state).english(),
                        remark_on(result, outcome)});
    }
    Rows totals{{"Tests of the part", "Pass", "Fail", "Review", "Error"}};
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
            {{"results", listed}, {"counts", counts}, {"total", total}}};
}

}  // namespace

std::vector<Command> results_commands() {
    return {{"results", "List results with each part's counts, or show one in full",
             with_filter_options({
                 {"ID", "ID", "One result: its id, or the last 8 characters of it"},
                 {"--save-evidence", "DIR", "With ID: write its pictures here"},
                 {"--save-frames", "DIR", "With ID: write its kept frames here, as `inspect` takes them"},
             }),
             run_results}};
}

}  // namespace station::cli
