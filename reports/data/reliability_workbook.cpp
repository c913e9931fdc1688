#include <algorithm>

#include "reports/data/exports.hpp"
#include "reports/data/sheets.hpp"
#include "reports/wording.hpp"

namespace reports {

Workbook workbook_of(const Reliability& report) {
    Sheet units{
        tr("Units"),
        {tr("Part"), tr("Stress"), tr("Serial"), tr("Verdict"), tr("Reasons"), tr("New findings"),
         tr("Tested before (UTC)"), tr("Tested after (UTC)"), tr("Logic current before (mA)"),
         tr("Logic current after (mA)"), tr("Backlight current before (mA)"), tr("Backlight current after (mA)")},
        {}};
    Sheet findings = findings_sheet();
    findings.name = tr("New findings");
    for (const UnitComparison& unit : report.units) {
        std::vector<Value>& row = units.rows.emplace_back(std::vector<Value>{
            report.spec.part.number, report.spec.part.worded(unit.test), unit.serial, label_of(unit.verdict),
            specs::sentences(unit.reasons), unit.new_findings.size(), unit.before ? Value(unit.before->time) : Value(),
            unit.after ? Value(unit.after->time) : Value()});
        for (const specs::Quantity quantity : {specs::Quantity::logic_current, specs::Quantity::backlight_current}) {
            const auto change = std::ranges::find(unit.currents, quantity, &CurrentChange::quantity);
            const bool found = change != unit.currents.end();
            row.insert(row.end(), {found ? Value(change->before) : Value(), found ? Value(change->after) : Value()});
        }
        for (const std::size_t index : unit.new_findings) {
            add_finding_row(findings, *unit.after, index);
        }
    }
    return {tr("Reliability of {}", report.spec.part.number), report.simulated, {units, findings}};
}

}  // namespace reports
