#include "db/json.hpp"

#include <nlohmann/json.hpp>

#include "db/lots/cautions.hpp"
#include "specs/json.hpp"

namespace db {
namespace {

using Json = nlohmann::json;
using specs::Severity;

Json text_or_null(const Text& text) {
    return text.empty() ? Json() : Json(text.english());
}

template <typename Enum>
Json json_name_of(const std::optional<Enum>& maybe) {
    return maybe ? Json(name_of(*maybe)) : Json();
}

Json class_json(const Lot& lot, Severity severity) {
    const ClassSampling& sampling = lot.sampling(severity);
    Json json = lot.plan.of(severity);
    json["aql"] = sampling.aql;
    json["severity"] = name_of(sampling.strictness);
    json["why"] = sampling.why;
    return json;
}

void add_tally(Json& json, const specs::LotTally& tally) {
    json["decision"] = name_of(tally.decision);
    json["remaining"] = tally.remaining;
    json["critical_defectives"] = tally.critical_defectives;
    for (const Severity severity : specs::sampled_severities) {
        Json& of_class = json[std::string(name_of(severity))];
        of_class["inspected"] = tally.of(severity).inspected;
        of_class["defectives"] = tally.of(severity).defectives;
        of_class["decision"] = name_of(tally.of(severity).decision);
    }
}

}  // namespace

void to_json(Json& json, const Amendment& amendment) {
    json = {{"kind", name_of(amendment.kind)},
            {"who", amendment.who},
            {"reason", amendment.reason},
            {"answers", amendment.answers},
            {"verdict", json_name_of(amendment.verdict)},
            {"severity", json_name_of(amendment.severity)},
            {"serial", text_or_null(amendment.serial)},
            {"station", amendment.station},
            {"time", iso_text(amendment.time)}};
}

void to_json(Json& json, const ResultSummary& result) {
    json = {{"id", result.id},
            {"part", result.part},
            {"revision", result.revision},
            {"serial", result.serial},
            {"lot", text_or_null(result.lot_name)},
            {"lot_id", text_or_null(result.lot)},
            {"operator", result.operator_name},
            {"station", result.station},
            {"program_version", result.program_version},
            {"time", iso_text(result.time)},
            {"simulated", result.simulated},
            {"aborted", result.aborted},
            {"purpose", name_of(result.purpose)},
            {"condition", text_or_null(result.condition)},
            {"source", name_of(result.source)},
            {"void", result.is_void()},
            {"wiped", result.wiped},
            {"only_dirt_went", result.only_dirt_went},
            {"verdict", name_of(result.verdict)},
            {"severity", json_name_of(result.severity)},
            {"reasons", result.reasons},
            {"answers", result.answers},
            {"retest_reason", text_or_null(result.retest_reason)},
            {"amendments", result.amendments}};
}

void to_json(Json& json, const Result& result) {
    to_json(json, static_cast<const ResultSummary&>(result));
    json["findings"] = Json::array();
    for (const GradedFinding& graded : result.findings) {
        Json finding = graded.finding;
        finding.update(Json(graded.grade));
        json["findings"].push_back(std::move(finding));
    }
    json["measurements"] = result.measurements;
    json["not_checked"] = result.not_checked;
    json["calibrated"] = result.calibrated ? Json(iso_text(*result.calibrated)) : Json();
    json["known_samples_passed"] = result.known_samples_passed ? Json(iso_text(*result.known_samples_passed)) : Json();
    json["mm_per_pixel"] = result.mm_per_pixel;
    json["duration_ms"] = result.duration.count();
    json["evidence"] = Json::array();
    for (const Evidence& evidence : result.evidence) {
        json["evidence"].push_back({{"role", name_of(evidence.role)},
                                    {"name", evidence.name},
                                    {"finding", evidence.finding ? Json(*evidence.finding) : Json()},
                                    {"media_type", evidence.media_type},
                                    {"mm_per_pixel", evidence.mm_per_pixel},
                                    {"bytes", evidence.bytes.size()}});
    }
    json["photographs"] = Json::array();
    for (const Photograph& photograph : result.photographs) {
        json["photographs"].push_back({{"check", text_or_null(photograph.check)},
                                       {"finding", photograph.finding ? Json(*photograph.finding) : Json()},
                                       {"caption", photograph.caption},
                                       {"bytes", photograph.jpeg.size()}});
    }
}

void to_json(Json& json, const PartCounts& counts) {
    json = {{"part", counts.part},     {"simulated", counts.simulated}, {"pass", counts.pass},    {"fail", counts.fail},
            {"review", counts.review}, {"error", counts.error},         {"total", counts.total()}};
}

void to_json(Json& json, const SpecRevision& revision) {
    json = {{"id", revision.id},
            {"part", revision.part},
            {"number", revision.number},
            {"parents", revision.parents},
            {"author", revision.author},
            {"reason", revision.reason},
            {"station", revision.station},
            {"shipped", revision.shipped()},
            {"time", revision.shipped() ? Json() : Json(iso_text(revision.time))}};
}

void to_json(Json& json, const Lot& lot) {
    json = {{"lot", lot.name},
            {"id", lot.id},
            {"supplier", lot.supplier},
            {"part", lot.part},
            {"revision", lot.revision},
            {"quantity", lot.quantity},
            {"order_number", lot.order_number},
            {"date_code", lot.date_code},
            {"packing", nullptr},
            {"first_submission", text_or_null(lot.first_submission)},
            {"simulated", lot.simulated},
            {"full_inspection", lot.full_inspection},
            {"by_eye", lot.by_eye},
            {"standard", name_of(lot.standard)},
            {"level", name_of(lot.level)},
            {"sample_size", lot.plan.units_to_draw()},
            {"major", class_json(lot, Severity::major)},
            {"minor", class_json(lot, Severity::minor)},
            {"opened_by", lot.opened_by},
            {"station", lot.station},
            {"opened", iso_text(lot.time)},
            {"remote", lot.remote},
            {"open", !lot.closure},
            {"in_conflict", !lot.rivals.empty()},
            {"changes", Json::array()},
            {"closure", nullptr}};
    for (const LotChange& change : lot.changes) {
        json["changes"].push_back({{"kind", name_of(change.kind)},
                                   {"change", change.what},
                                   {"who", change.who},
                                   {"reason", change.reason},
                                   {"station", change.station},
                                   {"time", iso_text(change.time)}});
    }
    if (lot.packing) {
        json["packing"] = {{"units_per_box", lot.packing->units_per_box},
                           {"boxes_per_carton", lot.packing->boxes_per_carton}};
    }
    if (const std::optional<Closure>& closure = lot.closure) {
        add_tally(json, closure->tally);
        json["units_tested"] = closure->units_tested;
        json["first_pass_units"] = closure->first_pass_units;
        json["closure"] = {{"disposition", name_of(closure->disposition)},
                           {"who", closure->who},
                           {"reason", closure->reason},
                           {"referral", text_or_null(closure->referral)},
                           {"accepted_quantity", closure->sorted ? Json(closure->sorted->accepted) : Json()},
                           {"returned_quantity", closure->sorted ? Json(closure->sorted->returned) : Json()},
                           {"station", closure->station},
                           {"time", iso_text(closure->time)}};
    }
}

void to_json(Json& json, const Outcome& outcome) {
    json = {{"state", name_of(outcome.state)},      {"severity", json_name_of(outcome.severity)},
            {"settled", outcome.settled()},         {"reasons", outcome.reasons},
            {"answers", outcome.answers},           {"unanswered", outcome.unanswered},
            {"needs_review", outcome.needs_review}, {"needs_retest_reason", outcome.needs_retest_reason},
            {"overridden", outcome.overruled},      {"first_pass", outcome.first_pass},
            {"taken_back", outcome.taken_back()}};
}

void to_json(Json& json, const Unit& unit) {
    json = unit.outcome;
    json["serial"] = unit.serial;
    if (unit.position > 0) {
        json["position"] = unit.position;
    }
    json["failed_in"] = text_or_null(unit.failed_in);
    json["standing_result"] = unit.standing().id;
    json["results"] = unit.results;
}

void to_json(Json& json, const LotStatus& status) {
    json = status.lot;
    add_tally(json, status.tally);
    json["summary"] = describe(status);
    json["units_tested"] = status.units_tested;
    json["first_pass_units"] = status.first_pass_units;
    json["units_owing"] = status.units_owing;
    json["units_to_test"] = status.units_to_test;
    json["units"] = status.units;
    json["needs_engineer"] = status.is_referred();
    json["cautions"] = cautions_of(status);
}

void to_json(Json& json, const History& history) {
    json = {{"major", history.major},
            {"minor", history.minor},
            {"lots", history.lots},
            {"acts", Json::array()},
            {"standard", name_of(history.standard)},
            {"decided_open_lots", history.decided_open_lots}};
    for (const SwitchingAct& act : history.acts) {
        json["acts"].push_back({{"act", name_of(act.kind)},
                                {"class", name_of(act.severity)},
                                {"who", act.who},
                                {"reason", act.reason},
                                {"station", act.station},
                                {"time", iso_text(act.time)}});
    }
}

}  // namespace db
