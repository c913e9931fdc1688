#include <fmt/core.h>

#include <algorithm>

#include "db/lots/cautions.hpp"
#include "reports/data/exports.hpp"
#include "reports/statistics.hpp"
#include "reports/wording.hpp"
#include "specs/format/outline.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

using specs::Severity;

Value class_of(std::optional<Severity> severity) {
    return severity ? Value(specs::name_of(*severity)) : Value();
}

Value share_of(int count, int out_of) {
    return out_of > 0 ? Value(100.0 * count / out_of) : Value();
}

std::string reasons_cell(const std::vector<specs::Reason>& reasons) {
    return reasons_text(reasons, " | ");
}

std::string column_for(specs::Quantity quantity) {
    const std::string_view unit = specs::unit_of(quantity);
    return specs::capitalised(specs::label_of(quantity)) + (unit.empty() ? "" : fmt::format(" ({})", unit));
}

Sheet summary_sheet(std::vector<std::vector<Value>> rows) {
    return {"Summary", {"Item", "Value"}, std::move(rows)};
}

Sheet findings_sheet() {
    return {"Findings",
            {"Serial", "Result id", "Finding", "Kind", "x (mm)", "y (mm)", "d (mm)", "Length (mm)",
             "Length uncertainty (mm)", "Width (mm)", "Width uncertainty (mm)", "Dots", "Standing", "Rule", "Note"},
            {}};
}

void add_finding(Sheet& sheet, const db::Result& result, std::size_t index) {
    const specs::Finding& finding = result.findings[index].finding;
    const specs::Grade& grade = result.findings[index].grade;
    const auto place = [&](double mm) { return has_place(finding) ? Value(mm) : Value(); };
    const auto size = [&](double mm) { return finding.length_mm > 0 ? Value(mm) : Value(); };
    const bool of_dots = !finding.columns.empty() || !finding.rows.empty();
    const std::string zone = finding.zone ? place_text(finding) : "";
    sheet.rows.push_back({result.serial, result.id, index + 1, specs::label_of(finding.kind), place(finding.x_mm),
                          place(finding.y_mm), size(finding.size_mm()), size(finding.length_mm),
                          size(finding.length_uncertainty_mm), size(finding.width_mm),
                          size(finding.width_uncertainty_mm), of_dots ? place_text(finding) : "",
                          specs::name_of(grade.standing), grade.rule, joined({zone, remark_text(finding)}, "; ")});
}

void add_findings(Sheet& sheet, const db::Result& result) {
    for (std::size_t i = 0; i < result.findings.size(); ++i) {
        add_finding(sheet, result, i);
    }
}

Sheet events_sheet() {
    return {"Tests and decisions",
            {"Serial", "Time (UTC)", "Event", "By", "Station", "Reason", "Reason for the retest", "Result id"},
            {}};
}

void add_events(Sheet& sheet, const std::vector<db::ResultSummary>& tests) {
    for (const db::ResultSummary& test : tests) {
        sheet.rows.push_back({test.serial, test.time, test_text(test), test.operator_name, test.station,
                              reasons_cell(test.reasons), retest_text(test), test.id});
        for (const db::Amendment& amendment : test.amendments) {
            sheet.rows.push_back({test.serial, amendment.time, amendment_text(amendment), amendment.who,
                                  amendment.station, amendment.reason, "", test.id});
        }
    }
}

Sheet answers_sheet() {
    return {"Operator checks", {"Serial", "Check", "Answer"}, {}};
}

void add_answers(Sheet& sheet, const std::string& serial, const std::vector<specs::OperatorAnswer>& answers) {
    for (const specs::OperatorAnswer& answer : answers) {
        sheet.rows.push_back({serial, answer.check, answer_text(answer)});
    }
}

Sheet assumptions_sheet(const specs::Part& part) {
    Sheet sheet{"Assumed", {"Value that no engineer has confirmed"}, {}};
    for (const std::string& line : specs::assumptions(part)) {
        sheet.rows.push_back({line});
    }
    return sheet;
}

/// Every quantity has its column, measured or not, so that the files of different lots line up.
Sheet units_sheet() {
    Sheet sheet{"Units",
                {"Lot", "Supplier", "Part", "Position", "Serial", "State", "Class", "Reasons", "Counted findings",
                 "Tests", "First pass", "Overridden", "Not checked", "Tested (UTC)", "Operator", "Station",
                 "Calibrated (UTC)", "Result id"},
                {}};
    for (const specs::Quantity quantity : specs::all_quantities()) {
        sheet.columns.push_back(column_for(quantity));
    }
    sheet.added_columns = {"Source", "Failure taken back", "Failed before in lot", "Standard"};
    return sheet;
}

void add_unit(Sheet& sheet, const db::Lot& lot, const db::Unit& unit, const db::Result& result) {
    const db::Outcome& outcome = unit.outcome;
    std::vector<Value>& row = sheet.rows.emplace_back(std::vector<Value>{
        lot.name, lot.supplier, lot.part, unit.position > 0 ? Value(unit.position) : Value(), unit.serial,
        db::label_of(outcome.state), class_of(outcome.severity), reasons_cell(outcome.reasons),
        std::ranges::count_if(result.findings, [](const db::GradedFinding& one) { return one.grade.counts(); }),
        unit.results.size(), outcome.first_pass, outcome.overruled,
        joined(still_not_checked(result, outcome.answers), "; "), result.time, result.operator_name, result.station,
        result.calibrated, result.id});
    for (const specs::Quantity quantity : specs::all_quantities()) {
        const auto found = std::ranges::find(result.measurements, quantity, &specs::Measurement::quantity);
        row.push_back(found == result.measurements.end() ? Value() : Value(found->value));
    }
    row.insert(row.end(), {db::name_of(result.source), outcome.taken_back(), unit.failed_in, label_of(lot.standard)});
}

Sheet lot_summary(const LotDossier& dossier) {
    const db::LotStatus& status = dossier.status;
    const db::Lot& lot = status.lot;
    std::optional<db::Time> known_samples_passed;
    for (const db::Result& result : dossier.results) {
        known_samples_passed = std::max(known_samples_passed, result.known_samples_passed);
    }
    const auto closed = [&](auto field) { return lot.closure ? Value((*lot.closure).*field) : Value(); };
    const db::SortedQuantities* sorted = lot.closure && lot.closure->sorted ? &*lot.closure->sorted : nullptr;
    Sheet sheet = summary_sheet({
        {"Lot", lot.name},
        {"Supplier", lot.supplier},
        {"Part", lot.part},
        {"Spec revision", status.spec.revision.label()},
        {"Quantity", lot.quantity},
        {"Order number", lot.order_number},
        {"Date code", lot.date_code},
        {"First submission", dossier.first_submission ? dossier.first_submission->name : lot.first_submission},
        {"Inspection", inspection_text(lot)},
        {"Decision", decision_text(lot, status.tally.decision)},
        {"Why", db::describe(status)},
        {"Units tested", status.units_tested},
        {"First-pass yield (%)", share_of(status.first_pass_units, status.units_tested)},
        {"Opened (UTC)", lot.time},
        {"Opened by", lot.opened_by},
        {"Station", lot.station},
        {"Disposition", lot.closure ? db::label_of(lot.closure->disposition) : ""},
        {"Closed (UTC)", closed(&db::Closure::time)},
        {"Closed by", closed(&db::Closure::who)},
        {"Reason", closed(&db::Closure::reason)},
        {"Lot id", lot.id},
        {"Known samples last right (UTC)", known_samples_passed},
        {"Standard", label_of(lot.standard)},
        {"Critical defectives", status.tally.critical_defectives},
        {"Accepted after the sort", sorted != nullptr ? Value(sorted->accepted) : Value()},
        {"Returned after the sort", sorted != nullptr ? Value(sorted->returned) : Value()},
        {"Opened (local)", db::zoned_text(lot.time)},
        {"Closed (local)", lot.closure ? db::zoned_text(lot.closure->time) : ""},
    });
    for (const std::string& caution : db::cautions_of(status)) {
        sheet.rows.push_back({"Note", caution});
    }
    for (const db::LotChange& change : lot.changes) {
        sheet.rows.push_back({"Change", change_text(change)});
    }
    for (const std::string& line : deciding_assumptions(status)) {
        sheet.rows.push_back({"Assumed, and decided a verdict", line});
    }
    return sheet;
}

Sheet plan_sheet(const db::LotStatus& status) {
    Sheet sheet{"Plan",
                {"Class", "AQL", "Severity", "Code letter", "Sample size", "Ac", "Re", "Inspected", "Defectives",
                 "Decision", "Why this severity"},
                {}};
    for (const Severity severity : specs::sampled_severities) {
        const db::ClassSampling& sampling = status.lot.sampling(severity);
        const specs::Plan& plan = status.lot.plan.of(severity);
        const specs::ClassTally& tally = status.tally.of(severity);
        sheet.rows.push_back({specs::name_of(severity), sampling.aql, specs::name_of(sampling.strictness),
                              std::string(1, plan.letter), plan.n, plan.ac, plan.re, tally.inspected, tally.defectives,
                              specs::name_of(tally.decision), plan_reason(status.lot, severity)});
    }
    return sheet;
}

std::vector<Value> history_row(const db::Lot& lot) {
    std::vector<Value> row{lot.supplier,
                           lot.part,
                           lot.name,
                           lot.order_number,
                           lot.date_code,
                           lot.quantity,
                           lot.time,
                           !lot.first_submission.empty(),
                           lot.full_inspection ? "100 %" : specs::name_of(lot.major.strictness),
                           lot.full_inspection ? "100 %" : specs::name_of(lot.minor.strictness)};
    if (lot.closure) {
        const db::Closure& end = *lot.closure;
        row.insert(row.end(), {end.time, end.units_tested, share_of(end.first_pass_units, end.units_tested),
                               end.tally.major.inspected, end.tally.major.defectives, end.tally.minor.inspected,
                               end.tally.minor.defectives, decision_text(lot, end.tally.decision),
                               db::label_of(end.disposition), end.who, end.reason});
    }
    return row;
}

}  // namespace

Workbook workbook_of(const LotDossier& dossier) {
    const db::LotStatus& status = dossier.status;
    Sheet units = units_sheet();
    Sheet findings = findings_sheet();
    Sheet events = events_sheet();
    Sheet answers = answers_sheet();
    for (std::size_t i = 0; i < status.units.size(); ++i) {
        const db::Unit& unit = status.units[i];
        add_unit(units, status.lot, unit, dossier.results[i]);
        add_findings(findings, dossier.results[i]);
        add_events(events, unit.results);
        add_answers(answers, unit.serial, unit.outcome.answers);
    }
    Sheet causes{"Pareto", {"Check", "Units", "As major", "Cumulative (%)"}, {}};
    for (const ParetoBar& bar : pareto(status.units)) {
        causes.rows.push_back({bar.label, bar.units, bar.major_units, 100 * bar.cumulative_share});
    }
    return {"Lot " + status.lot.name,
            status.lot.simulated,
            {lot_summary(dossier), plan_sheet(status), std::move(units), std::move(findings), std::move(causes),
             std::move(events), std::move(answers), assumptions_sheet(status.spec.part)},
            2};
}

Workbook workbook_of(const UnitDossier& dossier) {
    const db::Result& result = dossier.result;
    const Sheet summary = summary_sheet({
        {"Serial", result.serial},
        {"Part", result.part},
        {"Spec revision", dossier.spec.revision.label()},
        {"Lot", result.lot_name},
        {"Station's verdict", verdict_text(result.verdict, result.severity)},
        {"Reasons", reasons_cell(result.reasons)},
        {"The unit", outcome_text(dossier.outcome)},
        {"This test counts", dossier.stands},
        {"Not checked", joined(still_not_checked(result, dossier.outcome.answers), "; ")},
        {"Tested (UTC)", result.time},
        {"Operator", result.operator_name},
        {"Station", result.station},
        {"Calibrated (UTC)", result.calibrated},
        {"Result id", result.id},
        {"By eye", result.source == db::ResultSource::eye},
        {"Known samples last right (UTC)", result.known_samples_passed},
        {"Source", db::name_of(result.source)},
    });
    Sheet findings = findings_sheet();
    add_findings(findings, result);
    Sheet measurements{"Measurements", {"Quantity", "Value", "Uncertainty", "Limit"}, {}};
    for (const specs::Measurement& measurement : result.measurements) {
        const specs::Limit* limit = dossier.spec.part.limit_for(measurement.quantity);
        measurements.rows.push_back({column_for(measurement.quantity), measurement.value, measurement.uncertainty,
                                     limit != nullptr ? specs::describe(*limit) : ""});
    }
    Sheet events = events_sheet();
    add_events(events, dossier.tests);
    Sheet answers = answers_sheet();
    add_answers(answers, result.serial, dossier.outcome.answers);
    return {"Unit " + result.serial,
            result.simulated,
            {summary, findings, measurements, events, answers, assumptions_sheet(dossier.spec.part)},
            1};
}

Workbook workbook_of(const FirstArticle& sheet) {
    const specs::Part& part = sheet.spec.part;
    const Sheet summary = summary_sheet({{"Part", part.number},
                                         {"Spec revision", sheet.spec.revision.label()},
                                         {"Customer", sheet.request.customer},
                                         {"Samples", sheet.samples.size()},
                                         {"Conclusion", describe(sheet)},
                                         {"Remarks", sheet.request.remarks}});
    Sheet items{"Items", {"Part", "Item", "Result", "Basis"}, {}};
    for (const SheetLine& line : sheet.lines) {
        items.rows.push_back({part.number, label_of(line.item), label_of(line.mark), joined(line.basis, " ")});
    }
    Sheet readings{"Readings", {"Quantity", "Serial", "Value", "Limit", "Result", "Typed in"}, {}};
    for (const SheetReading& reading : sheet.readings) {
        const specs::Limit* limit = part.limit_for(reading.quantity);
        for (std::size_t i = 0; i < sheet.samples.size(); ++i) {
            if (reading.values[i]) {
                readings.rows.push_back({column_for(reading.quantity), sheet.samples[i].serial,
                                         reading.values[i]->value, limit != nullptr ? specs::describe(*limit) : "",
                                         label_of(reading.marks[i]), reading.typed});
            }
        }
    }
    return {"Approval of " + part.number, sheet.simulated, {summary, items, readings, assumptions_sheet(part)}, 1};
}

Workbook workbook_of(const Reliability& report) {
    Sheet units{"Units",
                {"Part", "Stress", "Serial", "Verdict", "Reasons", "New findings", "Tested before (UTC)",
                 "Tested after (UTC)", "Logic current before (mA)", "Logic current after (mA)",
                 "Backlight current before (mA)", "Backlight current after (mA)"},
                {}};
    Sheet findings = findings_sheet();
    findings.name = "New findings";
    for (const UnitComparison& unit : report.units) {
        std::vector<Value>& row = units.rows.emplace_back(std::vector<Value>{
            report.spec.part.number, unit.test, unit.serial, specs::name_of(unit.verdict), joined(unit.reasons, " "),
            unit.new_findings.size(), unit.before ? Value(unit.before->time) : Value(),
            unit.after ? Value(unit.after->time) : Value()});
        for (const specs::Quantity quantity : {specs::Quantity::logic_current, specs::Quantity::backlight_current}) {
            const auto change = std::ranges::find(unit.currents, quantity, &CurrentChange::quantity);
            const bool found = change != unit.currents.end();
            row.insert(row.end(), {found ? Value(change->before) : Value(), found ? Value(change->after) : Value()});
        }
        for (const std::size_t index : unit.new_findings) {
            add_finding(findings, *unit.after, index);
        }
    }
    return {"Reliability of " + report.spec.part.number, report.simulated, {units, findings}};
}

Workbook workbook_of(const Agreement& study) {
    Sheet rates{"Rates", {"Figure", "Count", "Out of", "Value", "95 % interval from", "95 % interval to"}, {}};
    const auto add_figure = [&](const char* name, const std::optional<Rate>& rate, const std::optional<Estimate>& is,
                                double scale) {
        rates.rows.push_back({name, rate ? Value(rate->count) : Value(), rate ? Value(rate->out_of) : Value()});
        for (const auto field : {&Estimate::value, &Estimate::low, &Estimate::high}) {
            rates.rows.back().push_back(is ? Value(scale * (*is).*field) : Value());
        }
    };
    for (const auto& [name, rate] : {std::pair{"Miss rate (%)", study.misses()},
                                     {"False-alarm rate (%)", study.false_alarms()},
                                     {"Review rate (%)", study.reviews()},
                                     {"Agreement (%)", study.agreements()}}) {
        add_figure(name, rate, rate.estimate(), 100);
    }
    add_figure("Kappa", std::nullopt, study.kappa(), 1);
    Sheet table{"Table", {"By eye", "Station: pass", "Station: review", "Station: fail"}, {}};
    for (const specs::Verdict by_eye : {specs::Verdict::pass, specs::Verdict::review, specs::Verdict::fail}) {
        table.rows.push_back({specs::name_of(by_eye), study.count(by_eye, specs::Verdict::pass),
                              study.count(by_eye, specs::Verdict::review), study.count(by_eye, specs::Verdict::fail)});
    }
    Sheet units{"Units",
                {"Part", "Study", "Serial", "By eye", "Station", "Disagreement", "Reasons by eye", "Station's reasons",
                 "Inspector", "Result id by eye", "Station's result id"},
                {}};
    Sheet findings = findings_sheet();
    for (const ComparedUnit& unit : study.units) {
        units.rows.push_back({study.spec.part.number, study.name, unit.eye.serial, specs::name_of(unit.by_eye),
                              specs::name_of(unit.station.verdict), disagreement_text(unit),
                              reasons_cell(unit.eye.reasons), reasons_cell(unit.station.reasons),
                              unit.eye.operator_name, unit.eye.id, unit.station.id});
        add_findings(findings, unit.eye);
        add_findings(findings, unit.station);
    }
    return {"Agreement study " + study.name, study.simulated, {rates, table, units, findings}, 2};
}

Workbook workbook_of(const SupplyHistory& history) {
    Sheet lots{"Lots",
               {"Supplier",
                "Part",
                "Lot",
                "Order number",
                "Date code",
                "Quantity",
                "Opened (UTC)",
                "Resubmitted",
                "Severity for majors",
                "Severity for minors",
                "Closed (UTC)",
                "Units tested",
                "First-pass yield (%)",
                "Inspected for majors",
                "Majors",
                "Inspected for minors",
                "Minors",
                "Decision",
                "Disposition",
                "Closed by",
                "Reason"},
               {}};
    lots.added_columns = {"Standard", "Criticals"};
    Sheet control{"Control chart",
                  {"Supplier", "Part", "Class", "Lot", "Inspected", "Defectives", "Rate (%)", "Mean (%)",
                   "Lower limit (%)", "Upper limit (%)", "Outside the limits"},
                  {}};
    Sheet switching{"Switching", {"Supplier", "Part", "Class", "Next lot", "Why", "Outlook"}, {}};
    for (const SourceHistory& of : history.sources) {
        for (const db::Lot& lot : of.lots) {
            std::vector<Value>& row = lots.rows.emplace_back(history_row(lot));
            row.resize(lots.columns.size());
            row.insert(row.end(),
                       {label_of(lot.standard), lot.closure ? Value(lot.closure->tally.critical_defectives) : Value()});
        }
        for (const Severity severity : specs::sampled_severities) {
            const PChart chart = p_chart(defect_rate(of.lots, severity));
            for (const ControlPoint& point : chart.points) {
                control.rows.push_back({of.source.supplier, of.source.part, specs::name_of(severity), point.label,
                                        point.out_of, point.count, 100 * point.share(), 100 * chart.centre,
                                        100 * point.lower_limit, 100 * point.upper_limit, point.out_of_control()});
            }
            const specs::SwitchingState& state = of.switching.state(severity);
            switching.rows.push_back({of.source.supplier, of.source.part, specs::name_of(severity), state_text(state),
                                      state.reason, state.outlook});
        }
    }
    return {"History", history.simulated, {lots, control, switching}};
}

}  // namespace reports
