#include "specs/judging/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "specs/criteria/allowance.hpp"
#include "specs/criteria/condition.hpp"
#include "specs/error.hpp"
#include "specs/input/number.hpp"
#include "specs/input/text.hpp"

namespace specs {
namespace {

constexpr std::array<std::string_view, 4> standing_names{"disregarded", "counted", "doubtful", "rejected"};

int gravity(Verdict effect) {
    constexpr std::array order{Verdict::pass, Verdict::review, Verdict::fail, Verdict::error};
    return static_cast<int>(std::ranges::find(order, effect) - order.begin());
}

/// Three figures, or as many more as show the uncertainty, or tell an exact value from a bound.
std::string value_text(const Measurement& measurement, const Limit& limit) {
    const double magnitude = std::abs(measurement.value);
    int decimals = magnitude >= 100 ? 0 : magnitude >= 10 ? 1 : magnitude >= 1 ? 2 : 3;
    const auto looks_like = [&](std::optional<double> bound) {
        return bound && format_number(*bound, decimals) == format_number(measurement.value, decimals);
    };
    const auto too_coarse = [&] {
        return measurement.uncertainty > 0 ? measurement.uncertainty < std::pow(10, -decimals)
                                           : looks_like(limit.min) || looks_like(limit.max);
    };
    while (decimals < 6 && too_coarse()) {
        ++decimals;
    }
    const std::string text = measurement.uncertainty > 0 ? fmt::format("{0:.{2}f} ± {1:.{2}f}", measurement.value,
                                                                       measurement.uncertainty, decimals)
                                                         : format_number(measurement.value, decimals);

    return with_unit(text, unit_of(measurement.quantity));
}

std::optional<Reason> judge_measurement(const Limit& limit, const Measurement& measurement) {
    const std::string label = capitalised(label_of(limit.quantity));
    Reason reason{.check = std::string(name_of(limit.quantity)), .rule = label + ": " + describe(limit)};
    if (!std::isfinite(measurement.value) || std::isnan(measurement.uncertainty) || measurement.uncertainty < 0) {
        reason.effect = Verdict::error;
        reason.text = label + " could not be measured. Check the instrument and test again";
        return reason;
    }
    const auto millionths = [](double value) { return std::round(value * 1e6); };
    const double low = millionths(measurement.value - measurement.uncertainty);
    const double high = millionths(measurement.value + measurement.uncertainty);
    const double min = millionths(limit.min.value_or(-HUGE_VAL));
    const double max = millionths(limit.max.value_or(HUGE_VAL));
    if (min <= low && high <= max) {
        return std::nullopt;
    }
    reason.effect = high < min || low > max ? Verdict::fail : Verdict::review;
    reason.severity = limit.severity;
    reason.text = fmt::format("{} is {}{}; it must be {}", label, value_text(measurement, limit),
                              reason.effect == Verdict::review ? ", too near its limit to tell" : "", describe(limit));
    return reason;
}

/// The flaw's sizes under the check's own symbols, with d.
OperatorAnswer::Sizes sizes_of(const OperatorCheck& check, const OperatorAnswer::Sizes& flaw) {
    OperatorAnswer::Sizes sizes;
    for (const CheckSize& size : check.sizes) {
        const auto given =
            std::ranges::find_if(flaw, [&](const auto& one) { return same_name(one.first, size.symbol); });
        if (given == flaw.end() || !std::isfinite(given->second) || given->second < 0) {
            throw Error(fmt::format("{} needs {} ({}), as a number that is not negative.", check.name, size.symbol,
                                    size.label));
        }
        sizes[size.symbol] = given->second;
    }
    if (symbols_of(check).size() > check.sizes.size()) {
        sizes["d"] = (sizes["L"] + sizes["W"]) / 2;
    }
    return sizes;
}

std::string flaws_text(const OperatorCheck& check, const std::vector<OperatorAnswer::Sizes>& flaws) {
    std::vector<std::string> texts;
    for (const OperatorAnswer::Sizes& flaw : flaws) {
        std::vector<std::string> sizes;
        for (const CheckSize& size : check.sizes) {
            sizes.push_back(size.symbol + " " + with_unit(format_number(flaw.at(size.symbol)), size.unit));
        }
        texts.push_back("(" + join_words(sizes, "") + ")");
    }
    return join_words(texts);
}

void judge_flaws(const OperatorCheck& check, const OperatorAnswer& answer, std::vector<Reason>& reasons) {
    if (check.sizes.empty() || answer.flaws.empty()) {
        throw Error(check.sizes.empty() ? check.name + " takes no sizes. Answer OK or NG."
                                        : check.name + " was answered as measured, but without sizes.");
    }
    std::vector<Condition> conditions;
    for (const Row& row : check.rows) {
        conditions.push_back(parse_condition(row.when, symbols_of(check)));
    }
    std::map<std::size_t, std::vector<OperatorAnswer::Sizes>> by_row;
    for (const OperatorAnswer::Sizes& flaw : answer.flaws) {
        const OperatorAnswer::Sizes sizes = sizes_of(check, flaw);
        const auto fit = std::ranges::find_if(conditions, [&](const Condition& one) { return holds(one, sizes); });
        by_row[fit - conditions.begin()].push_back(sizes);
    }
    for (const auto& [row, flaws] : by_row) {
        Reason reason{.severity = check.severity, .check = check.name};
        if (row == check.rows.size()) {
            reason.text = fmt::format("{} {}; no row accepts those sizes", check.name, flaws_text(check, flaws));
            reason.rule = check.name + " (no row covers the size: reject)";
        } else if (const Quota quota = parse_check_allowance(check.rows[row].allow);
                   quota.most && flaws.size() > static_cast<std::size_t>(*quota.most)) {
            reason.text =
                fmt::format("{} {}; row {} allows {}", check.name, flaws_text(check, flaws), row + 1, describe(quota));
            reason.rule = fmt::format("{} row {} ({})", check.name, row + 1, describe(check.rows[row]));
        } else {
            continue;
        }
        reasons.push_back(std::move(reason));
    }
}

}  // namespace

std::string_view name_of(Standing standing) {
    return standing_names.at(static_cast<std::size_t>(standing));
}

std::optional<Standing> standing_named(std::string_view name) {
    const auto* found = std::ranges::find(standing_names, name);
    return found == standing_names.end() ? std::nullopt
                                         : std::optional(static_cast<Standing>(found - standing_names.begin()));
}

std::vector<Reason> judge_measurements(const Part& part, const std::vector<Measurement>& measurements) {
    std::vector<Reason> reasons;
    for (const Measurement& measurement : measurements) {
        const Limit* limit = part.limit_for(measurement.quantity);
        if (limit == nullptr || !limit->judges()) {
            continue;
        }
        if (auto reason = judge_measurement(*limit, measurement)) {
            reasons.push_back(std::move(*reason));
        }
    }
    sort_reasons(reasons);
    return reasons;
}

std::vector<Reason> judge_answers(const Part& part, const std::vector<OperatorAnswer>& answers) {
    std::map<const OperatorCheck*, const OperatorAnswer*> latest;  // in the part's order
    for (const OperatorAnswer& answer : answers) {
        const OperatorCheck* check = part.check_named(answer.check);
        if (check == nullptr) {
            throw Error(fmt::format("{0} has no operator check {1}. `lcdqc spec show {0}` lists its checks.",
                                    part.number, in_quotes(answer.check)));
        }
        latest[check] = &answer;
    }
    std::vector<Reason> reasons;
    for (const auto& [check, answer] : latest) {
        if (answer->outcome == OperatorAnswer::Outcome::not_ok) {
            const std::string note = answer->note.empty() ? "" : " (" + answer->note + ")";
            reasons.push_back({Verdict::fail, check->severity, check->name,
                               check->name + ": rejected by the operator" + note, check->instruction});
        } else if (answer->outcome == OperatorAnswer::Outcome::measured || !answer->flaws.empty()) {
            judge_flaws(*check, *answer, reasons);
        }
    }
    sort_reasons(reasons);
    return reasons;
}

Judgement judge(const Part& part, const std::vector<Finding>& findings, const std::vector<Measurement>& measurements,
                const std::vector<OperatorAnswer>& answers) {
    Judgement judgement = judge_findings(part, findings);
    std::ranges::copy(judge_measurements(part, measurements), std::back_inserter(judgement.reasons));
    std::ranges::copy(judge_answers(part, answers), std::back_inserter(judgement.reasons));
    sort_reasons(judgement.reasons);
    return judgement;
}

std::vector<Quantity> unmeasured(const Part& part, const std::vector<Measurement>& measurements) {
    std::vector<Quantity> missing;
    for (const Limit& limit : part.limits) {
        if (limit.judges() && std::ranges::count(measurements, limit.quantity, &Measurement::quantity) == 0) {
            missing.push_back(limit.quantity);
        }
    }
    return missing;
}

std::vector<std::string> unanswered(const Part& part, const std::vector<OperatorAnswer>& answers) {
    std::vector<std::string> missing;
    for (const OperatorCheck& check : part.checks) {
        const auto is_for_it = [&](const OperatorAnswer& answer) { return same_name(answer.check, check.name); };
        if (!check.first_article_only && std::ranges::none_of(answers, is_for_it)) {
            missing.push_back(check.name);
        }
    }
    return missing;
}

Verdict worst_effect(const std::vector<Reason>& reasons) {
    Verdict worst = Verdict::pass;
    for (const Reason& reason : reasons) {
        worst = gravity(reason.effect) > gravity(worst) ? reason.effect : worst;
    }
    return worst;
}

void sort_reasons(std::vector<Reason>& reasons) {
    const auto rank = [](const Reason& reason) { return std::pair(gravity(reason.effect), reason.severity); };
    std::stable_sort(reasons.begin(), reasons.end(),
                     [&](const Reason& a, const Reason& b) { return rank(a) > rank(b); });
}

std::optional<Severity> worst_failed_class(const std::vector<Reason>& reasons) {
    std::optional<Severity> worst;
    for (const Reason& reason : reasons) {
        if (reason.effect == Verdict::fail) {
            worst = std::max(worst, reason.severity);
        }
    }
    return worst;
}

}  // namespace specs
