#include "db/records/result_rows.hpp"

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "db/ids.hpp"
#include "db/origin.hpp"
#include "db/sqlite/query.hpp"
#include "specs/json.hpp"

namespace db {
namespace {

using nlohmann::json;
using specs::Severity;
using specs::Standing;
using specs::Verdict;

/// Most lists are empty in most results, and a null costs one byte.
Value stored(const json& list) {
    return list.empty() ? Value() : Value(list.dump(-1, ' ', false, json::error_handler_t::replace));
}

json list_in(const Query& row, std::string_view column) {
    const std::string text = row.text(column);
    json list = text.empty() ? json::array() : json::parse(text, nullptr, false);
    if (!list.is_array()) {
        throw specs::Error(tr("The {} of a stored result cannot be read. Run `lcdqc db check`.", column));
    }
    return list;
}

template <typename Enum>
std::optional<Enum> named_or_none(const Query& row, std::string_view column, const std::vector<Enum>& all) {
    return row.is_null(column) ? std::nullopt : std::optional(row.named(column, all));
}

std::optional<std::size_t> finding_in(const Query& row) {
    return row.is_null("finding") ? std::nullopt : std::optional<std::size_t>(row.integer("finding"));
}

std::optional<Severity> severity_in(const Query& row) {
    return row.flag("critical") ? Severity::critical
                                : named_or_none<Severity>(row, "severity", {Severity::minor, Severity::major});
}

/// The column's released constraint knows only two classes, so a critical failure is a major one with a flag.
Value stored_severity(std::optional<Severity> severity) {
    return name_or_null(severity == Severity::critical ? Severity::major : severity);
}

Value critical_flag(std::optional<Severity> severity) {
    return severity == Severity::critical ? Value(true) : Value();
}

Value stored_sentences(const std::vector<Text>& sentences) {
    Value value = stored(specs::english(sentences));
    value.words = sentences;
    return value;
}

std::vector<Text> sentences_in(const Query& row, std::string_view column) {
    std::vector<Text> sentences;
    for (const json& english : list_in(row, column)) {
        sentences.push_back(row.coded(column, sentences.size(), english.get<std::string>()));
    }
    return sentences;
}

/// Each reason has two sentences: its text, and then its rule.
Value stored_reasons(const std::vector<specs::Reason>& reasons) {
    Value value = stored(reasons);
    for (const specs::Reason& reason : reasons) {
        value.words.insert(value.words.end(), {reason.text, reason.rule});
    }
    return value;
}

std::vector<specs::Reason> reasons_in(const Query& row) {
    auto reasons = list_in(row, "reasons").get<std::vector<specs::Reason>>();
    std::size_t index = 0;
    for (specs::Reason& reason : reasons) {
        reason.text = row.coded("reasons", index++, reason.text.english());
        reason.rule = row.coded("reasons", index++, reason.rule.english());
    }
    return reasons;
}

/// A plain OK, which nearly every answer is, is kept as the check's name alone.
Value stored_answers(const std::vector<specs::OperatorAnswer>& answers) {
    json list = json::array();
    for (const specs::OperatorAnswer& answer : answers) {
        list.push_back(answer == specs::OperatorAnswer{answer.check} ? json(answer.check) : json(answer));
    }
    return stored(list);
}

/// Most units of a lot have the very same answers, and reading them is half the cost of a row.
std::vector<specs::OperatorAnswer> answers_in(const Query& row) {
    thread_local std::pair<std::string, std::vector<specs::OperatorAnswer>> last;
    if (std::string text = row.text("answers"); text != last.first) {
        std::vector<specs::OperatorAnswer> answers;
        for (const json& item : list_in(row, "answers")) {
            answers.push_back(item.is_string() ? specs::OperatorAnswer{item.get<std::string>()}
                                               : item.get<specs::OperatorAnswer>());
        }
        last = {std::move(text), std::move(answers)};
    }
    return last.second;
}

/// In full, where the JSON of commands is rounded; and a meter that gave no number is recorded too, as null.
Value stored_measurements(const std::vector<specs::Measurement>& measurements) {
    json list = json::array();
    for (const specs::Measurement& measurement : measurements) {
        list.push_back({{"quantity", name_of(measurement.quantity)},
                        {"value", measurement.value},
                        {"uncertainty", measurement.uncertainty}});
    }
    return stored(list);
}

std::vector<specs::Measurement> measurements_in(const Query& row) {
    const auto number = [](const json& item) {
        return item.is_number() ? item.get<double>() : std::numeric_limits<double>::quiet_NaN();
    };
    std::vector<specs::Measurement> measurements;
    for (const json& item : list_in(row, "measurements")) {
        measurements.push_back({specs::quantity_named(item.at("quantity").get<std::string>()).value(),
                                number(item.at("value")), number(item.at("uncertainty"))});
    }
    return measurements;
}

/// To a tenth of a micrometre, which is a third of the digits.
Value stored_path(const std::vector<specs::PointMm>& path) {
    const auto rounded = [](double mm) { return std::round(mm * 1e4) / 1e4; };
    json list = json::array();
    for (const specs::PointMm& point : path) {
        list.push_back({rounded(point.x), rounded(point.y)});
    }
    return stored(list);
}

}  // namespace

Row row_of(const Result& result) {
    return {{"id", result.id},
            {"part", result.part},
            {"revision", result.revision},
            {"serial", result.serial},
            {"lot", null_if_empty(result.lot)},
            {"operator", result.operator_name},
            {"station", result.station},
            {"program_version", result.program_version},
            {"recorded_at", result.time},
            {"simulated", result.simulated},
            {"aborted", result.aborted},
            {"purpose", name_of(result.purpose)},
            {"condition", null_if_empty(result.condition)},
            {"source", name_of(result.source)},
            {"wiped", result.wiped},
            {"only_dirt_went", result.only_dirt_went},
            {"known_samples_at", result.known_samples_passed},
            {"verdict", name_of(result.verdict)},
            {"severity", stored_severity(result.severity)},
            {"critical", critical_flag(result.severity)},
            {"frames", null_if_empty(result.frames_id)},
            {"retest_reason", null_if_empty(result.retest_reason)},
            {"calibrated_at", result.calibrated},
            {"mm_per_pixel", result.mm_per_pixel},
            {"duration_ms", result.duration.count()},
            {"finding_count", result.findings.size()},
            {"evidence_count", result.evidence.size()},
            {"reasons", stored_reasons(result.reasons)},
            {"answers", stored_answers(result.answers)},
            {"measurements", stored_measurements(result.measurements)},
            {"not_checked", stored_sentences(result.not_checked)}};
}

ResultSummary read_summary(const Query& row) {
    return {.part = row.text("part"),
            .revision = row.text("revision"),
            .serial = row.text("serial"),
            .lot = row.text("lot"),
            .operator_name = row.text("operator"),
            .simulated = row.flag("simulated"),
            .aborted = row.flag("aborted"),
            .purpose = row.named("purpose", all_purposes()),
            .condition = row.text("condition"),
            .source = named_or_none<ResultSource>(
                          row, "source",
                          {ResultSource::camera, ResultSource::fixture, ResultSource::files, ResultSource::eye})
                          .value_or(ResultSource::camera),
            .wiped = row.flag("wiped"),
            .only_dirt_went = row.flag("only_dirt_went"),
            .verdict = row.named<Verdict>("verdict", {Verdict::pass, Verdict::fail, Verdict::review, Verdict::error}),
            .severity = severity_in(row),
            .reasons = reasons_in(row),
            .answers = answers_in(row),
            .retest_reason = row.words("retest_reason"),
            .id = row.text("id"),
            .lot_name = row.text("lot_name"),
            .station = row.text("station"),
            .program_version = row.text("program_version"),
            .time = row.time("recorded_at"),
            .received = row.flag("received")};
}

void read_details(const Query& row, Result& result) {
    result.measurements = measurements_in(row);
    result.not_checked = sentences_in(row, "not_checked");
    result.calibrated = row.time_if_any("calibrated_at");
    result.known_samples_passed = row.time_if_any("known_samples_at");
    result.frames_id = row.text("frames");
    result.mm_per_pixel = row.real("mm_per_pixel");
    result.duration = std::chrono::milliseconds(row.integer("duration_ms"));
}

Row row_of(const std::string& result_id, std::size_t position, const GradedFinding& graded) {
    const specs::Finding& finding = graded.finding;
    return {{"result", result_id},
            {"position", position},
            {"kind", name_of(finding.kind)},
            {"x_mm", finding.x_mm},
            {"y_mm", finding.y_mm},
            {"length_mm", finding.length_mm},
            {"width_mm", finding.width_mm},
            {"length_uncertainty_mm", finding.length_uncertainty_mm},
            {"width_uncertainty_mm", finding.width_uncertainty_mm},
            {"other_kind", name_or_null(finding.other_kind)},
            {"note", null_if_empty(finding.note)},
            {"dot_columns", stored(finding.columns)},
            {"dot_rows", stored(finding.rows)},
            {"path", stored_path(finding.path)},
            {"zone", name_or_null(finding.zone)},
            {"x_px", finding.pixel ? Value(finding.pixel->x) : Value()},
            {"y_px", finding.pixel ? Value(finding.pixel->y) : Value()},
            {"layer", name_of(finding.layer)},
            {"sighting", name_of(finding.sighting)},
            {"standing", name_of(graded.grade.standing)},
            {"table_name", null_if_empty(graded.grade.table)},
            {"table_row", graded.grade.row},
            {"rule", null_if_empty(graded.grade.rule)}};
}

GradedFinding read_finding(const Query& row) {
    const std::vector<specs::DefectKind> kinds = specs::all_defect_kinds();
    specs::Finding finding{
        .kind = row.named("kind", kinds),
        .x_mm = row.real("x_mm"),
        .y_mm = row.real("y_mm"),
        .length_mm = row.real("length_mm"),
        .width_mm = row.real("width_mm"),
        .length_uncertainty_mm = row.real("length_uncertainty_mm"),
        .width_uncertainty_mm = row.real("width_uncertainty_mm"),
        .columns = list_in(row, "dot_columns").get<std::vector<int>>(),
        .rows = list_in(row, "dot_rows").get<std::vector<int>>(),
        .other_kind = named_or_none(row, "other_kind", kinds),
        .note = row.words("note"),
        .zone = named_or_none(row, "zone", specs::all_zones()),
        .layer = named_or_none(row, "layer", specs::all_layers()).value_or(specs::Layer::unknown),
        .sighting = named_or_none(row, "sighting", specs::all_sightings()).value_or(specs::Sighting::first)};
    if (!row.is_null("x_px")) {
        finding.pixel = {row.real("x_px"), row.real("y_px")};
    }
    for (const json& point : list_in(row, "path")) {
        finding.path.push_back({point.at(0).get<double>(), point.at(1).get<double>()});
    }
    const auto standing = row.named<Standing>(
        "standing", {Standing::disregarded, Standing::counted, Standing::doubtful, Standing::rejected});
    return {std::move(finding), {standing, row.text("table_name"), row.count("table_row"), row.words("rule")}};
}

Row row_of(const std::string& result_id, std::size_t position, const Evidence& evidence) {
    return {{"result", result_id},
            {"position", position},
            {"role", name_of(evidence.role)},
            {"name", evidence.name},
            {"finding", evidence.finding},
            {"media_type", evidence.media_type},
            {"mm_per_pixel", evidence.mm_per_pixel},
            {"placement", null_if_empty(evidence.placement)},
            {"bytes", evidence.bytes}};
}

Evidence read_evidence(const Query& row) {
    return {.role = row.named<EvidenceRole>(
                "role", {EvidenceRole::overview, EvidenceRole::crop, EvidenceRole::frame, EvidenceRole::wipe}),
            .name = row.text("name"),
            .finding = finding_in(row),
            .media_type = row.text("media_type"),
            .mm_per_pixel = row.real("mm_per_pixel"),
            .placement = row.text("placement"),
            .bytes = row.blob("bytes")};
}

Row row_of(const std::string& result_id, const Photograph& photograph) {
    return {{"id", new_id()},
            {"result", result_id},
            {"check_name", null_if_empty(photograph.check)},
            {"finding", photograph.finding},
            {"caption", photograph.caption},
            {"bytes", photograph.jpeg},
            {"recorded_at", now()}};
}

Photograph read_photograph(const Query& row) {
    return {row.text("check_name"), finding_in(row), row.words("caption"), row.blob("bytes")};
}

Row row_of(const std::string& result_id, const Amendment& amendment) {
    return {{"id", new_id()},
            {"result", result_id},
            {"kind", name_of(amendment.kind)},
            {"who", amendment.who},
            {"reason", amendment.reason},
            {"verdict", name_or_null(amendment.verdict)},
            {"severity", stored_severity(amendment.severity)},
            {"critical", critical_flag(amendment.severity)},
            {"serial", null_if_empty(amendment.serial)},
            {"answers", stored_answers(amendment.answers)},
            {"station", amendment.station},
            {"recorded_at", amendment.time}};
}

Amendment read_amendment(const Query& row) {
    using Kind = Amendment::Kind;
    return {.kind = row.named<Kind>("kind", {Kind::answers, Kind::review, Kind::retest_reason, Kind::overruled,
                                             Kind::lens_mark, Kind::voided, Kind::serial}),
            .who = row.text("who"),
            .reason = row.words("reason"),
            .answers = answers_in(row),
            .verdict = named_or_none<Verdict>(row, "verdict", {Verdict::pass, Verdict::fail}),
            .severity = severity_in(row),
            .station = row.text("station"),
            .time = row.time("recorded_at"),
            .serial = row.text("serial")};
}

}  // namespace db
