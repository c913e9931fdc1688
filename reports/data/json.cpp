#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "db/json.hpp"
#include "reports/data/exports.hpp"
#include "reports/statistics.hpp"
#include "specs/format/outline.hpp"
#include "specs/json.hpp"

namespace reports {
namespace {

using nlohmann::json;

/// Rises only when a field is removed or changes its meaning.
constexpr int format_version = 1;

std::string file_of(std::string_view kind, bool simulated, json body) {
    body["report"] = kind;
    body["format"] = format_version;
    body["simulated"] = simulated;
    body["written"] = db::iso_text(db::now());
    return body.dump(2, ' ', false, json::error_handler_t::replace) + "\n";
}

template <typename T>
json or_null(const std::optional<T>& value) {
    return value ? json(*value) : json();
}

json json_of(const PChart& chart) {
    json points = json::array();
    for (const ControlPoint& point : chart.points) {
        points.push_back({{"lot", point.label},
                          {"inspected", point.out_of},
                          {"defectives", point.count},
                          {"lower_limit", point.lower_limit},
                          {"upper_limit", point.upper_limit},
                          {"out_of_control", point.out_of_control()}});
    }
    return {{"centre", chart.centre}, {"points", points}};
}

json json_of(const std::optional<Estimate>& estimate) {
    return estimate ? json{{"value", estimate->value}, {"low", estimate->low}, {"high", estimate->high}} : json();
}

json json_of(const Rate& rate) {
    return {{"count", rate.count}, {"out_of", rate.out_of}, {"rate", json_of(rate.estimate())}};
}

}  // namespace

std::string json_of(const LotDossier& dossier) {
    json body = dossier.status;
    body["results"] = dossier.results;
    body["assumptions"] = specs::assumptions(dossier.status.spec.part);
    body["deciding_assumptions"] = deciding_assumptions(dossier.status);
    body["pareto"] = json::array();
    for (const ParetoBar& bar : pareto(dossier.status.units)) {
        body["pareto"].push_back({{"check", bar.label}, {"units", bar.units}, {"major_units", bar.major_units}});
    }
    return file_of("lot", dossier.status.lot.simulated, std::move(body));
}

std::string json_of(const UnitDossier& dossier) {
    return file_of("unit", dossier.result.simulated,
                   {{"result", dossier.result},
                    {"stands", dossier.stands},
                    {"outcome", dossier.outcome},
                    {"tests", dossier.tests},
                    {"lot", or_null(dossier.lot)},
                    {"revision", dossier.spec.revision},
                    {"assumptions", specs::assumptions(dossier.spec.part)}});
}

std::string json_of(const FirstArticle& sheet) {
    json items = json::array();
    for (const SheetLine& line : sheet.lines) {
        items.push_back({{"item", name_of(line.item)}, {"mark", name_of(line.mark)}, {"basis", line.basis}});
    }
    json readings = json::array();
    for (const SheetReading& reading : sheet.readings) {
        for (std::size_t i = 0; i < sheet.samples.size(); ++i) {
            if (reading.values[i]) {
                json& entry = readings.emplace_back(*reading.values[i]);
                entry["serial"] = sheet.samples[i].serial;
                entry["mark"] = name_of(reading.marks[i]);
                entry["typed"] = reading.typed;
            }
        }
    }
    return file_of("first_article", sheet.simulated,
                   {{"part", sheet.spec.part.number},
                    {"revision", sheet.spec.revision},
                    {"customer", sheet.request.customer},
                    {"remarks", sheet.request.remarks},
                    {"conclusion", name_of(sheet.conclusion)},
                    {"items", items},
                    {"readings", readings},
                    {"samples", sheet.samples},
                    {"assumptions", specs::assumptions(sheet.spec.part)}});
}

std::string json_of(const Reliability& report) {
    json units = json::array();
    for (const UnitComparison& unit : report.units) {
        json currents = json::array();
        for (const CurrentChange& change : unit.currents) {
            currents.push_back({{"quantity", specs::name_of(change.quantity)},
                                {"before", change.before},
                                {"after", change.after},
                                {"within", change.within}});
        }
        units.push_back({{"serial", unit.serial},
                         {"test", unit.test},
                         {"verdict", specs::name_of(unit.verdict)},
                         {"reasons", unit.reasons},
                         {"new_findings", unit.new_findings},
                         {"currents", currents},
                         {"before", or_null(unit.before)},
                         {"after", or_null(unit.after)}});
    }
    return file_of("reliability", report.simulated,
                   {{"part", report.spec.part.number},
                    {"revision", report.spec.revision},
                    {"verdict", specs::name_of(report.verdict)},
                    {"units", units}});
}

std::string json_of(const Agreement& study) {
    json table;
    for (const specs::Verdict by_eye : {specs::Verdict::pass, specs::Verdict::review, specs::Verdict::fail}) {
        for (const specs::Verdict by_station : {specs::Verdict::pass, specs::Verdict::review, specs::Verdict::fail}) {
            table[fmt::format("eye_{}", name_of(by_eye))][fmt::format("station_{}", name_of(by_station))] =
                study.count(by_eye, by_station);
        }
    }
    json units = json::array();
    for (const ComparedUnit& unit : study.units) {
        units.push_back({{"serial", unit.eye.serial},
                         {"by_eye", name_of(unit.by_eye)},
                         {"by_station", name_of(unit.station.verdict)},
                         {"eye", unit.eye},
                         {"station", unit.station}});
    }
    return file_of("agreement", study.simulated,
                   {{"part", study.spec.part.number},
                    {"revision", study.spec.revision},
                    {"study", study.name},
                    {"table", table},
                    {"misses", json_of(study.misses())},
                    {"false_alarms", json_of(study.false_alarms())},
                    {"reviews", json_of(study.reviews())},
                    {"agreements", json_of(study.agreements())},
                    {"kappa", json_of(study.kappa())},
                    {"waiting", study.waiting},
                    {"units", units}});
}

std::string json_of(const SupplyHistory& history) {
    json sources = json::array();
    for (const SourceHistory& of : history.sources) {
        const Proportion yield = total_of(first_pass_yield(of.lots));
        json source{{"supplier", of.source.supplier},
                    {"part", of.source.part},
                    {"standard", name_of(of.switching.standard)},
                    {"lots", of.lots},
                    {"first_pass_yield", yield.out_of > 0 ? json(yield.share()) : json()}};
        for (const specs::Severity severity : specs::sampled_severities) {
            json& of_class = source[std::string(specs::name_of(severity))] = of.switching.state(severity);
            of_class["p_chart"] = json_of(p_chart(defect_rate(of.lots, severity)));
        }
        sources.push_back(std::move(source));
    }
    return file_of("history", history.simulated, {{"sources", sources}});
}

}  // namespace reports
