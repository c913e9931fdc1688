#include "station/parts/what_if.hpp"

#include <algorithm>
#include <set>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/dirt/marks.hpp"
#include "station/testing/verdict.hpp"

namespace station {
namespace {

/// Whether the reason would stand under any spec, as a failed controller test or a missing pattern does.
bool is_beyond_the_spec(const specs::Reason& reason) {
    return reason.findings.empty() && reason.check != required_reading &&
           !(reason.severity && specs::quantity_named(reason.check));
}

std::vector<specs::Reason> reasons_by(const specs::Part& part, const db::Result& result) {
    std::vector<specs::Finding> findings;
    for (const db::GradedFinding& graded : result.findings) {
        findings.push_back(graded.finding);
    }
    std::vector<specs::Reason> reasons = judge_marks(part, findings, result.wiped).reasons;
    std::ranges::move(specs::judge_measurements(part, result.measurements), std::back_inserter(reasons));
    std::ranges::copy_if(result.reasons, std::back_inserter(reasons), is_beyond_the_spec);
    if (specs::worst_failed_class(reasons) < specs::Severity::major) {
        std::ranges::copy(missing_readings(part, result.measurements), std::back_inserter(reasons));
    }

    std::map<const specs::OperatorCheck*, specs::OperatorAnswer> answers;
    for (const specs::OperatorAnswer& answer : db::all_answers(result)) {
        answers[part.check_named(answer.check)] = answer;
    }
    answers.erase(nullptr);
    for (const auto& [check, answer] : answers) {
        try {
            std::ranges::copy(specs::judge_answers(part, {answer}), std::back_inserter(reasons));
        } catch (const specs::Error& error) {
            // The check now asks for other sizes than the operator gave.
            reasons.push_back({specs::Verdict::review, check->severity, check->name, error.text()});
        }
    }
    specs::sort_reasons(reasons);
    return reasons;
}

Ruling ruling_of(const std::vector<specs::Reason>& reasons) {
    return {specs::worst_effect(reasons), specs::worst_failed_class(reasons)};
}

Text what_changed(const std::vector<specs::Reason>& before, const std::vector<specs::Reason>& after) {
    const auto first_only_in = [](const auto& these, const auto& those) {
        return std::ranges::find_if(
            these, [&](const specs::Reason& reason) { return std::ranges::count(those, reason) == 0; });
    };
    if (const auto added = first_only_in(after, before); added != after.end()) {
        return added->text;
    }
    const auto gone = first_only_in(before, after);
    return gone == before.end() ? Text() : tr("No longer: {}", gone->text);
}

}  // namespace

Rejudging rejudge_stored_units(db::Database& database, const specs::Part& before, const specs::Part& after,
                               int most_tests) {
    std::vector<db::ResultSummary> tests = db::find_results(database, {.part = before.number}, most_tests + 1);
    Rejudging outcome{.complete = tests.size() <= static_cast<std::size_t>(most_tests)};
    tests.resize(tests.size() - (outcome.complete ? 0 : 1));
    std::set<std::tuple<std::string, std::string, bool>> seen;
    for (db::ResultSummary& test : tests) {
        if (test.verdict == specs::Verdict::error ||
            !seen.emplace(specs::lower_case(test.serial), test.lot, test.simulated).second) {
            continue;
        }
        ++outcome.units;
        const db::Result result = db::load_result(database, test.id, db::Pictures::without);
        const std::vector<specs::Reason> was = reasons_by(before, result);
        const std::vector<specs::Reason> now = reasons_by(after, result);
        if (ruling_of(was) != ruling_of(now)) {
            outcome.changed.push_back({std::move(test), ruling_of(was), ruling_of(now), what_changed(was, now)});
        }
    }
    return outcome;
}

specs::Judgement try_defects(const specs::Part& part, const TriedDefects& trial) {
    const specs::RectMm active = part.geometry.active_area();
    const specs::RectMm view = part.geometry.viewing_area();
    const double in_margin = -view.top > view.bottom - active.bottom ? view.top / 2 : (view.bottom + active.bottom) / 2;
    const double y = trial.zone == specs::Zone::a ? active.bottom / 2 : in_margin;
    std::vector<specs::Finding> findings;
    for (int i = 0; i < trial.count; ++i) {
        const double x = active.right * i / std::max(1, trial.count - 1);
        findings.push_back({trial.kind, x, y, trial.length_mm, trial.width_mm});
        if (trial.kind == specs::DefectKind::line) {
            // Along the rows, so that it stays in its zone.
            findings.back().path = {{x - trial.length_mm / 2, y}, {x + trial.length_mm / 2, y}};
        }
    }
    return specs::judge_findings(part, findings);
}

}  // namespace station
