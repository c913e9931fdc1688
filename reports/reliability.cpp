#include "reports/reliability.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "db/hinted_error.hpp"
#include "db/lots/outcome.hpp"
#include "db/names.hpp"
#include "reports/dossier.hpp"
#include "reports/wording.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

using specs::Verdict;

/// Places are measured on the glass itself, so they repeat far better than this; a line's midpoint wanders most.
constexpr double same_place_mm = 0.3;

bool has_grown(const specs::Finding& before, const specs::Finding& after) {
    return after.length_mm - before.length_mm > before.length_uncertainty_mm + after.length_uncertainty_mm + 1e-6 ||
           after.width_mm - before.width_mm > before.width_uncertainty_mm + after.width_uncertainty_mm + 1e-6;
}

bool is_among(const std::vector<int>& some, const std::vector<int>& all) {
    return some.empty() == all.empty() &&
           std::ranges::all_of(some, [&](int one) { return std::ranges::find(all, one) != all.end(); });
}

bool was_there(const specs::Finding& after, const db::Result& before) {
    return std::ranges::any_of(before.findings, [&](const db::GradedFinding& graded) {
        const specs::Finding& earlier = graded.finding;
        const bool alike =
            earlier.kind == after.kind || earlier.other_kind == after.kind || earlier.kind == after.other_kind;
        return alike && is_among(after.columns, earlier.columns) && is_among(after.rows, earlier.rows) &&
               std::hypot(after.x_mm - earlier.x_mm, after.y_mm - earlier.y_mm) <= same_place_mm &&
               !has_grown(earlier, after);
    });
}

void note(UnitComparison& unit, Verdict effect, Text reason) {
    if (unit.verdict != Verdict::fail && effect != Verdict::pass) {
        unit.verdict = effect;
    }
    unit.reasons.push_back(std::move(reason));
}

void compare_findings(UnitComparison& unit) {
    std::map<std::pair<Verdict, specs::DefectKind>, int> counts;
    for (std::size_t i = 0; i < unit.after->findings.size(); ++i) {
        const db::GradedFinding& graded = unit.after->findings[i];
        if (graded.grade.counts() && !was_there(graded.finding, *unit.before)) {
            unit.new_findings.push_back(i);
            const bool doubtful = graded.grade.standing == specs::Standing::doubtful;
            ++counts[{doubtful ? Verdict::review : Verdict::fail, graded.finding.kind}];
        }
    }
    for (const auto& [what, count] : counts) {
        const auto [effect, kind] = what;
        const Text found = count > 1 ? tr("{} ({})", label_of(kind), count) : label_of(kind);
        note(unit, effect,
             effect != Verdict::review  ? tr("New or larger: {}.", found)
             : specs::is_measured(kind) ? tr("New or larger: {}, whose size is in doubt.", found)
                                        : tr("New or larger: {}, which is in doubt.", found));
    }
}

/// Of what the findings do not cover: measurements, operator checks and the pictures themselves.
void compare_reasons(const specs::Part& part, UnitComparison& unit) {
    const auto outcome_of = [&](const db::ResultSummary& test) { return db::outcome_of(part, {test}); };
    const db::Outcome before = outcome_of(*unit.before);
    const db::Outcome after = outcome_of(*unit.after);
    for (const specs::Reason& reason : after.reasons) {
        const bool known = std::ranges::any_of(before.reasons, [&](const specs::Reason& earlier) {
            return earlier.check == reason.check && earlier.effect == reason.effect && earlier.severity;
        });
        if (known) {
            note(unit, Verdict::pass, tr("As before the stress: {}", reason.text));
        } else if (reason.findings.empty()) {
            note(unit, reason.effect == Verdict::fail ? Verdict::fail : Verdict::review, reason.text);
        } else if (unit.new_findings.empty()) {
            note(unit, Verdict::review, tr("No change can be measured, but the verdict differs: {}", reason.text));
        }
    }
    if (before.state == db::UnitState::failed && before.severity >= specs::Severity::major) {
        note(unit, Verdict::review, tr("It had a major defect before the stress, so it proves nothing."));
    }
}

void compare_currents(const specs::Part& part, UnitComparison& unit) {
    for (const specs::Quantity quantity : {specs::Quantity::logic_current, specs::Quantity::backlight_current}) {
        const auto before = std::ranges::find(unit.before->measurements, quantity, &specs::Measurement::quantity);
        const auto after = std::ranges::find(unit.after->measurements, quantity, &specs::Measurement::quantity);
        if (before == unit.before->measurements.end() || after == unit.after->measurements.end()) {
            if (quantity == specs::Quantity::logic_current) {
                note(unit, Verdict::review, tr("The logic current was not measured in both tests."));
            }
            continue;
        }
        const bool within =
            after->value < part.reliability_current_factor * before->value || after->value <= before->value;
        unit.currents.push_back({quantity, before->value, after->value, within});
        if (!within) {
            note(
                unit, Verdict::fail,
                tr("The {} rose from {} to {}; it must stay under {} times its first value.", specs::label_of(quantity),
                   value_text(*before), value_text(*after), specs::format_number(part.reliability_current_factor)));
        }
    }
}

/// The last test before the stress; one that names this stress comes before one that names none.
const db::ResultSummary* baseline(const std::vector<db::ResultSummary>& befores, const db::ResultSummary& after) {
    const db::ResultSummary* best = nullptr;
    for (const db::ResultSummary& before : befores) {
        const bool named = specs::same_name(before.condition, after.condition);
        if (db::name_key(before.serial) == db::name_key(after.serial) && before.time <= after.time &&
            (named || (before.condition.empty() && (best == nullptr || best->condition.empty())))) {
            best = &before;
        }
    }
    return best;
}

bool currents_held(const UnitComparison& unit) {
    return std::ranges::all_of(unit.currents, &CurrentChange::within);
}

/// As in a lot, a later test replaces a failure only with a reason, or when a wipe accounts for what has gone.
UnitComparison compare_unit(db::Database& database, const specs::Part& part, const db::ResultSummary* before,
                            const std::vector<db::ResultSummary>& afters) {
    const auto first = before != nullptr ? std::optional(pictured_result(database, before->id)) : std::nullopt;
    std::optional<UnitComparison> standing;
    for (const db::ResultSummary& after : afters) {
        if (standing && standing->verdict == Verdict::fail && after.retest_reason.empty() &&
            !(after.only_dirt_went && currents_held(*standing))) {
            standing->reasons.push_back(tr("The retest {} has no reason, and does not count.", db::short_id(after.id)));
            continue;
        }
        standing = compare_tests(part, first, pictured_result(database, after.id));
        if (const Text why = retest_text(after); !why.empty()) {
            standing->reasons.push_back(tr("Retested: {}", why));
        }
    }
    return standing ? *standing : compare_tests(part, first, std::nullopt);
}

std::vector<db::ResultSummary> tests_for(db::Database& database, const ReliabilityRequest& request, db::Purpose purpose,
                                         std::optional<bool> simulated) {
    db::ResultFilter filter;
    filter.part = request.part;
    filter.purpose = purpose;
    filter.simulated = simulated;
    std::vector<db::ResultSummary> tests = judged_results(database, filter);
    std::erase_if(tests, [&](const db::ResultSummary& test) {
        const auto is_it = [&](const std::string& serial) { return db::name_key(serial) == db::name_key(test.serial); };
        const bool any_stress =
            request.test.empty() || (test.condition.empty() && purpose == db::Purpose::reliability_before);
        return !(any_stress || specs::same_name(test.condition, request.test)) ||
               !(request.serials.empty() || std::ranges::any_of(request.serials, is_it));
    });
    return tests;
}

}  // namespace

UnitComparison compare_tests(const specs::Part& part, std::optional<db::Result> before,
                             std::optional<db::Result> after) {
    UnitComparison unit{"", "", std::move(before), std::move(after), {}, {}, Verdict::pass, {}};
    for (const auto* test : {&unit.before, &unit.after}) {
        if (*test) {
            unit.serial = (*test)->serial;
            unit.test = (*test)->condition;
        } else {
            note(unit, Verdict::review,
                 test == &unit.before ? tr("It was not tested before the stress.")
                                      : tr("It was not tested after the stress."));
        }
    }
    if (unit.before && unit.after) {
        compare_findings(unit);
        compare_reasons(part, unit);
        compare_currents(part, unit);
    }
    return unit;
}

Reliability reliability(db::Database& database, const ReliabilityRequest& request) {
    const auto afters = tests_for(database, request, db::Purpose::reliability_after, request.simulated);
    if (afters.empty()) {
        const std::string part = specs::in_quotes(request.part);
        const Text lack = request.test.empty()
                              ? tr("No unit of {} has been tested after a stress.", part)
                              : tr("No unit of {} has been tested after {}.", part, specs::in_quotes(request.test));
        throw db::HintedError(specs::sentences({lack, tr("Test each serial before the stress, and again after it.")}),
                              "`lcdqc test` takes --purpose reliability-before and --purpose reliability-after.");
    }
    Reliability report{db::load_spec(database, afters.back().revision), afters.back().simulated, {}, Verdict::pass};
    const auto befores = tests_for(database, request, db::Purpose::reliability_before, report.simulated);

    std::map<std::pair<std::string, std::string>, std::vector<db::ResultSummary>> by_unit;
    for (const db::ResultSummary& after : afters) {
        by_unit[{db::name_key(after.condition), db::name_key(after.serial)}].push_back(after);
    }
    // A unit that went into the stress and never came back must not vanish from the report.
    std::map<std::pair<std::string, std::string>, const db::ResultSummary*> missing;
    for (const db::ResultSummary& before : befores) {
        const std::pair key{db::name_key(before.condition), db::name_key(before.serial)};
        const bool unnamed = before.condition.empty();
        const bool came_back = std::ranges::any_of(by_unit, [&](const auto& unit) {
            return unit.first.second == key.second && (unnamed || unit.first.first == key.first);
        });
        if (!came_back && !(unnamed && !request.test.empty() && request.serials.empty())) {
            missing[key] = &before;
        }
    }
    for (const auto& [key, before] : missing) {
        by_unit.try_emplace(key);
    }
    for (const std::string& serial : request.serials) {
        if (std::ranges::none_of(by_unit,
                                 [&](const auto& unit) { return unit.first.second == db::name_key(serial); })) {
            throw db::HintedError(tr("The serial {} has no reliability test.", specs::in_quotes(serial)),
                                  "Check it against `lcdqc results`.");
        }
    }
    for (const auto& [key, tests] : by_unit) {
        const db::ResultSummary* before = tests.empty() ? missing.at(key) : baseline(befores, tests.front());
        const UnitComparison& unit = report.units.emplace_back(compare_unit(database, report.spec.part, before, tests));
        if (report.verdict != Verdict::fail && unit.verdict != Verdict::pass) {
            report.verdict = unit.verdict;
        }
    }
    return report;
}

Text describe(const Reliability& report) {
    const auto count = std::ranges::count(report.units, report.verdict, &UnitComparison::verdict);
    const Text units = units_text(std::ssize(report.units));
    if (report.verdict == Verdict::pass) {
        return tr("No new defect on {}, and every current is under {} times its first value.", units,
                  specs::format_number(report.spec.part.reliability_current_factor));
    }
    return report.verdict == Verdict::fail ? tr("{} of {} came out of the stress worse.", count, units)
                                           : tr("The comparison is incomplete for {} of {}.", count, units);
}

}  // namespace reports
