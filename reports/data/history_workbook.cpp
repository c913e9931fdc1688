#include "reports/data/exports.hpp"
#include "reports/data/sheets.hpp"
#include "reports/statistics.hpp"
#include "reports/wording.hpp"

namespace reports {
namespace {

std::vector<Value> history_row(const db::Lot& lot) {
    std::vector<Value> row{lot.supplier,
                           lot.part,
                           lot.name,
                           lot.order_number,
                           lot.date_code,
                           lot.quantity,
                           lot.time,
                           !lot.first_submission.empty(),
                           lot.full_inspection ? verbatim("100 %") : label_of(lot.major.strictness),
                           lot.full_inspection ? verbatim("100 %") : label_of(lot.minor.strictness)};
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

Workbook workbook_of(const SupplyHistory& history) {
    Sheet lots{tr("Lots"),
               {tr("Supplier"),
                tr("Part"),
                tr("Lot"),
                tr("Order number"),
                tr("Date code"),
                tr("Quantity"),
                tr("Opened (UTC)"),
                tr("Resubmitted"),
                tr("Severity for majors"),
                tr("Severity for minors"),
                tr("Closed (UTC)"),
                tr("Units tested"),
                tr("First-pass yield (%)"),
                tr("Inspected for majors"),
                tr("Majors"),
                tr("Inspected for minors"),
                tr("Minors"),
                tr("Decision"),
                tr("Disposition"),
                tr("Closed by"),
                tr("Reason")},
               {}};
    lots.added_columns = {tr("Standard"), tr("Criticals")};
    Sheet control{
        tr("Control chart"),
        {tr("Supplier"), tr("Part"), tr("Class"), tr("Lot"), tr("Inspected"), tr("Defectives"), tr("Rate (%)"),
         tr("Mean (%)"), tr("Lower limit (%)"), tr("Upper limit (%)"), tr("Outside the limits")},
        {}};
    Sheet switching{
        tr("Switching"), {tr("Supplier"), tr("Part"), tr("Class"), tr("Next lot"), tr("Why"), tr("Outlook")}, {}};
    for (const SourceHistory& of : history.sources) {
        for (const db::Lot& lot : of.lots) {
            std::vector<Value>& row = lots.rows.emplace_back(history_row(lot));
            row.resize(lots.columns.size());
            row.insert(row.end(),
                       {label_of(lot.standard), lot.closure ? Value(lot.closure->tally.critical_defectives) : Value()});
        }
        for (const specs::Severity severity : specs::sampled_severities) {
            const PChart chart = p_chart(defect_rate(of.lots, severity));
            for (const ControlPoint& point : chart.points) {
                control.rows.push_back({of.source.supplier, of.source.part, label_of(severity), point.label,
                                        point.out_of, point.count, 100 * point.share(), 100 * chart.centre,
                                        100 * point.lower_limit, 100 * point.upper_limit, point.out_of_control()});
            }
            const specs::SwitchingState& state = of.switching.state(severity);
            switching.rows.push_back({of.source.supplier, of.source.part, label_of(severity), state_text(state),
                                      state.reason, state.outlook});
        }
    }
    return {tr("History"), history.simulated, {lots, control, switching}};
}

}  // namespace reports
