#include <algorithm>
#include <cmath>

#include "specs/criteria/allowance.hpp"
#include "specs/criteria/condition.hpp"
#include "specs/criteria/constants.hpp"
#include "specs/judging/judge.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

/// The flaw's sizes under the check's own symbols, with d and the part's constants. A size that was measured stands.
OperatorAnswer::Sizes sizes_of(const Part& part, const OperatorCheck& check, const OperatorAnswer::Sizes& flaw) {
    OperatorAnswer::Sizes sizes;
    for (const CheckSize& size : check.sizes) {
        const auto given =
            std::ranges::find_if(flaw, [&](const auto& one) { return same_name(one.first, size.symbol); });
        const std::optional<double> value = given == flaw.end() ? constant_for(part, size) : given->second;
        if (!value || !std::isfinite(*value) || *value < 0) {
            throw Error(tr("{} needs {} ({}), as a number that is not negative.", part.worded(check.name), size.symbol,
                           part.worded(size.label)));
        }
        sizes[size.symbol] = *value;
    }
    if (symbols_of(check).size() > check.sizes.size()) {
        sizes["d"] = (sizes["L"] + sizes["W"]) / 2;
    }
    return sizes;
}

Text flaws_text(const OperatorCheck& check, const std::vector<OperatorAnswer::Sizes>& flaws) {
    std::vector<Text> texts;
    for (const OperatorAnswer::Sizes& flaw : flaws) {
        std::vector<std::string> sizes;
        for (const CheckSize& size : check.sizes) {
            sizes.push_back(size.symbol + " " + with_unit(format_number(flaw.at(size.symbol)), size.unit));
        }
        texts.emplace_back("(" + join_words(sizes, "") + ")");
    }
    return list_and(texts);
}

void judge_flaws(const Part& part, const OperatorCheck& check, const OperatorAnswer& answer,
                 std::vector<Reason>& reasons) {
    const Text name = part.worded(check.name);
    if (check.sizes.empty() || answer.flaws.empty()) {
        throw Error(check.sizes.empty() ? tr("{} takes no sizes. Answer OK or NG.", name)
                                        : tr("{} was answered as measured, but without sizes.", name));
    }
    std::vector<Condition> conditions;
    for (const Row& row : check.rows) {
        conditions.push_back(parse_condition(row.when, symbols_of(check)));
    }
    std::map<std::size_t, std::vector<OperatorAnswer::Sizes>> by_row;
    for (const OperatorAnswer::Sizes& flaw : answer.flaws) {
        const OperatorAnswer::Sizes sizes = sizes_of(part, check, flaw);
        const auto fit = std::ranges::find_if(conditions, [&](const Condition& one) { return holds(one, sizes); });
        by_row[fit - conditions.begin()].push_back(sizes);
    }
    for (const auto& [row, flaws] : by_row) {
        Reason reason{.severity = check.severity, .check = check.name};
        if (row == check.rows.size()) {
            reason.text = tr("{} {}; no row accepts those sizes", name, flaws_text(check, flaws));
            reason.rule = tr("{} (no row covers the size: {})", name, label_of(Uncovered::reject));
        } else if (const Quota quota = parse_check_allowance(check.rows[row].allow);
                   quota.most && flaws.size() > static_cast<std::size_t>(*quota.most)) {
            reason.text = tr("{} {}; row {} allows {}", name, flaws_text(check, flaws), row + 1, describe(quota));
            reason.rule = tr("{} ({})", row_title(name, row), describe(part, check.rows[row]));
        } else {
            continue;
        }
        reasons.push_back(std::move(reason));
    }
}

}  // namespace

std::vector<Reason> judge_answers(const Part& part, const std::vector<OperatorAnswer>& answers) {
    std::map<const OperatorCheck*, const OperatorAnswer*> latest;  // in the part's order
    for (const OperatorAnswer& answer : answers) {
        const OperatorCheck* check = part.check_named(answer.check);
        if (check == nullptr) {
            throw Error(tr("{0} has no operator check {1}. `lcdqc spec show {0}` lists its checks.", part.number,
                           in_quotes(answer.check)));
        }
        latest[check] = &answer;
    }
    std::vector<Reason> reasons;
    for (const auto& [check, answer] : latest) {
        if (answer->outcome == OperatorAnswer::Outcome::not_ok) {
            const Text rejected = tr("{}: rejected by the operator", part.worded(check->name));
            reasons.push_back({Verdict::fail, check->severity, check->name,
                               answer->note.empty() ? rejected : tr("{} ({})", rejected, answer->note),
                               part.worded(check->instruction)});
        } else if (answer->outcome == OperatorAnswer::Outcome::measured || !answer->flaws.empty()) {
            judge_flaws(part, *check, *answer, reasons);
        }
    }
    sort_reasons(reasons);
    return reasons;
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

}  // namespace specs
