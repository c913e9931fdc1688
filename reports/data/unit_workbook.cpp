#include "reports/data/exports.hpp"
#include "reports/data/sheets.hpp"
#include "reports/wording.hpp"

namespace reports {

Workbook workbook_of(const UnitDossier& dossier) {
    const db::Result& result = dossier.result;
    const Sheet summary = summary_sheet({
        {tr("Serial"), result.serial},
        {tr("Part"), result.part},
        {tr("Spec revision"), dossier.spec.revision.label()},
        {tr("Lot"), result.lot_name},
        {tr("Station's verdict"), verdict_text(result.verdict, result.severity)},
        {tr("Reasons"), reasons_cell(result.reasons)},
        {tr("The unit"), outcome_text(dossier.outcome)},
        {tr("This test counts"), dossier.stands},
        {tr("Not checked"), clauses(still_not_checked(result, dossier.outcome.answers))},
        {tr("Tested (UTC)"), result.time},
        {tr("Operator"), result.operator_name},
        {tr("Station"), result.station},
        {tr("Calibrated (UTC)"), result.calibrated},
        {tr("Result id"), result.id},
        {tr("By eye"), result.source == db::ResultSource::eye},
        {tr("Known samples last right (UTC)"), result.known_samples_passed},
        {tr("Source"), label_of(result.source)},
    });
    Sheet findings = findings_sheet();
    add_finding_rows(findings, result);
    Sheet measurements{
        tr("Measurements"), {tr_in("measured", "Quantity"), tr("Value"), tr("Uncertainty"), tr("Limit")}, {}};
    for (const specs::Measurement& measurement : result.measurements) {
        const specs::Limit* limit = dossier.spec.part.limit_for(measurement.quantity);
        measurements.rows.push_back({column_for(measurement.quantity), measurement.value, measurement.uncertainty,
                                     limit != nullptr ? specs::describe(*limit) : Text()});
    }
    Sheet events = events_sheet();
    add_event_rows(events, dossier.tests);
    Sheet answers = answers_sheet();
    add_answer_rows(answers, dossier.spec.part, result.serial, dossier.outcome.answers);
    return {tr("Unit {}", result.serial),
            result.simulated,
            {summary, findings, measurements, events, answers, assumptions_sheet(dossier.spec.part)},
            1};
}

}  // namespace reports
