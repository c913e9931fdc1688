#include <algorithm>

#include "db/lots/cautions.hpp"
#include "reports/documents/documents.hpp"
#include "reports/documents/lot_units.hpp"
#include "reports/documents/sections.hpp"
#include "reports/pdf/charts.hpp"
#include "reports/wording.hpp"
#include "specs/sampling/oc_curve.hpp"

namespace reports {
namespace {

using namespace pdf;
using specs::Severity;

void add_decision(Document& document, const db::LotStatus& status) {
    const Text word =
        status.is_referred() ? tr_in("lot", "Referred") : decision_text(status.lot, status.tally.decision);
    const Text sentence =
        lines_of({db::describe_counts(status),
                  status.lot.by_eye ? tr("Inspected by eye, and judged by the part's tables.") : Text(),
                  status.lot.closure ? Text() : tr("Interim report: the lot has not been closed.")});
    const bool cancelled = status.lot.closure && status.lot.closure->disposition == db::Disposition::cancel;
    const bool waits = status.is_referred() || !status.lot.rivals.empty();
    document.add(banner(word, sentence, waits ? doubtful : cancelled ? neutral : tone_of(status.tally.decision)), 14);
    for (const Text& caution : db::cautions_of(status)) {
        document.add(bullet(caution, small.lines(4)), 3);
    }
}

void add_delivery(Document& document, const LotDossier& dossier) {
    const db::Lot& lot = dossier.status.lot;
    const Text first = dossier.first_submission ? dossier.first_submission->name : lot.first_submission;
    document.add(columns({labelled(tr("Supplier"), text(lot.supplier, body.strong())),
                          labelled(tr("Part"), text(lot.part, body.strong()))},
                         {}, 12),
                 16);
    document.add(
        facts({{tr("Quantity"), grouped(lot.quantity)},
               {tr("Order number"), lot.order_number},
               {tr("Date code"), lot.date_code},
               {tr("Submission"), first.empty() ? tr_in("submission", "First") : tr("Resubmission of {}", first)},
               {tr_in("time", "Opened"), db::zoned_text(lot.time)},
               {tr("Opened by"), lot.opened_by},
               {tr("Station"), lot.station},
               {tr("Spec revision"), dossier.status.spec.revision.label()}}));
}

Row critical_row(const db::LotStatus& status) {
    const int defectives = status.tally.critical_defectives;
    const specs::LotDecision decision = defectives > 0                ? specs::LotDecision::reject
                                        : status.tally.remaining == 0 ? specs::LotDecision::accept
                                                                      : specs::LotDecision::undecided;
    Row row{{specs::capitalised(label_of(Severity::critical)), body.strong()}};
    for (const Text& value : std::vector<Text>{verbatim("–"), verbatim("–"), verbatim("–"), tr("all tested"), "0", "1",
                                               grouped(status.units_tested)}) {
        row.emplace_back(value, body);
    }
    row.emplace_back(grouped(defectives), body.strong());
    row.emplace_back(specs::capitalised(label_of(decision)), body.strong().in(tone_of(decision).strong));
    return row;
}

void add_plan(Document& document, const db::LotStatus& status) {
    const db::Lot& lot = status.lot;
    document.add_heading(tr("Plan and counts"),
                         tr("{}. A unit counts once, in the class of its worst defect.", inspection_text(lot)));
    const auto number = [](const Text& name) { return Column{name, 1, Align::right}; };
    Table table{{{tr("Class"), 0.8},
                 {tr_in("sampling", "Severity"), 1.1},
                 number(verbatim("AQL")),
                 number(tr("Code letter")),
                 number(tr_in("size", "Sample")),
                 number("Ac"),
                 number("Re"),
                 number(tr("Inspected")),
                 number(tr("Defectives")),
                 {tr("Decision"), 1.3, Align::right}},
                {}};
    if (status.spec.part.has_critical_class() || status.tally.critical_defectives > 0) {
        table.rows.push_back(critical_row(status));
    }
    std::vector<Text> reasons;
    for (const Severity severity : specs::sampled_severities) {
        const db::ClassSampling& sampling = lot.sampling(severity);
        const specs::Plan& plan = lot.plan.of(severity);
        const specs::ClassTally& tally = status.tally.of(severity);
        const Text name = specs::capitalised(label_of(severity));
        Row row{{name, body.strong()}};
        for (const Text& value : std::vector<Text>{
                 lot.full_inspection ? verbatim("100 %") : specs::capitalised(label_of(sampling.strictness)),
                 aql_text(sampling.aql), std::string(1, plan.letter), grouped(plan.n), grouped(plan.ac),
                 grouped(plan.re), grouped(tally.inspected)}) {
            row.emplace_back(value, body);
        }
        row.emplace_back(grouped(tally.defectives), body.strong());
        row.emplace_back(specs::capitalised(label_of(tally.decision)),
                         body.strong().in(tone_of(tally.decision).strong));
        table.rows.push_back(std::move(row));
        reasons.push_back(tr("{} class. {}", name, plan_reason(lot, severity)));
    }
    const bool one_reason = plan_reason(lot, Severity::major) == plan_reason(lot, Severity::minor);
    document.add(table);
    document.add(text(one_reason ? plan_reason(lot, Severity::major) : lines_of(reasons), aside), 4);
}

void add_counts(Document& document, const db::LotStatus& status) {
    const db::Lot& lot = status.lot;
    const auto in_state = [&](db::UnitState state) {
        return std::ranges::count(status.units, state, [](const db::Unit& unit) { return unit.outcome.state; });
    };
    std::vector<Fact> counts{{tr("units tested"), grouped(status.units_tested)}};
    if (!status.units.empty()) {
        counts.push_back({tr("passed"), grouped(in_state(db::UnitState::passed))});
        counts.push_back({tr("failed"), grouped(in_state(db::UnitState::failed))});
    }
    if (const auto waiting = in_state(db::UnitState::in_review) + in_state(db::UnitState::checks_open); waiting > 0) {
        counts.push_back({tr("not settled"), grouped(waiting)});
    }
    if (const auto taken_back = status.units_where([](const db::Unit& unit) { return unit.outcome.taken_back(); });
        !taken_back.empty()) {
        counts.push_back({taken_back.size() == 1 ? tr("failure taken back") : tr("failures taken back"),
                          grouped(std::ssize(taken_back))});
    }
    if (status.units_to_test > 0) {
        counts.push_back({tr("of the sample untested"), grouped(status.units_to_test)});
    }
    // While units still wait, the yield would count them as lost.
    if (status.units_tested > 0 && (lot.closure || status.units_owing == 0)) {
        counts.push_back(
            {tr("first-pass yield"), percent(static_cast<double>(status.first_pass_units) / status.units_tested)});
    }
    document.add(figures(counts), 14);

    std::vector<Text> causes;
    for (const ParetoBar& bar : pareto(status.units, &status.spec.part)) {
        causes.push_back(tr("{} ({})", bar.label, grouped(bar.units)));
    }
    if (!causes.empty()) {
        document.add(labelled(tr("Failed for"), text(dotted(causes))), 12);
    }
}

void add_changes(Document& document, const db::Lot& lot) {
    std::vector<Text> lines;
    for (const db::LotChange& change : lot.changes) {
        lines.push_back(change_text(change));
    }
    if (!lines.empty()) {
        document.add_heading(tr("Changes to the lot's record"));
        document.add_bullets(lines);
    }
}

void add_disposition(Document& document, const db::LotStatus& status) {
    const db::Lot& lot = status.lot;
    if (!lot.closure || !lot.rivals.empty()) {
        return;
    }
    const std::optional<db::SortedQuantities>& sorted = lot.closure->sorted;
    document.add_heading(tr("Disposition"), db::units_to_set_aside(status));
    document.add(
        columns({labelled(tr_in("disposition", "The lot"),
                          text(specs::capitalised(db::label_of(lot.closure->disposition)), body.strong())),
                 labelled(tr("Decided by"), text(lot.closure->who, body.lines(5))),
                 labelled(tr_in("time", "Closed"), text(db::zoned_text(lot.closure->time))),
                 sorted ? labelled(tr("After the sort"), text(tr("{} accepted", grouped(sorted->accepted)) + "\n" +
                                                              tr("{} returned", grouped(sorted->returned))))
                        : stack({})},
                {1, 1, 1, 1}, 12),
        5);
    if (!lot.closure->reason.empty()) {
        document.add(labelled(tr("Reason"), text(lot.closure->reason)));
    }
}

Element oc_panel(const db::Lot& lot, Severity severity) {
    const specs::Plan& plan = lot.plan.of(severity);
    const double aql = lot.sampling(severity).aql;
    const Text name =
        tr("{}: n {}, Ac {}, Re {}", specs::capitalised(label_of(severity)), grouped(plan.n), plan.ac, plan.re);
    if (plan.n >= lot.quantity || plan.re > plan.n) {
        return stack({text(name, small.strong()),
                      text(plan.re > plan.n ? tr("No sample of this size can reach Re.")
                                            : tr("The plan takes every unit, so there is no sampling risk."),
                           aside)});
    }

    return stack(
        {text(name, small.strong()), oc_chart(plan, aql),
         text(tr("A lot at the AQL is accepted {} of the time. One with {} defective (LQ) is "
                 "accepted {} of the time.",
                 percent(specs::acceptance_probability(plan, std::min(aql / 100, 1.0))),
                 percent(specs::quality_accepted_with(plan, specs::consumers_risk)), percent(specs::consumers_risk)),
              aside)},
        3);
}

void add_charts(Document& document, const LotDossier& dossier) {
    if (const auto bars = pareto(dossier.status.units, &dossier.status.spec.part); !bars.empty()) {
        document.add_heading(tr("Why units failed"),
                             tr("Failed units by check. A unit that failed several checks is under each."));
        document.add(pareto_chart(bars), 4);
    }
    std::vector<db::LocatedFinding> findings;
    for (std::size_t i = 0; i < dossier.results.size(); ++i) {
        for (db::LocatedFinding& found : located_findings(dossier.results[i])) {
            // What a review or an override let pass is not shown as rejected.
            if (found.graded.grade.counts() && dossier.status.units[i].outcome.state != db::UnitState::failed) {
                found.graded.grade.standing = specs::Standing::counted;
            }
            if (found.graded.grade.counts()) {
                findings.push_back(std::move(found));
            }
        }
    }
    if (!findings.empty() && !dossier.status.lot.by_eye) {
        const specs::Geometry& geometry = dossier.status.spec.part.geometry;
        const DefectMap map = defect_map(geometry, findings);
        document.add_heading(
            tr("Where on the glass"),
            specs::sentences(
                {tr_n("The {} finding that the part's tables count, on all units together.",
                      "The {} findings that the part's tables count, on all units together.", Grouped(findings.size())),
                 map.unplaced > 0 ? tr("Faults of the whole display ({}) have no place.", map.unplaced) : Text()}));
        document.add(glass_chart(geometry, map, 185), 6);
    }
    if (!dossier.status.lot.full_inspection) {
        document.add_heading(
            tr("What the plan can tell"),
            tr("The operating characteristic: the chance that a lot is accepted, by its true quality."));
        document.add(
            columns({oc_panel(dossier.status.lot, Severity::major), oc_panel(dossier.status.lot, Severity::minor)}, {},
                    24),
            6);
    }
}

}  // namespace

pdf::Document document_of(const LotDossier& dossier) {
    const db::LotStatus& status = dossier.status;
    const db::Lot& lot = status.lot;
    Document document =
        begin_document(lot.by_eye ? tr("Incoming inspection report, by eye") : tr("Incoming inspection report"),
                       tr("Lot {}", lot.name), lot.simulated, tr("Lot {}", lot.name), part_line(status.spec.part));
    add_decision(document, status);
    add_delivery(document, dossier);
    add_plan(document, status);
    add_counts(document, status);
    add_disposition(document, status);
    if (lot.remote && (status.units.empty() || std::ssize(status.units) < status.units_tested)) {
        document.add(text(tr("The units were tested at the station {}. After `lcdqc sync --all`, this report "
                             "has their evidence too.",
                             lot.station),
                          aside),
                     12);
    }
    document.add_at_foot(signatures({tr("Inspected by"), tr("Approved by"), tr("For the supplier")}));

    const std::vector<Text> deciding = deciding_assumptions(status);
    add_changes(document, lot);
    add_deciding_assumptions(document, deciding);
    add_charts(document, dossier);
    if (!status.units.empty()) {
        add_failed_units(document, dossier);
        add_allowed_flaws(document, dossier);
        add_exceptions(document, status);
        add_not_checked(document, dossier);
    }
    std::vector<const db::Result*> results;
    for (const db::Result& result : dossier.results) {
        results.push_back(&result);
    }
    add_traceability(document, status.spec, results);
    if (!status.units.empty()) {
        add_unit_list(document, status);
    }
    add_assumptions(document, status.spec.part, deciding);
    return document;
}

}  // namespace reports
