#include <algorithm>
#include <numeric>

#include "reports/documents/documents.hpp"
#include "reports/documents/sections.hpp"
#include "reports/wording.hpp"
#include "specs/format/outline.hpp"

namespace reports {
namespace {

using namespace pdf;

constexpr std::size_t most_crops = 24;
constexpr std::size_t most_listed_findings = 200;

void add_verdict(Document& document, const UnitDossier& dossier) {
    const db::Result& result = dossier.result;
    const db::Outcome& outcome = dossier.outcome;
    const bool of_unit = dossier.stands && outcome.state != db::UnitState::untested;
    const std::vector<specs::Reason>& reasons = of_unit ? outcome.reasons : result.reasons;
    std::vector<Text> lines{reasons.empty() ? Text() : specs::capitalised(reasons.front().text)};
    if (result.is_void()) {
        lines.emplace_back(tr("This test was voided; the record below says by whom and why."));
    } else if (!dossier.stands) {
        lines.push_back(tr("Another test counts for this unit: {}.", outcome_text(outcome)));
    } else if (outcome.state == db::UnitState::checks_open) {
        const Text finder = result.source == db::ResultSource::eye ? tr("The inspector") : tr("The station");
        lines.push_back(tr_n("{1} found nothing against it, but {0} operator check is unanswered.",
                             "{1} found nothing against it, but {0} operator checks are unanswered.",
                             outcome.unanswered.size(), finder));
    } else if (outcome.state == db::UnitState::passed && result.verdict == specs::Verdict::pass) {
        lines.emplace_back(tr("Nothing was found beyond what the part's spec allows."));
    } else if (outcome.state == db::UnitState::passed) {
        const Text verdict = verdict_text(result.verdict, result.severity);
        lines.push_back(
            outcome.overruled
                ? tr("The station's verdict was: {}. An engineer passed it; the record below says who and why.",
                     verdict)
                : tr("The station's verdict was: {}. The review passed it; the record below says who and why.",
                     verdict));
    }
    if (result.source == db::ResultSource::files) {
        lines.emplace_back(tr("Judged from image files, and not in the fixture."));
    }
    const Text word = !of_unit                                      ? verdict_text(result.verdict, result.severity)
                      : outcome.state == db::UnitState::checks_open ? tr("Checks open")
                                                                    : outcome_text(outcome);
    document.add(banner(word, lines_of(lines), of_unit ? tone_of(outcome.state) : tone_of(result.verdict)), 14);
    document.add(
        facts({{tr("Lot"), lines_of({result.lot_name, dossier.lot && !dossier.lot->full_inspection
                                                          ? tr("sampled by {}", label_of(dossier.lot->standard))
                                                          : Text()})},
               {tr("Supplier"), dossier.lot ? dossier.lot->supplier : Text()},
               {tr_in("time", "Tested"), db::zoned_text(result.time)},
               {tr("Result"), db::short_id(result.id)}}),
        14);
    if (const db::Evidence* overview = overview_of(result)) {
        document.add(picture(overview->bytes, 330), 14);
    }
    if (!reasons.empty()) {
        document.add_heading(tr("Reasons"));
        document.add(reason_list(reasons), 4);
    }
}

void add_findings(Document& document, const UnitDossier& dossier) {
    const db::Result& result = dossier.result;
    std::vector<std::size_t> order(result.findings.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t i) { return result.findings[i].grade.standing; });
    const auto first_disregarded =
        std::ranges::find_if(order, [&](std::size_t i) { return !result.findings[i].grade.counts(); });
    if (first_disregarded != order.begin()) {
        document.add_heading(tr("Findings that count"));
        add_evidence(document, result, dossier.spec.part.geometry, {order.begin(), first_disregarded}, most_crops);
    }
    if (order.empty()) {
        return;
    }
    document.add_heading(tr("All findings"), order.size() > most_listed_findings
                                                 ? tr("The first {} of {}; the workbook has them all.",
                                                      most_listed_findings, grouped(order.size()))
                                                 : Text());
    order.resize(std::min(order.size(), most_listed_findings));
    Table table{{{tr("No."), 0.35, Align::right},
                 {tr("Kind"), 1},
                 {tr("Place"), 1.5},
                 {tr("Size"), 1.7},
                 {tr("Standing"), 0.95},
                 {tr("Rule"), 2.6}},
                {}};
    for (const std::size_t i : order) {
        const auto& [finding, grade] = result.findings[i];
        const Text standing = specs::capitalised(label_of(grade.standing));
        table.rows.push_back({quiet(std::to_string(i + 1)), specs::capitalised(specs::label_of(finding.kind)),
                              place_text(finding), size_text(finding),
                              grade.standing == specs::Standing::rejected   ? toned(standing, bad)
                              : grade.standing == specs::Standing::doubtful ? toned(standing, doubtful)
                                                                            : Cell(standing),
                              quiet(clauses({grade.rule, remark_text(finding)}))});
    }
    document.add(table);
}

Cell judged(const std::vector<specs::Reason>& reasons) {
    const specs::Verdict effect = specs::worst_effect(reasons);
    return toned(effect == specs::Verdict::pass   ? verbatim("OK")
                 : effect == specs::Verdict::fail ? "NG"
                                                  : tr("In doubt"),
                 tone_of(effect));
}

void add_measurements(Document& document, const UnitDossier& dossier) {
    const specs::Part& part = dossier.spec.part;
    Table table{{{tr_in("measured", "Quantity"), 3},
                 {tr("Measured"), 2},
                 {tr("Limit"), 2.4},
                 {tr("Result"), 0.8, Align::right}},
                {}};
    for (const specs::Measurement& measurement : dossier.result.measurements) {
        const specs::Limit* limit = part.limit_for(measurement.quantity);
        const bool judges = limit != nullptr && limit->judges();
        table.rows.push_back({specs::capitalised(specs::label_of(measurement.quantity)), value_text(measurement),
                              quiet(limit_text(limit)),
                              judges ? judged(specs::judge_measurements(part, {measurement})) : quiet(verbatim("–"))});
    }
    if (!table.rows.empty()) {
        document.add_heading(tr("Measurements"));
        document.add(table);
    }
}

void add_answers(Document& document, const UnitDossier& dossier) {
    const specs::Part& part = dossier.spec.part;
    Table table{
        {{tr_in("column", "Check"), 3}, {tr("Class"), 0.8}, {tr("Answer"), 3.6}, {tr("Result"), 0.8, Align::right}},
        {}};
    for (const specs::OperatorAnswer& answer : dossier.outcome.answers) {
        if (const specs::OperatorCheck* check = part.check_named(answer.check)) {
            table.rows.push_back({check_label(check->name, &part), quiet(label_of(check->severity)),
                                  answer_text(answer), judged(specs::judge_answers(part, {answer}))});
        }
    }
    if (!table.rows.empty()) {
        document.add_heading(tr("Operator checks"));
        document.add(table);
    }
    std::vector<Text> left_out = still_not_checked(dossier.result, dossier.outcome.answers);
    if (!left_out.empty()) {
        std::ranges::transform(left_out, left_out.begin(), [&](const Text& one) { return omission_label(one, part); });
        document.add_heading(tr("Not checked"));
        document.add(text(tr("{}.", clauses(left_out)), small), 3);
    }
}

}  // namespace

pdf::Document document_of(const UnitDossier& dossier) {
    const db::Result& result = dossier.result;
    const Text name = tr("Unit {}", result.serial);
    Document document =
        begin_document(result.source == db::ResultSource::eye ? tr("Unit report, by eye") : tr("Unit test report"),
                       name, result.simulated, name, part_line(dossier.spec.part));
    add_verdict(document, dossier);
    add_findings(document, dossier);
    if (std::ranges::count(result.evidence, db::EvidenceRole::wipe, &db::Evidence::role) > 0) {
        document.add_heading(tr("Before and after the wipe"));
        add_wipe_pairs(document, result, false);
    }
    if (!result.photographs.empty()) {
        document.add_heading(tr("Photographs"));
        add_photographs(document, result.photographs);
    }
    add_measurements(document, dossier);
    add_answers(document, dossier);
    document.add_heading(tr("Record of this serial"));
    document.add(events_table(dossier.tests, false));
    std::vector<specs::Reason> reasons = result.reasons;
    reasons.insert(reasons.end(), dossier.outcome.reasons.begin(), dossier.outcome.reasons.end());
    const std::vector<Text> deciding = specs::assumptions_behind(dossier.spec.part, reasons);
    add_deciding_assumptions(document, deciding);
    add_traceability(document, dossier.spec, {&result});
    document.add(signatures({tr("Inspected by"), tr("Approved by")}), 24);
    add_assumptions(document, dossier.spec.part, deciding);
    return document;
}

}  // namespace reports
