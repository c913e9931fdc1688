#include "reports/data/exports.hpp"
#include "reports/data/sheets.hpp"
#include "reports/wording.hpp"

namespace reports {

Workbook workbook_of(const FirstArticle& sheet) {
    const specs::Part& part = sheet.spec.part;
    const Sheet summary = summary_sheet({{tr("Part"), part.number},
                                         {tr("Spec revision"), sheet.spec.revision.label()},
                                         {tr("Customer"), sheet.request.customer},
                                         {tr("Samples"), sheet.samples.size()},
                                         {tr("Conclusion"), describe(sheet)},
                                         {tr("Remarks"), sheet.request.remarks}});
    Sheet items{tr("Items"), {tr("Part"), tr("Item"), tr("Result"), tr("Basis")}, {}};
    for (const SheetLine& line : sheet.lines) {
        items.rows.push_back({part.number, label_of(line.item), label_of(line.mark), specs::sentences(line.basis)});
    }
    Sheet readings{
        tr("Readings"),
        {tr_in("measured", "Quantity"), tr("Serial"), tr("Value"), tr("Limit"), tr("Result"), tr("Typed in")},
        {}};
    for (const SheetReading& reading : sheet.readings) {
        const specs::Limit* limit = part.limit_for(reading.quantity);
        for (std::size_t i = 0; i < sheet.samples.size(); ++i) {
            if (reading.values[i]) {
                readings.rows.push_back({column_for(reading.quantity), sheet.samples[i].serial,
                                         reading.values[i]->value, limit != nullptr ? specs::describe(*limit) : Text(),
                                         label_of(reading.marks[i]), reading.typed});
            }
        }
    }
    return {tr("Approval of {}", part.number), sheet.simulated, {summary, items, readings, assumptions_sheet(part)}, 1};
}

}  // namespace reports
