#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "reports/documents/documents.hpp"
#include "reports/documents/sections.hpp"
#include "reports/pdf/charts.hpp"
#include "reports/wording.hpp"
#include "specs/sampling/oc_curve.hpp"

namespace reports {
namespace {

using namespace pdf;
using specs::Severity;

constexpr std::size_t crops_for_a_unit = 5;
constexpr std::size_t most_listed_units = 3'200;  ///< the largest sample of the standard is 3,150

void add_decision(Document& document, const db::LotStatus& status) {
    const std::string word = decision_text(status.lot, status.tally.decision);
    std::string sentence = db::describe(status);
    if (sentence.starts_with(word + ": ")) {
        sentence = capitalised(sentence.substr(word.size() + 2));
    }
    // "Ac 1, Re 2" stays on one line.
    for (const std::string_view tight : {"Ac ", " Re", "Re "}) {
        for (std::size_t at = sentence.find(tight); at != std::string::npos; at = sentence.find(tight, at)) {
            sentence.replace(at + tight.find(' '), 1, "\u00a0");
        }
    }
    if (!status.lot.closure) {
        sentence += "\nInterim report: the lot has not been closed.";
    }
    document.add(banner(word, sentence, word == "Cancelled" ? neutral : tone_of(status.tally.decision)), 14);
}

void add_delivery(Document& document, const LotDossier& dossier) {
    const db::Lot& lot = dossier.status.lot;
    const std::string first = dossier.first_submission ? dossier.first_submission->name : lot.first_submission;
    document.add(columns({labelled("Supplier", text(lot.supplier, body.strong())),
                          labelled("Part", text(lot.part, body.strong()))},
                         {}, 12),
                 16);
    document.add(facts({{"Quantity", grouped(lot.quantity)},
                        {"Order number", lot.order_number},
                        {"Date code", lot.date_code},
                        {"Submission", first.empty() ? "First" : "Resubmission of " + first},
                        {"Opened", db::utc_text(lot.time)},
                        {"Opened by", lot.opened_by},
                        {"Station", lot.station},
                        {"Spec revision", dossier.status.spec.revision.label()}}));
}

void add_plan(Document& document, const db::LotStatus& status) {
    const db::Lot& lot = status.lot;
    document.add_heading("Plan and counts",
                         inspection_text(lot) + ". A unit counts once, in the class of its worst defect.");
    const auto number = [](const char* name) { return Column{name, 1, Align::right}; };
    Table table{{{"Class", 0.8},
                 {"Severity", 1.1},
                 number("AQL"),
                 number("Code letter"),
                 number("Sample"),
                 number("Ac"),
                 number("Re"),
                 number("Inspected"),
                 number("Defectives"),
                 {"Decision", 1.3, Align::right}},
                {}};
    std::vector<std::string> reasons;
    for (const Severity severity : {Severity::major, Severity::minor}) {
        const db::ClassSampling& sampling = lot.sampling(severity);
        const specs::Plan& plan = lot.plan.of(severity);
        const specs::ClassTally& tally = status.tally.of(severity);
        const std::string name = capitalised(specs::name_of(severity));
        Row row{{name, body.strong()}};
        for (const std::string& value :
             {lot.full_inspection ? "100 %" : capitalised(specs::name_of(sampling.strictness)), aql_text(sampling.aql),
              std::string(1, plan.letter), grouped(plan.n), grouped(plan.ac), grouped(plan.re),
              grouped(tally.inspected)}) {
            row.emplace_back(value, body);
        }
        row.emplace_back(grouped(tally.defectives), body.strong());
        row.emplace_back(capitalised(specs::name_of(tally.decision)), body.strong().in(tone_of(tally.decision).strong));
        table.rows.push_back(std::move(row));
        reasons.push_back(lot.major.why == lot.minor.why ? "" : name + " class. " + sampling.why);
    }
    document.add(table);
    document.add(text(lot.major.why == lot.minor.why ? lot.major.why : joined(reasons, "\n"), aside), 4);
}

/// A failure beyond the sample size of its class is no defective of the plan.
bool is_beyond_sample(const db::Lot& lot, const db::Unit& unit) {
    return unit.outcome.severity && unit.position > lot.plan.of(*unit.outcome.severity).n;
}

void add_counts(Document& document, const db::LotStatus& status) {
    const db::Lot& lot = status.lot;
    const auto in_state = [&](db::UnitState state) {
        return std::ranges::count(status.units, state, [](const db::Unit& unit) { return unit.outcome.state; });
    };
    std::vector<Fact> counts{{"units tested", grouped(status.units_tested)}};
    if (!lot.remote) {
        counts.push_back({"passed", grouped(in_state(db::UnitState::passed))});
        counts.push_back({"failed", grouped(in_state(db::UnitState::failed))});
    }
    if (const auto waiting = in_state(db::UnitState::in_review) + in_state(db::UnitState::checks_open); waiting > 0) {
        counts.push_back({"not settled", grouped(waiting)});
    }
    if (status.units_to_test > 0) {
        counts.push_back({"of the sample untested", grouped(status.units_to_test)});
    }
    if (status.units_tested > 0) {
        counts.push_back(
            {"first-pass yield", percent(static_cast<double>(status.first_pass_units) / status.units_tested)});
    }
    document.add(figures(counts), 14);

    std::vector<std::string> causes;
    for (const ParetoBar& bar : pareto(status)) {
        causes.push_back(fmt::format("{} ({})", bar.label, grouped(bar.units)));
    }
    if (!causes.empty()) {
        const auto beyond =
            std::ranges::count_if(status.units, [&](const db::Unit& unit) { return is_beyond_sample(lot, unit); });
        const std::string note =
            beyond == 0
                ? ""
                : fmt::format("Tested after the sample of its class was complete, and so not among the defectives: {}.",
                              counted(beyond, "failed unit"));
        document.add(labelled("Failed for", text(joined({joined(causes, " · "), note}, "\n"))), 12);
    }
}

void add_disposition(Document& document, const db::Lot& lot) {
    if (!lot.closure) {
        return;
    }
    document.add_heading("Disposition");
    document.add(columns({labelled("The lot", text(capitalised(db::label_of(lot.closure->disposition)), body.strong())),
                          labelled("Decided by", text(lot.closure->who)),
                          labelled("Closed", text(db::utc_text(lot.closure->time)))},
                         {1, 1, 1, 1}, 12),
                 5);
    if (!lot.closure->reason.empty()) {
        document.add(labelled("Reason", text(lot.closure->reason)));
    }
}

Element oc_panel(const db::Lot& lot, Severity severity) {
    const specs::Plan& plan = lot.plan.of(severity);
    const double aql = lot.sampling(severity).aql;
    const std::string name =
        fmt::format("{}: n {}, Ac {}, Re {}", capitalised(specs::name_of(severity)), grouped(plan.n), plan.ac, plan.re);
    if (plan.n >= lot.quantity || plan.re > plan.n) {
        return stack({text(name, small.strong()),
                      text(plan.re > plan.n ? "No sample of this size can reach Re."
                                            : "The plan takes every unit, so there is no sampling risk.",
                           aside)});
    }
    constexpr double consumers_risk = 0.10;
    return stack(
        {text(name, small.strong()), oc_chart(plan, aql),
         text(fmt::format("A lot at the AQL is accepted {} of the time. One with {} defective (LQ) is "
                          "accepted {} of the time.",
                          percent(specs::acceptance_probability(plan, std::min(aql / 100, 1.0))),
                          percent(specs::quality_accepted_with(plan, consumers_risk)), percent(consumers_risk)),
              aside)},
        3);
}

void add_charts(Document& document, const LotDossier& dossier) {
    if (const auto bars = pareto(dossier.status); !bars.empty()) {
        document.add_heading("Why units failed",
                             "Failed units by check. A unit that failed several checks is under each.");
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
    if (!findings.empty()) {
        const specs::Geometry& geometry = dossier.status.spec.part.geometry;
        const DefectMap map = defect_map(geometry, findings);
        document.add_heading(
            "Where on the glass",
            fmt::format(
                "The {} that the part's tables count, on all units together.{}", counted(findings.size(), "finding"),
                map.unplaced > 0 ? fmt::format(" Faults of the whole display ({}) have no place.", map.unplaced) : ""));
        document.add(glass_chart(geometry, map, 185), 6);
    }
    if (!dossier.status.lot.full_inspection) {
        document.add_heading("What the plan can tell",
                             "The operating characteristic: the chance that a lot is accepted, by its true quality.");
        document.add(
            columns({oc_panel(dossier.status.lot, Severity::major), oc_panel(dossier.status.lot, Severity::minor)}, {},
                    24),
            6);
    }
}

void add_failed_unit(Document& document, const db::LotStatus& status, const db::Unit& unit, const db::Result& result) {
    std::vector<std::size_t> findings;
    for (const specs::Reason& reason : unit.outcome.reasons) {
        for (const std::size_t index : reason.findings) {
            if (index < result.findings.size() && std::ranges::find(findings, index) == findings.end()) {
                findings.push_back(index);
            }
        }
    }
    const bool beyond = is_beyond_sample(status.lot, unit);
    document.continue_with(nullptr);
    document.add_leading(unit_heading(unit.serial, outcome_text(unit.outcome), bad), 14);
    document.continue_with(text(unit.serial + ", continued", aside.lines(1)));
    document.add_leading(
        text(joined({fmt::format("Unit {} of the sample", unit.position),
                     beyond ? "beyond the sample size of its class, so not counted" : "", db::utc_text(result.time),
                     result.operator_name, "result " + db::short_id(result.id)},
                    " · "),
             tiny),
        3);
    // A fault of the display is plainest in the whole picture; a speck needs its crop.
    const db::Evidence* overview = overview_of(result);
    const bool of_display = std::ranges::any_of(unit.outcome.reasons, [&](const specs::Reason& reason) {
        return reason.findings.empty() ? status.spec.part.check_named(reason.check) == nullptr
                                       : !specs::is_measured(result.findings.at(reason.findings[0]).finding.kind);
    });
    Element reasons = reason_list(unit.outcome.reasons);
    if (overview != nullptr && of_display) {
        reasons = stack({reasons, picture(overview->bytes, 150)}, 7);
        std::erase_if(findings, [&](std::size_t i) { return !specs::is_measured(result.findings[i].finding.kind); });
    }
    if (findings.empty()) {
        document.add(reasons, 4);
    } else {
        document.add_leading(reasons, 4);
        add_evidence(document, result, status.spec.part.geometry, findings, crops_for_a_unit);
    }
}

void add_failed_units(Document& document, const LotDossier& dossier) {
    const auto& units = dossier.status.units;
    const auto failed =
        std::ranges::count(units, db::UnitState::failed, [](const db::Unit& unit) { return unit.outcome.state; });
    if (failed == 0) {
        return;
    }
    document.add_heading(
        "Failed units",
        failed > most_pictured_failures
            ? fmt::format(
                  "The first {} of {} are shown with their evidence; each of the others has it in its unit report.",
                  most_pictured_failures, grouped(failed))
            : "");
    Table others{{{"No.", 0.4, Align::right}, {"Serial", 1.4}, {"Result", 1}, {"Reasons", 5}}, {}};
    int shown = 0;
    for (std::size_t i = 0; i < units.size(); ++i) {
        const db::Outcome& outcome = units[i].outcome;
        if (outcome.state == db::UnitState::failed && shown++ < most_pictured_failures) {
            add_failed_unit(document, dossier.status, units[i], dossier.results[i]);
        } else if (outcome.state == db::UnitState::failed) {
            others.rows.push_back({quiet(grouped(units[i].position)), units[i].serial,
                                   toned(outcome_text(outcome), bad), reasons_text(outcome.reasons, "\n")});
        }
    }
    if (!others.rows.empty()) {
        document.add_heading("Further failed units");
        document.add(others);
    }
}

void add_exceptions(Document& document, const db::LotStatus& status) {
    Table waiting{{{"Serial", 1.1}, {"State", 1.35}, {"Waiting for", 5.2}}, {}};
    std::vector<db::ResultSummary> tests;
    for (const db::Unit& unit : status.units) {
        const db::Outcome& outcome = unit.outcome;
        if (outcome.state == db::UnitState::in_review) {
            waiting.rows.push_back(
                {unit.serial, toned(outcome_text(outcome), doubtful), reasons_text(outcome.reasons, "\n")});
        }
        const auto is_decision = [](const db::Amendment& one) {
            return one.kind != db::Amendment::Kind::answers || !one.reason.empty();
        };
        if (unit.results.size() > 1 || outcome.state == db::UnitState::untested ||
            std::ranges::any_of(unit.standing().amendments, is_decision)) {
            tests.insert(tests.end(), unit.results.begin(), unit.results.end());
        }
    }
    if (!waiting.rows.empty()) {
        document.add_heading("Units in review");
        document.add(waiting);
    }
    document.add_heading(
        "Retests, reviews and overrides",
        tests.empty()
            ? ""
            : "A retest replaces a failure only with a recorded reason. A station error counts against no one.");
    if (tests.empty()) {
        document.add(text("None: each unit was tested once, and no verdict was changed.", small), 3);
    } else {
        document.add(events_table(tests, true));
    }
}

void add_not_checked(Document& document, const LotDossier& dossier) {
    std::map<std::string, int> units_by_check;
    for (std::size_t i = 0; i < dossier.results.size(); ++i) {
        const db::Outcome& outcome = dossier.status.units[i].outcome;
        if (outcome.state != db::UnitState::untested) {
            for (const std::string& check : still_not_checked(dossier.results[i], outcome.answers)) {
                ++units_by_check[check_label(check)];
            }
        }
    }
    std::map<int, std::vector<std::string>, std::greater<>> checks_by_count;
    for (const auto& [check, units] : units_by_check) {
        checks_by_count[units].push_back(check);
    }
    std::vector<std::string> lines;
    for (const auto& [units, checks] : checks_by_count) {
        lines.push_back(fmt::format("Left out on {}: {}.",
                                    units == dossier.status.units_tested ? "every unit" : counted(units, "unit"),
                                    joined(checks, "; ")));
    }
    document.add_heading("Not checked");
    document.add_bullets(
        lines.empty() ? std::vector<std::string>{"Every check of the spec was made on every unit tested."} : lines);
}

void add_unit_list(Document& document, const db::LotStatus& status) {
    constexpr std::size_t long_serial = 16;
    const std::size_t count = std::min(status.units.size(), most_listed_units);
    const bool wide =
        std::ranges::any_of(status.units, [](const db::Unit& unit) { return unit.serial.size() > long_serial; });
    const std::size_t across = wide ? 2 : 3;
    document.add_heading("All units", count < status.units.size()
                                          ? fmt::format("The first {} of {}; the workbook has them all.",
                                                        grouped(count), grouped(status.units.size()))
                                          : "In the order of testing.");
    Table table;
    for (std::size_t i = 0; i < across; ++i) {
        table.columns.insert(table.columns.end(),
                             {{"No.", 0.55, Align::right}, {"Serial", wide ? 3.6 : 1.9}, {"Result", 1.4}});
    }
    for (std::size_t i = 0; i < count; ++i) {
        const db::Unit& unit = status.units[i];
        Row& row = i % across == 0 ? table.rows.emplace_back() : table.rows.back();
        const db::UnitState state = unit.outcome.state;
        row.insert(row.end(),
                   {quiet(unit.position > 0 ? grouped(unit.position) : "–"), unit.serial,
                    state == db::UnitState::passed
                        ? quiet(outcome_text(unit.outcome))
                        : toned(state == db::UnitState::checks_open ? "Checks open" : outcome_text(unit.outcome),
                                tone_of(state))});
    }
    table.rows.back().resize(table.columns.size());
    document.add(table);
}

}  // namespace

std::string pdf_of(const LotDossier& dossier) {
    const db::LotStatus& status = dossier.status;
    const db::Lot& lot = status.lot;
    Document document = begin_document("Incoming inspection report", "Lot " + lot.name, lot.simulated,
                                       "Lot " + lot.name, part_line(status.spec.part));
    add_decision(document, status);
    add_delivery(document, dossier);
    add_plan(document, status);
    add_counts(document, status);
    add_disposition(document, lot);
    if (lot.remote) {
        document.add(
            text(fmt::format("The units' results are at the station {}, whose report has the evidence.", lot.station),
                 aside),
            12);
    }
    document.add_at_foot(signatures({"Inspected by", "Approved by", "For the supplier"}));

    add_charts(document, dossier);
    if (!status.units.empty()) {
        add_failed_units(document, dossier);
        add_exceptions(document, status);
        add_not_checked(document, dossier);
    }
    add_assumptions(document, status.spec.part);
    std::vector<const db::Result*> results;
    for (const db::Result& result : dossier.results) {
        results.push_back(&result);
    }
    add_traceability(document, status.spec, results);
    if (!status.units.empty()) {
        add_unit_list(document, status);
    }
    return document.render();
}

}  // namespace reports
