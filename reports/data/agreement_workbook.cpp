#include "reports/data/exports.hpp"
#include "reports/data/sheets.hpp"
#include "reports/wording.hpp"

namespace reports {

Workbook workbook_of(const Agreement& study) {
    Sheet rates{tr("Rates"),
                {tr("Figure"), tr_in("column", "Count"), tr("Out of"), tr("Value"), tr("95 % interval from"),
                 tr("95 % interval to")},
                {}};
    const auto add_figure = [&](const Text& name, const std::optional<Rate>& rate, const std::optional<Estimate>& is,
                                double scale) {
        rates.rows.push_back({name, rate ? Value(rate->count) : Value(), rate ? Value(rate->out_of) : Value()});
        for (const auto field : {&Estimate::value, &Estimate::low, &Estimate::high}) {
            rates.rows.back().push_back(is ? Value(scale * (*is).*field) : Value());
        }
    };
    for (const auto& [name, rate] : {std::pair{tr("Miss rate (%)"), study.misses()},
                                     {tr("False-alarm rate (%)"), study.false_alarms()},
                                     {tr("Review rate (%)"), study.reviews()},
                                     {tr("Agreement (%)"), study.agreements()}}) {
        add_figure(name, rate, rate.estimate(), 100);
    }
    add_figure(verbatim("Kappa"), std::nullopt, study.kappa(), 1);
    Sheet table{tr_in("agreement", "Table"),
                {tr("By eye"), tr("Station: pass"), tr("Station: review"), tr("Station: fail")},
                {}};
    for (const specs::Verdict by_eye : {specs::Verdict::pass, specs::Verdict::review, specs::Verdict::fail}) {
        table.rows.push_back({label_of(by_eye), study.count(by_eye, specs::Verdict::pass),
                              study.count(by_eye, specs::Verdict::review), study.count(by_eye, specs::Verdict::fail)});
    }
    Sheet units{
        tr("Units"),
        {tr("Part"), tr("Study"), tr("Serial"), tr("By eye"), tr("Station"), tr("Disagreement"), tr("Reasons by eye"),
         tr("Station's reasons"), tr("Inspector"), tr("Result id by eye"), tr("Station's result id")},
        {}};
    Sheet findings = findings_sheet();
    for (const ComparedUnit& unit : study.units) {
        units.rows.push_back({study.spec.part.number, study.name, unit.eye.serial, label_of(unit.by_eye),
                              label_of(unit.station.verdict), disagreement_text(unit), reasons_cell(unit.eye.reasons),
                              reasons_cell(unit.station.reasons), unit.eye.operator_name, unit.eye.id,
                              unit.station.id});
        add_finding_rows(findings, unit.eye);
        add_finding_rows(findings, unit.station);
    }
    return {tr("Agreement study {}", study.name), study.simulated, {rates, table, units, findings}, 2};
}

}  // namespace reports
