#include "reports/documents/lot_units.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "db/lots/cautions.hpp"
#include "reports/documents/documents.hpp"
#include "reports/documents/sections.hpp"
#include "reports/wording.hpp"

namespace reports {
namespace {

using namespace pdf;

constexpr int most_overviews = 20;                ///< each is ten times the size of a crop
constexpr std::size_t most_listed_units = 3'200;  ///< the largest sample of the standard is 3,150

void add_failed_unit(Document& document, const db::LotStatus& status, const db::Unit& unit, const db::Result& result,
                     int& overviews_left) {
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
    document.continue_with(continued(unit.serial));
    document.add_leading(
        text(dotted({tr("Unit {} of the sample", unit.position),
                     beyond ? tr("beyond the sample size of its class, so not counted") : Text(),
                     db::zoned_text(result.time), result.operator_name, tr("result {}", db::short_id(result.id))}),
             tiny),
        3);
    // A fault of the display is plainest in the whole picture; a speck needs its crop.
    const auto shows_in_overview = [&](std::size_t index) {
        const specs::DefectKind kind = result.findings.at(index).finding.kind;
        return !specs::is_measured(kind) && kind != specs::DefectKind::unexplained;
    };
    const db::Evidence* overview = overview_of(result);
    const bool of_display = std::ranges::any_of(unit.outcome.reasons, [&](const specs::Reason& reason) {
        return reason.findings.empty() ? status.spec.part.check_named(reason.check) == nullptr
                                       : shows_in_overview(reason.findings[0]);
    });
    Element reasons = reason_list(unit.outcome.reasons);
    if (overview != nullptr && of_display && overviews_left-- > 0) {
        reasons = columns({picture(overview->bytes, 160), reasons}, {}, 12);
        std::erase_if(findings, shows_in_overview);
    }
    if (findings.empty()) {
        document.add(reasons, 4);
    } else {
        document.add_leading(reasons, 4);
        add_evidence(document, result, status.spec.part.geometry, findings, crops_for_a_unit);
    }
    add_wipe_pairs(document, result, true);
    add_photographs(document, result.photographs);
}

}  // namespace

void add_failed_units(Document& document, const LotDossier& dossier) {
    const auto& units = dossier.status.units;
    const auto failed =
        std::ranges::count(units, db::UnitState::failed, [](const db::Unit& unit) { return unit.outcome.state; });
    if (failed == 0) {
        return;
    }
    document.add_heading(
        tr("Failed units"),
        failed > most_pictured_failures
            ? tr("The first {} of {} are shown with their evidence; each of the others has it in its unit report.",
                 most_pictured_failures, grouped(failed))
            : Text());
    Table others{{{tr("No."), 0.4, Align::right}, {tr("Serial"), 1.4}, {tr("Result"), 1}, {tr("Reasons"), 5}}, {}};
    int shown = 0;
    int overviews_left = most_overviews;
    for (std::size_t i = 0; i < units.size(); ++i) {
        const db::Outcome& outcome = units[i].outcome;
        if (outcome.state == db::UnitState::failed && shown++ < most_pictured_failures) {
            add_failed_unit(document, dossier.status, units[i], dossier.results[i], overviews_left);
        } else if (outcome.state == db::UnitState::failed) {
            others.rows.push_back({quiet(grouped(units[i].position)), units[i].serial,
                                   toned(outcome_text(outcome), bad), reasons_text(outcome.reasons, "\n")});
        }
    }
    if (!others.rows.empty()) {
        document.add_heading(tr("Further failed units"));
        document.add(others);
    }
}

void add_allowed_flaws(Document& document, const LotDossier& dossier) {
    bool headed = false;
    for (std::size_t i = 0; i < dossier.results.size(); ++i) {
        const db::Unit& unit = dossier.status.units[i];
        const db::Result& result = dossier.results[i];
        std::vector<Text> notes;
        for (const auto& [finding, grade] : result.findings) {
            if (finding.zone && !finding.note.empty()) {
                notes.push_back(tr("{}: {}", check_label(name_of(finding.kind)), finding.note));
            }
        }
        for (const specs::OperatorAnswer& answer : unit.outcome.answers) {
            if (!answer.note.empty()) {
                notes.push_back(tr("{}: {}", dossier.status.spec.part.worded(answer.check), answer_text(answer)));
            }
        }
        if (unit.outcome.state == db::UnitState::failed || (notes.empty() && result.photographs.empty())) {
            continue;
        }
        if (!std::exchange(headed, true)) {
            document.add_heading(tr("Flaws on units that did not fail"),
                                 tr("As the inspector noted or photographed them."));
        }
        document.continue_with(nullptr);
        document.add_leading(unit_heading(unit.serial, outcome_text(unit.outcome), tone_of(unit.outcome.state)), 10);
        document.continue_with(continued(unit.serial));
        document.add_bullets(notes);
        add_photographs(document, result.photographs);
    }
}

void add_exceptions(Document& document, const db::LotStatus& status) {
    Table waiting{{{tr("Serial"), 1.1}, {tr("State"), 1.35}, {tr("Waiting for"), 5.2}}, {}};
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
        document.add_heading(tr("Units in review"));
        document.add(waiting);
    }
    document.add_heading(tr("Retests, reviews and overrides"),
                         tests.empty() ? Text()
                                       : tr("A retest replaces a failure only with a recorded reason, or where a wipe "
                                            "took the marks away. A station error counts against no one."));
    if (tests.empty()) {
        document.add(text(tr("None: each unit was tested once, and no verdict was changed."), small), 3);
    } else {
        document.add(events_table(tests, true));
    }
}

void add_not_checked(Document& document, const LotDossier& dossier) {
    std::map<Text, int> units_by_check;
    for (std::size_t i = 0; i < dossier.results.size(); ++i) {
        const db::Outcome& outcome = dossier.status.units[i].outcome;
        if (outcome.is_tested()) {
            for (const Text& check : still_not_checked(dossier.results[i], outcome.answers)) {
                ++units_by_check[omission_label(check, dossier.status.spec.part)];
            }
        }
    }
    std::map<int, std::vector<Text>, std::greater<>> checks_by_count;
    for (const auto& [check, units] : units_by_check) {
        checks_by_count[units].push_back(check);
    }
    std::vector<Text> lines;
    for (const auto& [units, checks] : checks_by_count) {
        lines.push_back(units == dossier.status.units_tested
                            ? tr("Left out on every unit: {}.", clauses(checks))
                            : tr("Left out on {}: {}.", units_text(units), clauses(checks)));
    }
    const bool any_failed = std::ranges::any_of(
        dossier.status.units, [](const db::Unit& unit) { return unit.outcome.state == db::UnitState::failed; });
    document.add_heading(
        tr("Not checked"),
        any_failed ? tr("A unit that has failed needs only those operator checks that could put it in a worse class.")
                   : Text());
    document.add_bullets(lines.empty() ? std::vector<Text>{tr("Every check of the spec was made on every unit tested.")}
                                       : lines);
}

void add_unit_list(Document& document, const db::LotStatus& status) {
    constexpr std::size_t long_serial = 16;
    const std::size_t count = std::min(status.units.size(), most_listed_units);
    const bool wide =
        std::ranges::any_of(status.units, [](const db::Unit& unit) { return unit.serial.size() > long_serial; });
    const std::size_t across = wide ? 2 : 3;
    document.add_heading(tr("All units"), count < status.units.size()
                                              ? tr("The first {} of {}; the workbook has them all.", grouped(count),
                                                   grouped(status.units.size()))
                                              : tr("In the order of testing."));
    Table table;
    for (std::size_t i = 0; i < across; ++i) {
        table.columns.insert(table.columns.end(),
                             {{tr("No."), 0.55, Align::right}, {tr("Serial"), wide ? 3.6 : 1.9}, {tr("Result"), 1.4}});
    }
    for (std::size_t i = 0; i < count; ++i) {
        const db::Unit& unit = status.units[i];
        Row& row = i % across == 0 ? table.rows.emplace_back() : table.rows.back();
        const db::UnitState state = unit.outcome.state;
        row.insert(row.end(),
                   {quiet(unit.position > 0 ? grouped(unit.position) : verbatim("–")), unit.serial,
                    state == db::UnitState::passed
                        ? quiet(outcome_text(unit.outcome))
                        : toned(state == db::UnitState::checks_open ? tr("Checks open") : outcome_text(unit.outcome),
                                tone_of(state))});
    }
    table.rows.back().resize(table.columns.size());
    document.add(table);
}

}  // namespace reports
