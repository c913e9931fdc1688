#include "reports/data/sheets.hpp"

#include "db/names.hpp"
#include "reports/wording.hpp"
#include "specs/format/outline.hpp"

namespace reports {

Value share_of(int count, int out_of) {
    return out_of > 0 ? Value(100.0 * count / out_of) : Value();
}

Text reasons_cell(const std::vector<specs::Reason>& reasons) {
    return reasons_text(reasons, verbatim(" | "));
}

Text column_for(specs::Quantity quantity) {
    const std::string_view unit = specs::unit_of(quantity);
    const Text name = specs::capitalised(label_of(quantity));
    return unit.empty() ? name : tr("{} ({})", name, unit);
}

Sheet summary_sheet(std::vector<std::vector<Value>> rows) {
    return {tr("Summary"), {tr("Item"), tr("Value")}, std::move(rows)};
}

Sheet findings_sheet() {
    return {tr("Findings"),
            {tr("Serial"), tr("Result id"), tr_in("number", "Finding"), tr("Kind"), verbatim("x (mm)"),
             verbatim("y (mm)"), verbatim("d (mm)"), tr("Length (mm)"), tr("Length uncertainty (mm)"), tr("Width (mm)"),
             tr("Width uncertainty (mm)"), tr_in("place", "Dots"), tr("Standing"), tr("Rule"), tr("Note")},
            {}};
}

void add_finding_row(Sheet& sheet, const db::Result& result, std::size_t index) {
    const specs::Finding& finding = result.findings[index].finding;
    const specs::Grade& grade = result.findings[index].grade;
    const auto place = [&](double mm) { return has_place(finding) ? Value(mm) : Value(); };
    const auto size = [&](double mm) { return finding.length_mm > 0 ? Value(mm) : Value(); };
    const bool of_dots = !finding.columns.empty() || !finding.rows.empty();
    const Text zone = finding.zone ? place_text(finding) : Text();
    sheet.rows.push_back({result.serial, result.id, index + 1, specs::label_of(finding.kind), place(finding.x_mm),
                          place(finding.y_mm), size(finding.size_mm()), size(finding.length_mm),
                          size(finding.length_uncertainty_mm), size(finding.width_mm),
                          size(finding.width_uncertainty_mm), of_dots ? place_text(finding) : Text(),
                          label_of(grade.standing), grade.rule, clauses({zone, remark_text(finding)})});
}

void add_finding_rows(Sheet& sheet, const db::Result& result) {
    for (std::size_t i = 0; i < result.findings.size(); ++i) {
        add_finding_row(sheet, result, i);
    }
}

Sheet events_sheet() {
    return {tr("Tests and decisions"),
            {tr("Serial"), tr("Time (UTC)"), tr("Event"), tr_in("person", "By"), tr("Station"), tr("Reason"),
             tr("Reason for the retest"), tr("Result id")},
            {}};
}

void add_event_rows(Sheet& sheet, const std::vector<db::ResultSummary>& tests) {
    for (const db::ResultSummary& test : tests) {
        sheet.rows.push_back({test.serial, test.time, test_text(test), test.operator_name, test.station,
                              reasons_cell(test.reasons), retest_text(test), test.id});
        for (const db::Amendment& amendment : test.amendments) {
            sheet.rows.push_back({test.serial, amendment.time, amendment_text(amendment),
                                  db::label_of_who(amendment.who), amendment.station, amendment.reason, Text(),
                                  test.id});
        }
    }
}

Sheet answers_sheet() {
    return {tr("Operator checks"), {tr("Serial"), tr_in("column", "Check"), tr("Answer")}, {}};
}

void add_answer_rows(Sheet& sheet, const specs::Part& part, const std::string& serial,
                     const std::vector<specs::OperatorAnswer>& answers) {
    for (const specs::OperatorAnswer& answer : answers) {
        sheet.rows.push_back({serial, part.worded(answer.check), answer_text(answer)});
    }
}

Sheet assumptions_sheet(const specs::Part& part) {
    Sheet sheet{tr("Assumed"), {tr("Value that no engineer has confirmed")}, {}};
    for (const Text& line : specs::assumptions(part)) {
        sheet.rows.push_back({line});
    }
    return sheet;
}

}  // namespace reports
