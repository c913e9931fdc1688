#include "station/cli/test_answer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/json.hpp"
#include "db/lots/cautions.hpp"
#include "db/records/results.hpp"
#include "reports/reports.hpp"
#include "reports/wording.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/hints.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/testing/wording.hpp"

namespace station::cli {
namespace {

constexpr std::size_t most_listed = 20;

std::string section(std::string_view title, const std::vector<std::string>& lines) {
    std::string text = lines.empty() ? "" : fmt::format("\n{}\n", title);
    for (std::size_t i = 0; i < std::min(lines.size(), most_listed); ++i) {
        text += fmt::format("  {}\n", lines[i]);
    }
    if (lines.size() > most_listed) {
        text += fmt::format("  and {} more, which --json lists\n", lines.size() - most_listed);
    }
    return text;
}

/// Those that count come first.
std::vector<std::string> finding_lines(const db::Result& result) {
    std::vector<std::string> lines;
    for (const bool counting : {true, false}) {
        for (std::size_t i = 0; i < result.findings.size(); ++i) {
            const auto& [finding, grade] = result.findings[i];
            if (grade.counts() == counting) {
                lines.push_back(fmt::format("{:>2}  {}: {}{}", i + 1, describe(finding), name_of(grade.standing),
                                            grade.table.empty() ? "" : ", " + grade.rule));
            }
        }
    }
    return lines;
}

std::string report_text(const TestReport& report) {
    const db::Result& result = report.result;
    std::string text =
        fmt::format("{}  {}  {}{}{}{}\n", verdict_words(result), result.part, result.serial,
                    result.lot.empty() ? "" : "  lot " + result.lot_name,
                    result.source == db::ResultSource::eye ? "  by eye" : "", result.simulated ? "  (simulated)" : "");
    std::vector<std::string> reasons;
    for (const specs::Reason& reason : result.reasons) {
        reasons.push_back(fmt::format("{}: {}", name_of(reason.effect), with_hints(reason.text)));
    }
    std::vector<std::string> measurements;
    for (const specs::Measurement& measurement : result.measurements) {
        measurements.push_back(describe(measurement).english());
    }
    text += reasons.empty() ? headline(result).english() + "\n" : section("Reasons", reasons);
    text += section("Findings", finding_lines(result)) + section("Measurements", measurements);
    if (!result.not_checked.empty()) {
        text += section("Not checked", {reports::joined(specs::english(result.not_checked), "; ")});
    }
    return text + section("Notes", specs::english(report.notes)) +
           fmt::format("\nRecorded as {}.\n", db::short_id(result.id));
}

/// What the unit still owes, and where its lot stands.
void add_lot_status(db::Database& database, const db::Result& result, Answer& answer) {
    try {
        const db::LotStatus status = db::lot_status(database, result.lot);
        if (const db::Unit* unit = status.unit(result.serial)) {
            answer.text += "\n" + unit_text(*unit);
            answer.json["unit_state"] = name_of(unit->outcome.state);
            answer.json["unanswered"] = unit->outcome.unanswered;
            const std::vector<std::string> cautions = specs::english(db::cautions_after(status, *unit));
            for (const std::string& caution : cautions) {
                answer.text += caution + "\n";
            }
            answer.json["cautions"] = cautions;
        }
        answer.text += fmt::format("Lot {}. {}\n", status.lot.name, db::describe(status));
        answer.text += db::units_to_set_aside(status).english();
        answer.json["lot_decision"] = name_of(status.tally.decision);
    } catch (const specs::Error& problem) {
        tell(problem.what());  // the verdict is recorded, and stands
    }
}

void add_known_sample(const KnownSampleCheck& check, Answer& answer) {
    answer.text += check.mistakes.empty() ? fmt::format("The known sample {} was judged rightly.\n", check.serial)
                                          : section(fmt::format("The known sample {} was judged WRONGLY", check.serial),
                                                    specs::english(check.mistakes));
    answer.json["known_sample"] = {{"right", check.mistakes.empty()}, {"mistakes", check.mistakes}};
}

void save_jpeg(const std::filesystem::path& file, const std::vector<std::uint8_t>& bytes) {
    std::error_code left_to_write_file;
    std::filesystem::create_directories(file.parent_path(), left_to_write_file);
    specs::write_file(file, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

}  // namespace

std::string verdict_words(const db::ResultSummary& result) {
    const std::string words = specs::upper_case(result.aborted ? "aborted" : name_of(result.verdict));
    return result.severity ? fmt::format("{} ({})", words, name_of(*result.severity)) : words;
}

void save_evidence(const std::filesystem::path& folder, const db::Result& result) {
    int wiped_marks = 0;
    for (const db::Evidence& evidence : result.evidence) {
        std::string name = evidence.finding ? fmt::format("finding-{}", *evidence.finding + 1) : "overview";
        if (evidence.role == db::EvidenceRole::frame) {
            name = "frames/" + reports::file_stem_for(evidence.name);
        } else if (evidence.role == db::EvidenceRole::wipe) {
            name = fmt::format("wipe-{}-{}", ++wiped_marks, reports::file_stem_for(evidence.name));
        }
        save_jpeg(folder / (name + ".jpg"), evidence.bytes);
    }
    for (std::size_t i = 0; i < result.photographs.size(); ++i) {
        save_jpeg(folder / fmt::format("photograph-{}.jpg", i + 1), result.photographs[i].jpeg);
    }
}

Answer answer_of(db::Database& database, const TestReport& report) {
    Answer answer{report_text(report), report.result, report.result.verdict};
    answer.json["notes"] = report.notes;
    nlohmann::json& frames = answer.json["frames"] = nlohmann::json::array();
    for (const vision::FrameReading& frame : report.frames) {
        nlohmann::json dots = nlohmann::json::array();
        for (const specs::Dot dot : frame.wrong_dots) {
            dots.push_back({dot.column, dot.row});
        }
        frames.push_back({{"name", frame.name}, {"wrong_dots", std::move(dots)}});
    }
    if (report.result.verdict == specs::Verdict::error) {
        answer.json["message"] = with_hints(headline(report.result));
    }
    if (report.known_sample) {
        add_known_sample(*report.known_sample, answer);
    }
    if (!report.result.lot.empty()) {
        add_lot_status(database, report.result, answer);
    }
    return answer;
}

}  // namespace station::cli
