#include <algorithm>
#include <cmath>

#include "specs/judging/escape.hpp"
#include "specs/judging/judge.hpp"
#include "specs/judging/stuck_dots.hpp"
#include "specs/judging/wording.hpp"
#include "specs/support/error.hpp"

namespace specs {
namespace {

void require_sound(const Finding& finding, std::size_t index) {
    const auto is_size = [](double mm) { return std::isfinite(mm) && mm >= 0; };
    if (!std::isfinite(finding.x_mm) || !std::isfinite(finding.y_mm) || !is_size(finding.length_mm) ||
        !is_size(finding.width_mm) || !is_size(finding.length_uncertainty_mm) ||
        !is_size(finding.width_uncertainty_mm)) {
        throw Error(tr("Finding {} has a size that is negative or not a number.", index + 1));
    }
}

class FindingJudge {
public:
    FindingJudge(const Part& part, const std::vector<Finding>& findings)
        : part_(part), findings_(findings), book_(part), sure_(book_.rules().size()), possible_(sure_) {}

    Judgement judge() {
        const DotJudgement dots = judge_stuck_dots(part_, findings_);
        for (std::size_t index = 0; index < findings_.size(); ++index) {
            require_sound(findings_[index], index);
            const bool is_dot = dots.grades.contains(index);
            possibilities_.push_back(is_dot ? Possibilities{RuleSet()} : possibilities_of(findings_[index]));
            enrol(index);
            judgement_.grades.push_back(is_dot ? dots.grades.at(index) : grade_of(findings_[index]));
        }
        for (std::size_t rule = 0; rule < book_.rules().size(); ++rule) {
            weigh(rule);
        }
        for (const Severity severity : all_severities) {
            fail_joint_breaches(severity);
        }
        for (const auto& [rule, breach] : doubts_) {
            add_reason(Verdict::review, book_.rules()[rule], word_doubt(book_.rules()[rule], breach, findings_),
                       in_doubt(rule, breach));
        }
        judgement_.reasons.insert(judgement_.reasons.end(), dots.reasons.begin(), dots.reasons.end());
        sort_reasons(judgement_.reasons);
        return std::move(judgement_);
    }

private:
    Possibilities possibilities_of(const Finding& finding) const {
        const Sorter& sorter = book_.sorter();
        Possibilities all;
        const auto add = [&](RuleSet rules) {
            if (std::ranges::count(all, rules) == 0) {
                all.push_back(std::move(rules));
            }
        };
        const auto add_kind = [&](DefectKind kind, std::optional<Zone> zone) {
            if (!is_measured(kind) || !zone) {
                add(is_measured(kind) ? RuleSet() : RuleSet{book_.rule_against(kind)});
                return;
            }
            add(book_.rules_at(sorter.places_of(kind, box_around(finding.length_mm, finding.width_mm)), *zone));
            const std::vector<SizeBox> cells =
                sorter.cells_in(kind, box_around(finding.length_mm, finding.width_mm, finding.length_uncertainty_mm,
                                                 finding.width_uncertainty_mm));
            if (cells.size() > 1) {
                for (const SizeBox& cell : cells) {
                    add(book_.rules_at(sorter.places_of(kind, cell), *zone));
                }
            }
        };
        for (const std::optional<Zone> zone : zones_of(part_.geometry, finding)) {
            add_kind(finding.kind, zone);
            if (finding.may_be_nothing()) {
                add({});
            } else if (finding.other_kind) {
                add_kind(*finding.other_kind, zone);
            }
        }
        return all;
    }

    void enrol(std::size_t index) {
        const Possibilities& options = possibilities_[index];
        std::map<std::size_t, std::size_t> votes;
        for (const RuleSet& rules : options) {
            for (const std::size_t rule : rules) {
                ++votes[rule];
            }
        }
        for (const auto& [rule, count] : votes) {
            possible_[rule].push_back(index);
            if (count == options.size()) {
                sure_[rule].push_back(index);
            }
        }
    }

    /// By the measured size, in the strictest zone that it may reach. Reasons raise the standing later.
    Grade grade_of(const Finding& finding) {
        if (!is_measured(finding.kind)) {
            return {.standing = Standing::counted, .rule = book_.rules()[book_.rule_against(finding.kind)].statement};
        }
        const std::optional<Zone> zone = zones_of(part_.geometry, finding).front();
        if (!zone) {
            return {.rule = tr("outside the viewing area")};
        }
        const std::vector<Place> places =
            book_.sorter().places_of(finding.kind, box_around(finding.length_mm, finding.width_mm));
        if (places.empty()) {
            return {.rule = tr("no table names this kind, so it is only recorded")};
        }
        const auto limiting = std::ranges::find_if(places, [&](Place place) { return book_.limits(place, *zone); });
        const Place place = limiting == places.end() ? places.front() : *limiting;
        const auto [known, is_new] = statements_.try_emplace(place);
        if (is_new) {
            known->second = book_.statement_of(place);
        }
        return {.standing = limiting == places.end() ? Standing::disregarded : Standing::counted,
                .table = part_.tables[place.table].name,
                .row = book_.sorter().is_uncovered(place) ? 0 : static_cast<int>(place.row) + 1,
                .rule = known->second};
    }

    void weigh(std::size_t index) {
        const Rule& rule = book_.rules()[index];
        if (const Breach sure = book_.breach_of(index, sure_[index], findings_); !sure.findings.empty()) {
            const auto is_unplaced = [this](std::size_t finding) { return findings_[finding].zone.has_value(); };
            if (rule.depends_on_position() && std::ranges::any_of(sure.findings, is_unplaced)) {
                // They count as lying in one place, which is the worst that they can do.
                add_reason(Verdict::review, rule, word_unplaced(rule, sure, findings_), sure.findings);
                return;
            }
            // A person must see every defect that may be theirs to judge.
            const Breach shown = rule.asks ? book_.breach_of(index, possible_[index], findings_) : sure;
            add_reason(rule.asks ? Verdict::review : Verdict::fail, rule, word_breach(rule, shown, findings_),
                       shown.findings);
        } else if (possible_[index].size() > sure_[index].size()) {
            if (Breach possible = book_.breach_of(index, possible_[index], findings_); !possible.findings.empty()) {
                doubts_.emplace(index, std::move(possible));
            }
        }
    }

    /// Turns doubts of that class or worse into failures where no choice of sizes meets them all.
    void fail_joint_breaches(Severity severity) {
        if (worst_failed_class(judgement_.reasons) >= severity) {
            return;
        }
        RuleSet doubtful;
        for (const auto& [rule, breach] : doubts_) {
            if (!book_.rules()[rule].asks && book_.rules()[rule].severity >= severity) {
                doubtful.push_back(rule);
            }
        }
        for (const JointBreach& breach : find_joint_breaches(book_, doubtful, findings_, possibilities_)) {
            Rule joint{.severity = severity};
            for (const std::size_t index : breach.rules) {
                const Rule& rule = book_.rules()[index];
                joint.statement =
                    joint.statement.empty() ? rule.statement : tr("{}; {}", joint.statement, rule.statement);
                if (rule.severity == severity) {
                    joint.check = joint.check.empty() ? rule.check : joint.check;
                    doubts_.erase(index);  // a doubt of a worse class stays open
                }
            }
            add_reason(Verdict::fail, joint, word_joint_breach(book_.rules(), breach, findings_), breach.findings);
        }
    }

    /// The offenders whose size or kind decides the matter.
    std::vector<std::size_t> in_doubt(std::size_t rule, const Breach& breach) const {
        std::vector<std::size_t> uncertain;
        std::ranges::set_difference(breach.findings, sure_[rule], std::back_inserter(uncertain));
        return uncertain;
    }

    void add_reason(Verdict effect, const Rule& rule, Text text, std::vector<std::size_t> findings) {
        const Standing standing = effect == Verdict::fail ? Standing::rejected : Standing::doubtful;
        for (const std::size_t index : findings) {
            judgement_.grades[index].standing = std::max(judgement_.grades[index].standing, standing);
        }
        judgement_.reasons.push_back(
            {effect, rule.severity, rule.check, std::move(text), rule.statement, std::move(findings)});
    }

    const Part& part_;
    const std::vector<Finding>& findings_;
    RuleBook book_;
    std::vector<Possibilities> possibilities_;        ///< by finding
    std::vector<std::vector<std::size_t>> sure_;      ///< by rule, the findings that fall under it at every size
    std::vector<std::vector<std::size_t>> possible_;  ///< and those that do at some size
    std::map<std::size_t, Breach> doubts_;            ///< by rule
    std::map<Place, Text> statements_;
    Judgement judgement_;
};

}  // namespace

Judgement judge_findings(const Part& part, const std::vector<Finding>& findings) {
    return FindingJudge(part, findings).judge();
}

}  // namespace specs
