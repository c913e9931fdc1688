#include <algorithm>

#include "db/lots/cautions.hpp"
#include "reports/data/exports.hpp"
#include "reports/data/sheets.hpp"
#include "reports/statistics.hpp"
#include "reports/wording.hpp"

namespace reports {
namespace {

Value class_of(std::optional<specs::Severity> severity) {
    return severity ? Value(label_of(*severity)) : Value();
}

/// Every quantity has its column, measured or not, so that the files of different lots line up.
Sheet units_sheet() {
    Sheet sheet{
        tr("Units"),
        {tr("Lot"), tr("Supplier"), tr("Part"), tr_in("sample", "Position"), tr("Serial"), tr("State"), tr("Class"),
         tr("Reasons"), tr("Counted findings"), tr_in("count", "Tests"), tr("First pass"), tr("Overridden"),
         tr("Not checked"), tr("Tested (UTC)"), tr("Operator"), tr("Station"), tr("Calibrated (UTC)"), tr("Result id")},
        {}};
    for (const specs::Quantity quantity : specs::all_quantities()) {
        sheet.columns.push_back(column_for(quantity));
    }
    sheet.added_columns = {tr("Source"), tr("Failure taken back"), tr("Failed before in lot"), tr("Standard")};
    return sheet;
}

void add_unit_row(Sheet& sheet, const db::Lot& lot, const db::Unit& unit, const db::Result& result) {
    const db::Outcome& outcome = unit.outcome;
    std::vector<Value>& row = sheet.rows.emplace_back(std::vector<Value>{
        lot.name, lot.supplier, lot.part, unit.position > 0 ? Value(unit.position) : Value(), unit.serial,
        db::label_of(outcome.state), class_of(outcome.severity), reasons_cell(outcome.reasons),
        std::ranges::count_if(result.findings, [](const db::GradedFinding& one) { return one.grade.counts(); }),
        unit.results.size(), outcome.first_pass, outcome.overruled, clauses(still_not_checked(result, outcome.answers)),
        result.time, result.operator_name, result.station, result.calibrated, result.id});
    for (const specs::Quantity quantity : specs::all_quantities()) {
        const auto found = std::ranges::find(result.measurements, quantity, &specs::Measurement::quantity);
        row.push_back(found == result.measurements.end() ? Value() : Value(found->value));
    }
    row.insert(row.end(), {label_of(result.source), outcome.taken_back(), unit.failed_in, label_of(lot.standard)});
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
        {tr("Lot"), lot.name},
        {tr("Supplier"), lot.supplier},
        {tr("Part"), lot.part},
        {tr("Spec revision"), status.spec.revision.label()},
        {tr("Quantity"), lot.quantity},
        {tr("Order number"), lot.order_number},
        {tr("Date code"), lot.date_code},
        {tr("First submission"), dossier.first_submission ? dossier.first_submission->name : lot.first_submission},
        {tr("Inspection"), inspection_text(lot)},
        {tr("Decision"), decision_text(lot, status.tally.decision)},
        {tr("Why"), db::describe(status)},
        {tr("Units tested"), status.units_tested},
        {tr("First-pass yield (%)"), share_of(status.first_pass_units, status.units_tested)},
        {tr("Opened (UTC)"), lot.time},
        {tr("Opened by"), lot.opened_by},
        {tr("Station"), lot.station},
        {tr("Disposition"), lot.closure ? db::label_of(lot.closure->disposition) : Text()},
        {tr("Closed (UTC)"), closed(&db::Closure::time)},
        {tr("Closed by"), closed(&db::Closure::who)},
        {tr("Reason"), closed(&db::Closure::reason)},
        {tr("Lot id"), lot.id},
        {tr("Known samples last right (UTC)"), known_samples_passed},
        {tr("Standard"), label_of(lot.standard)},
        {tr("Critical defectives"), status.tally.critical_defectives},
        {tr("Accepted after the sort"), sorted != nullptr ? Value(sorted->accepted) : Value()},
        {tr("Returned after the sort"), sorted != nullptr ? Value(sorted->returned) : Value()},
        {tr("Opened (local)"), db::zoned_text(lot.time)},
        {tr("Closed (local)"), lot.closure ? db::zoned_text(lot.closure->time) : Text()},
    });
    for (const Text& caution : db::cautions_of(status)) {
        sheet.rows.push_back({tr("Note"), caution});
    }
    for (const db::LotChange& change : lot.changes) {
        sheet.rows.push_back({tr_in("column", "Change"), change_text(change)});
    }
    for (const Text& line : deciding_assumptions(status)) {
        sheet.rows.push_back({tr("Assumed, and decided a verdict"), line});
    }
    return sheet;
}

Sheet plan_sheet(const db::LotStatus& status) {
    Sheet sheet{tr("Plan"),
                {tr("Class"), verbatim("AQL"), tr_in("sampling", "Severity"), tr("Code letter"), tr("Sample size"),
                 "Ac", "Re", tr("Inspected"), tr("Defectives"), tr("Decision"), tr("Why this severity")},
                {}};
    for (const specs::Severity severity : specs::sampled_severities) {
        const db::ClassSampling& sampling = status.lot.sampling(severity);
        const specs::Plan& plan = status.lot.plan.of(severity);
        const specs::ClassTally& tally = status.tally.of(severity);
        sheet.rows.push_back({label_of(severity), sampling.aql, label_of(sampling.strictness),
                              std::string(1, plan.letter), plan.n, plan.ac, plan.re, tally.inspected, tally.defectives,
                              label_of(tally.decision), plan_reason(status.lot, severity)});
    }
    return sheet;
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
        add_unit_row(units, status.lot, unit, dossier.results[i]);
        add_finding_rows(findings, dossier.results[i]);
        add_event_rows(events, unit.results);
        add_answer_rows(answers, status.spec.part, unit.serial, unit.outcome.answers);
    }
    Sheet causes{
        tr("Pareto"), {tr_in("column", "Check"), tr_in("count", "Units"), tr("As major"), tr("Cumulative (%)")}, {}};
    for (const ParetoBar& bar : pareto(status.units, &status.spec.part)) {
        causes.rows.push_back({bar.label, bar.units, bar.major_units, 100 * bar.cumulative_share});
    }
    return {tr("Lot {}", status.lot.name),
            status.lot.simulated,
            {lot_summary(dossier), plan_sheet(status), std::move(units), std::move(findings), std::move(causes),
             std::move(events), std::move(answers), assumptions_sheet(status.spec.part)},
            2};
}

}  // namespace reports
