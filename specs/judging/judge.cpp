#include "specs/judging/judge.hpp"

#include <algorithm>
#include <array>

namespace specs {
namespace {

constexpr std::array<std::string_view, 4> standing_names{"disregarded", "counted", "doubtful", "rejected"};

int gravity(Verdict effect) {
    constexpr std::array order{Verdict::pass, Verdict::review, Verdict::fail, Verdict::error};
    return static_cast<int>(std::ranges::find(order, effect) - order.begin());
}

}  // namespace

std::string_view name_of(Standing standing) {
    return standing_names.at(static_cast<std::size_t>(standing));
}

Text label_of(Standing standing) {
    constexpr std::array labels{phrase_in("standing", "disregarded"), phrase_in("standing", "counted"),
                                phrase_in("standing", "doubtful"), phrase_in("standing", "rejected")};
    return labels.at(static_cast<std::size_t>(standing));
}

std::optional<Standing> standing_named(std::string_view name) {
    const auto* found = std::ranges::find(standing_names, name);
    return found == standing_names.end() ? std::nullopt
                                         : std::optional(static_cast<Standing>(found - standing_names.begin()));
}

Judgement judge(const Part& part, const std::vector<Finding>& findings, const std::vector<Measurement>& measurements,
                const std::vector<OperatorAnswer>& answers) {
    Judgement judgement = judge_findings(part, findings);
    std::ranges::copy(judge_measurements(part, measurements), std::back_inserter(judgement.reasons));
    std::ranges::copy(judge_answers(part, answers), std::back_inserter(judgement.reasons));
    sort_reasons(judgement.reasons);
    return judgement;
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
