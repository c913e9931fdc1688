#include "db/lots/outcome.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace db {
namespace {

using specs::Reason;
using specs::Severity;
using specs::Verdict;
using Reasons = std::vector<Reason>;

bool has_effect(const Reasons& reasons, Verdict effect) {
    return std::ranges::find(reasons, effect, &Reason::effect) != reasons.end();
}

/// The result's reasons. Where they do not explain its verdict, one is added, so that the verdict is never lost.
Reasons reasons_of(const ResultSummary& result) {
    Reasons reasons = result.reasons;
    std::erase_if(reasons, [](const Reason& reason) { return reason.effect == Verdict::error; });
    if (result.verdict == Verdict::fail && specs::worst_failed_class(reasons) < result.severity) {
        reasons.push_back({Verdict::fail, result.severity, "test", tr("The station failed the unit.")});
    } else if (result.verdict == Verdict::review && !has_effect(reasons, Verdict::review)) {
        reasons.push_back({Verdict::review, std::nullopt, "test", tr("The station could not tell.")});
    }
    return reasons;
}

/// Goes through all that happened to one unit, in order, keeping the reasons that still stand against it.
class Replay {
public:
    explicit Replay(const specs::Part& part) : part_(part) { answers_.reserve(part.checks.size()); }

    void add(const ResultSummary& result, std::size_t index) {
        if (result.verdict != Verdict::error) {
            latest_ = {index, reasons_of(result), result.only_dirt_went, result.source != ResultSource::eye};
            const bool as_bad = specs::worst_failed_class(latest_->reasons) >= specs::worst_failed_class(test_.reasons);
            if (as_bad || result.only_dirt_went || !result.retest_reason.empty()) {
                let_latest_stand();
            }
        } else if (!tested_) {
            test_.index = index;
        }
        if (result.verdict == Verdict::fail) {
            each_failure_.insert(result.severity.value_or(Severity::major));
        }
        add_answers(result.answers, !result.retest_reason.empty());
        note_class();
        for (const Amendment& amendment : result.amendments) {
            add_amendment(amendment);
            note_class();
        }
    }

    /// The class of each failure since the last override, whether or not it was the unit's worst.
    const std::set<Severity>& each_failure() const { return each_failure_; }

    Outcome outcome() const {
        Outcome outcome{.standing = test_.index,
                        .reasons = standing_reasons(),
                        .needs_retest_reason = latest_.has_value(),
                        .overruled = overruled_};
        outcome.severity = specs::worst_failed_class(outcome.reasons);
        if (outcome.severity && !tested_) {
            outcome.reasons.push_back(
                {Verdict::review, std::nullopt, "test", tr("The station has not tested the unit.")});
        }
        // Once a unit has failed, only what could make it worse is still of interest.
        const auto could_worsen = [&](Severity severity) { return outcome.severity < severity; };
        std::erase_if(outcome.reasons, [&](const Reason& reason) {
            return reason.effect == Verdict::review && !could_worsen(reason.severity.value_or(Severity::major));
        });
        outcome.needs_review = has_effect(outcome.reasons, Verdict::review);
        outcome.answers.reserve(answers_.size());
        for (const Answered& answered : answers_) {
            outcome.answers.push_back(answered.answer);
        }
        for (const specs::OperatorCheck& check : part_.checks) {
            // Answers are stored under the spec's own spelling of the name.
            if (!check.first_article_only && could_worsen(check.severity) &&
                std::ranges::count(outcome.answers, check.name, &specs::OperatorAnswer::check) == 0) {
                outcome.unanswered.push_back(check.name);
            }
        }
        outcome.state = state_of(outcome);
        outcome.first_pass = outcome.state == UnitState::passed && !ever_failed_;
        outcome.has_failed_as = failed_as_;
        outcome.has_failed_as.insert(test_failed_as_.begin(), test_failed_as_.end());
        outcome.cleared_by_wipe = cleared_by_wipe_;
        return outcome;
    }

private:
    struct Test {
        std::size_t index = 0;
        Reasons reasons;
        bool after_dirt = false;  ///< a wipe accounts for all that has gone since the test before
        bool by_camera = false;
    };

    struct Answered {
        specs::OperatorAnswer answer;
        Reasons reasons;
    };

    void let_latest_stand() {
        if (latest_) {
            if (!latest_->after_dirt) {
                note_failure(test_.reasons);
            }
            // The station can show that a mark went with the wipe. An inspector can only say so.
            const auto now = specs::worst_failed_class(latest_->reasons);
            for (const Severity before : std::exchange(test_failed_as_, {})) {
                if (latest_->after_dirt && latest_->by_camera && before > now) {
                    cleared_by_wipe_ = true;
                } else {
                    failed_as_.insert(before);
                }
            }
            test_ = std::move(*latest_);
            latest_.reset();
            tested_ = true;
            overruled_ = !engineers_reasons_.empty();
        }
    }

    void note_failure(const Reasons& reasons) { ever_failed_ = ever_failed_ || has_effect(reasons, Verdict::fail); }

    void note_class() {
        std::optional<Severity> by_people = specs::worst_failed_class(engineers_reasons_);
        for (const Answered& answered : answers_) {
            by_people = std::max(by_people, specs::worst_failed_class(answered.reasons));
        }
        if (const auto by_test = specs::worst_failed_class(test_.reasons); by_test > by_people) {
            test_failed_as_.insert(*by_test);
        } else if (by_people) {
            failed_as_.insert(*by_people);
        }
    }

    void add_answers(const std::vector<specs::OperatorAnswer>& answers, bool with_reason) {
        for (const specs::OperatorAnswer& answer : answers) {
            const bool plain_ok = answer.outcome == specs::OperatorAnswer::Outcome::ok && answer.flaws.empty();
            Answered answered{answer, plain_ok ? Reasons() : specs::judge_answers(part_, {answer})};
            note_failure(answered.reasons);
            if (const auto severity = specs::worst_failed_class(answered.reasons)) {
                each_failure_.insert(*severity);
            }
            const auto earlier =
                std::ranges::find_if(answers_, [&](const Answered& old) { return old.answer.check == answer.check; });
            if (earlier == answers_.end()) {
                answers_.push_back(std::move(answered));
            } else if (with_reason || has_effect(answered.reasons, Verdict::fail) ||
                       !has_effect(earlier->reasons, Verdict::fail)) {
                *earlier = std::move(answered);
            }
        }
    }

    template <typename Change>
    void change_reasons(Change change) {
        change(test_.reasons);
        for (Answered& answered : answers_) {
            change(answered.reasons);
        }
    }

    /// A doubt without a class is about the pictures, and no operator's opinion settles it.
    static void settle_doubts(Reasons& reasons, const Amendment& review) {
        const auto decided = [](const Reason& reason) { return reason.effect == Verdict::review && reason.severity; };
        if (review.verdict == Verdict::pass) {
            std::erase_if(reasons, decided);
            return;
        }
        for (Reason& reason : reasons) {
            if (decided(reason)) {
                reason.effect = Verdict::fail;
                reason.text = tr("Failed in review by {}: {}", review.who, reason.text);
            }
        }
    }

    void overrule(const Amendment& amendment) {
        note_failure(test_.reasons);
        change_reasons([](Reasons& reasons) { reasons.clear(); });
        engineers_reasons_.clear();
        if (amendment.verdict != Verdict::pass) {
            engineers_reasons_.push_back({Verdict::fail, amendment.severity.value_or(Severity::major), "override",
                                          tr("Failed by {}: {}", amendment.who, amendment.reason)});
        }
        note_failure(engineers_reasons_);
        latest_.reset();
        overruled_ = true;
        failed_as_.clear();
        test_failed_as_.clear();
        each_failure_.clear();
    }

    void add_amendment(const Amendment& amendment) {
        switch (amendment.kind) {
            case Amendment::Kind::answers:
                add_answers(amendment.answers, !amendment.reason.empty());
                break;
            case Amendment::Kind::review:
                change_reasons([&](Reasons& reasons) { settle_doubts(reasons, amendment); });
                if (amendment.severity) {
                    each_failure_.insert(*amendment.severity);
                }
                break;
            case Amendment::Kind::retest_reason:
                let_latest_stand();
                break;
            case Amendment::Kind::overruled:
                overrule(amendment);
                break;
            case Amendment::Kind::lens_mark:
                test_.reasons = {{Verdict::review, std::nullopt, "lens", amendment.reason}};
                test_failed_as_.clear();
                break;
            case Amendment::Kind::voided:
            case Amendment::Kind::serial:
                break;
        }
    }

    Reasons standing_reasons() const {
        Reasons reasons = engineers_reasons_;
        reasons.insert(reasons.end(), test_.reasons.begin(), test_.reasons.end());
        for (const Answered& answered : answers_) {
            reasons.insert(reasons.end(), answered.reasons.begin(), answered.reasons.end());
        }
        return reasons;
    }

    UnitState state_of(const Outcome& outcome) const {
        if (has_effect(outcome.reasons, Verdict::fail)) {
            return UnitState::failed;
        }
        if (!tested_) {
            return UnitState::untested;
        }
        if (outcome.needs_review) {
            return UnitState::in_review;
        }
        return outcome.unanswered.empty() ? UnitState::passed : UnitState::checks_open;
    }

    const specs::Part& part_;
    Test test_;                   ///< the one that stands
    std::optional<Test> latest_;  ///< a better one after it, which lacks a reason
    std::vector<Answered> answers_;
    Reasons engineers_reasons_;  ///< no retest takes these back
    bool tested_ = false;
    bool overruled_ = false;
    bool ever_failed_ = false;  ///< by anything but the test that stands
    std::set<Severity> failed_as_;
    std::set<Severity> test_failed_as_;  ///< by the test that stands, which dirt may yet explain
    std::set<Severity> each_failure_;
    bool cleared_by_wipe_ = false;
};

}  // namespace

std::string_view name_of(UnitState state) {
    constexpr std::array names{"untested", "in_review", "checks_open", "passed", "failed", "void"};
    return names.at(static_cast<std::size_t>(state));
}

Text label_of(UnitState state) {
    constexpr std::array labels{phrase_in("unit state", "not tested"),
                                phrase_in("unit state", "in review"),
                                phrase_in("unit state", "operator checks open"),
                                phrase_in("unit state", "passed"),
                                phrase_in("unit state", "failed"),
                                phrase_in("unit state", "void")};
    return labels.at(static_cast<std::size_t>(state));
}

std::optional<Verdict> Outcome::verdict() const {
    constexpr std::array<std::optional<Verdict>, 6> by_state{Verdict::error, Verdict::review, std::nullopt,
                                                             Verdict::pass,  Verdict::fail,   Verdict::error};
    return by_state.at(static_cast<std::size_t>(state));
}

Outcome outcome_of(const specs::Part& part, const std::vector<ResultSummary>& results) {
    const auto replayed = [&](bool with_void) {
        Replay replay(part);
        for (std::size_t index = 0; index < results.size(); ++index) {
            if (with_void || !results[index].is_void()) {
                replay.add(results[index], index);
            }
        }
        return replay;
    };
    const auto voids = std::ranges::count_if(results, &ResultSummary::is_void);
    if (voids == 0) {
        return replayed(false).outcome();
    }
    Outcome outcome = voids < std::ssize(results) ? replayed(false).outcome()
                                                  : Outcome{.state = UnitState::voided, .standing = results.size() - 1};
    // Tests may have been voided in any order, so any of their failures may have stood for a while.
    const Replay whole = replayed(true);
    outcome.has_failed_as.insert(whole.each_failure().begin(), whole.each_failure().end());
    return outcome;
}

}  // namespace db
