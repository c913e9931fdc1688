#include "specs/judging/escape.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace specs {
namespace {

/// In findings weighed; a few hundredths of a second.
constexpr std::size_t search_budget = 300'000;

/// Bounds the recursion. If some of the findings have no way out, then all of them have none.
constexpr std::size_t max_choices = 500;

/// A finding that must fall under one of several sets of rules.
struct Choice {
    std::size_t finding;
    Possibilities options;
};

using Members = std::map<std::size_t, std::vector<std::size_t>>;  ///< findings by rule

/// The options cut down to the doubtful rules, less those that only add rules to another.
Possibilities best_options(const Possibilities& all, const RuleSet& doubtful) {
    Possibilities cut;
    for (const RuleSet& rules : all) {
        std::ranges::set_intersection(rules, doubtful, std::back_inserter(cut.emplace_back()));
    }
    std::ranges::sort(
        cut, [](const RuleSet& a, const RuleSet& b) { return a.size() != b.size() ? a.size() < b.size() : a < b; });
    Possibilities best;
    for (const RuleSet& rules : cut) {
        if (std::ranges::none_of(best, [&](const RuleSet& kept) { return std::ranges::includes(rules, kept); })) {
            best.push_back(rules);
        }
    }
    return best;
}

class Search {
public:
    Search(const RuleBook& book, const std::vector<Finding>& findings, Members members, std::vector<Choice> choices)
        : book_(book), findings_(findings), members_(std::move(members)), choices_(std::move(choices)) {
        const auto key = [&](const Choice& choice) {
            return std::tie(choice.options, findings_[choice.finding].x_mm, findings_[choice.finding].y_mm);
        };
        std::ranges::sort(choices_, [&](const Choice& a, const Choice& b) { return key(a) < key(b); });
        choices_.resize(std::min(choices_.size(), max_choices));
    }

    /// Also true when the budget runs out.
    bool escapes(std::size_t depth = 0, std::size_t first_option = 0) {
        if (depth == choices_.size() || spent_ > search_budget) {
            return true;
        }
        const Choice& choice = choices_[depth];
        for (std::size_t option = first_option; option < choice.options.size(); ++option) {
            bool holds = true;
            for (const std::size_t rule : choice.options[option]) {
                members_[rule].push_back(choice.finding);
                spent_ += book_.rules()[rule].depends_on_position() ? members_[rule].size() : 1;
                holds = holds && book_.breach_of(rule, members_[rule], findings_).findings.empty();
            }
            if (holds && escapes(depth + 1, next_is_alike(depth) ? option : 0)) {
                return true;
            }
            for (const std::size_t rule : choice.options[option]) {
                members_[rule].pop_back();
            }
        }
        return false;
    }

private:
    /// Two findings that could change places need not be tried both ways round.
    bool next_is_alike(std::size_t depth) const {
        const auto positional = [&](const RuleSet& rules) {
            return std::ranges::any_of(rules,
                                       [&](std::size_t rule) { return book_.rules()[rule].depends_on_position(); });
        };
        return depth + 1 < choices_.size() && choices_[depth + 1].options == choices_[depth].options &&
               std::ranges::none_of(choices_[depth].options, positional);
    }

    const RuleBook& book_;
    const std::vector<Finding>& findings_;
    Members members_;
    std::vector<Choice> choices_;
    std::size_t spent_ = 0;
};

/// For each rule, a label that it shares with the rules that choices tie it to.
std::vector<std::size_t> tie_rules(std::size_t rule_count, const std::vector<Choice>& choices) {
    std::vector<std::size_t> labels(rule_count);
    std::iota(labels.begin(), labels.end(), 0);
    for (const Choice& choice : choices) {
        const std::size_t label = labels[choice.options.front().front()];
        for (const RuleSet& rules : choice.options) {
            for (const std::size_t rule : rules) {
                if (const std::size_t old = labels[rule]; old != label) {
                    std::ranges::replace(labels, old, label);
                }
            }
        }
    }
    return labels;
}

}  // namespace

std::vector<JointBreach> find_joint_breaches(const RuleBook& book, const RuleSet& doubtful,
                                             const std::vector<Finding>& findings,
                                             const std::vector<Possibilities>& possibilities) {
    if (doubtful.size() < 2) {
        return {};
    }
    Members sure;
    std::vector<Choice> choices;
    for (std::size_t finding = 0; finding < findings.size(); ++finding) {
        Possibilities options = best_options(possibilities[finding], doubtful);
        if (options.size() > 1) {
            choices.push_back({finding, std::move(options)});
            continue;
        }
        for (const std::size_t rule : options.front()) {
            sure[rule].push_back(finding);
        }
    }
    const std::vector<std::size_t> labels = tie_rules(book.rules().size(), choices);
    std::map<std::size_t, std::vector<Choice>> groups;
    for (Choice& choice : choices) {
        const std::size_t label = labels[choice.options.front().front()];
        groups[label].push_back(std::move(choice));
    }
    std::vector<JointBreach> breaches;
    for (const auto& [label, group] : groups) {
        if (Search(book, findings, sure, group).escapes()) {
            continue;
        }
        std::set<std::size_t> involved;
        JointBreach& breach = breaches.emplace_back();
        for (const std::size_t rule : doubtful) {
            if (labels[rule] == label) {
                breach.rules.push_back(rule);
                involved.insert(sure[rule].begin(), sure[rule].end());
            }
        }
        for (const Choice& choice : group) {
            involved.insert(choice.finding);
        }
        breach.findings.assign(involved.begin(), involved.end());
    }
    return breaches;
}

}  // namespace specs
