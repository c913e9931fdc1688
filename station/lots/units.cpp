#include "station/lots/units.hpp"

#include <algorithm>
#include <functional>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/dirt/wipe.hpp"
#include "station/lots/workflow.hpp"

namespace station {
namespace {

using specs::Verdict;

void require_changeable(db::Database& database, const db::Unit& unit) {
    if (!unit.standing().lot.empty()) {
        require_open(db::load_lot(database, unit.standing().lot));
    }
    if (unit.outcome.state == db::UnitState::voided) {
        throw specs::Error(tr("Each test of {} is void. Test the module again.", unit.serial));
    }
}

/// The result of a study or a known sample shows how well the station works, so it cannot be voided or renamed.
void require_about_a_module(const db::ResultSummary& result) {
    using enum db::Purpose;
    if (result.lot.empty() &&
        (result.purpose == study || result.purpose == agreement || result.purpose == known_sample)) {
        throw specs::Error(tr("Result {} was made to check the station, and stays as it is.", db::short_id(result.id)));
    }
}

/// The amendment that `make` gives for the unit as it stands is added to the unit's latest result, which keeps all
/// that happened to a unit in one order.
template <typename Make>
db::Unit amended(db::Database& database, std::string_view result_id, Make make) {
    db::Transaction transaction(database);
    const db::Unit unit = unit_of(database, result_id);
    require_changeable(database, unit);
    const db::ResultSummary& latest =
        *std::find_if_not(unit.results.rbegin(), unit.results.rend(), std::mem_fn(&db::ResultSummary::is_void));
    db::amend(database, latest.id, make(unit));
    db::Unit after = unit_of(database, latest.id);
    transaction.commit();
    return after;
}

void require_wipeable(db::Database& database, const db::Unit& unit) {
    const auto judged = std::find_if(unit.results.rbegin(), unit.results.rend(),
                                     [](const db::ResultSummary& test) { return test.is_judged(); });
    const db::Result retest = db::load_result(database, judged->id, db::Pictures::without);
    const specs::Part part = db::load_spec(database, retest.revision).part;
    if (const auto lasting = UnitPast(database, retest).beyond_wiping(part, retest)) {
        throw specs::Error(
            tr("No wipe can mend what unit {} failed for: {}. Say what else was done.", unit.serial, lasting->text));
    }
}

}  // namespace

std::vector<specs::OperatorCheck> checks_for(const specs::Part& part, db::Purpose purpose) {
    std::vector<specs::OperatorCheck> checks = part.checks;
    std::erase_if(checks, [&](const specs::OperatorCheck& check) {
        return check.first_article_only && purpose != db::Purpose::first_article;
    });
    return checks;
}

db::Unit answer_checks(db::Database& database, std::string_view result_id,
                       const std::vector<specs::OperatorAnswer>& answers, std::string_view who,
                       const db::Remark& reason) {
    return amended(database, result_id, [&](const db::Unit& unit) {
        if (answers.empty()) {
            throw specs::Error(tr("No check was answered."));
        }
        const specs::Part part = db::load_spec(database, unit.standing().revision).part;
        const auto fails = [&](const specs::OperatorAnswer& answer) {
            return specs::worst_effect(specs::judge_answers(part, {answer})) == Verdict::fail;
        };
        const Text why = db::clean_reason(reason, tr("The reason"));
        std::vector<specs::OperatorAnswer> given = unit.outcome.answers;
        for (const specs::OperatorAnswer& answer : answers) {
            const auto taken_back = [&](const specs::OperatorAnswer& earlier) {
                return part.check_named(earlier.check) == part.check_named(answer.check) && fails(earlier);
            };
            if (!fails(answer) && why.empty() && std::ranges::any_of(given, taken_back)) {
                throw specs::Error(tr("Unit {} has failed the check \"{}\". Give a reason to take that back.",
                                      unit.serial, part.worded(answer.check)));
            }
            given.push_back(answer);
        }
        return db::Amendment{db::Amendment::Kind::answers, std::string(who), why, answers};
    });
}

bool operator_may_decide(const db::Outcome& outcome) {
    return outcome.needs_review && std::ranges::all_of(outcome.reasons, [](const specs::Reason& reason) {
               return reason.effect != Verdict::review || reason.severity;
           });
}

db::Unit decide_review(db::Database& database, std::string_view result_id, Verdict verdict, std::string_view who,
                       const db::Remark& reason) {
    return amended(database, result_id, [&](const db::Unit& unit) {
        if (verdict != Verdict::pass && verdict != Verdict::fail) {
            throw specs::Error(tr("A review ends in pass or fail."));
        }
        if (!unit.outcome.needs_review) {
            throw specs::Error(tr("Unit {} is not in review ({}). Only an engineer can override a verdict.",
                                  unit.serial, label_of(unit.outcome.state)));
        }
        db::Amendment review{db::Amendment::Kind::review, std::string(who), reason.words, {}, verdict};
        for (const specs::Reason& doubt : unit.outcome.reasons) {
            if (doubt.effect == Verdict::review && !doubt.severity) {
                throw specs::Error(tr("The doubt about unit {} is not for an operator to settle: test it again. {}",
                                      unit.serial, doubt.text));
            }
            if (doubt.effect == Verdict::review && verdict == Verdict::fail) {
                review.severity = std::max(review.severity, doubt.severity);
            }
        }
        return review;
    });
}

db::Unit give_retest_reason(db::Database& database, std::string_view result_id, std::string_view who,
                            const db::Remark& reason) {
    return amended(database, result_id, [&](const db::Unit& unit) {
        if (!unit.outcome.needs_retest_reason) {
            throw specs::Error(
                tr("Unit {} has no better retest that waits for a reason. Test it again first.", unit.serial));
        }
        if (speaks_of_wiping(reason.words)) {
            require_wipeable(database, unit);
        }
        return db::Amendment{db::Amendment::Kind::retest_reason, std::string(who),
                             db::required_reason(reason, tr("The reason for the retest"))};
    });
}

db::Unit override_verdict(db::Database& database, const Engineer& by, std::string_view result_id,
                          std::optional<specs::Severity> fail_as, const db::Remark& reason) {
    return amended(database, result_id, [&](const db::Unit& unit) {
        const db::ResultSummary& standing = unit.standing();
        if (!fail_as && standing.verdict == Verdict::error) {
            throw specs::Error(tr("Unit {} has had no whole test, so it cannot be passed.", unit.serial));
        }
        const Text why = db::required_reason(reason, tr("The reason for the override"));
        const std::string id = db::short_id(standing.id);
        const Text result = standing.lot.empty()
                                ? tr("result {} of {}", id, standing.part)
                                : tr("result {} of {} in lot {}", id, standing.part, standing.lot_name);
        const Text verdict = fail_as ? tr("fail ({})", label_of(*fail_as)) : label_of(Verdict::pass);
        by.log(database, "override", unit.serial,
               tr_in("override", "{}, {}, to {}: {}", result, label_of(unit.outcome.state), verdict, why));
        return db::Amendment{db::Amendment::Kind::overruled,          by.name(), why, {},
                             fail_as ? Verdict::fail : Verdict::pass, fail_as};
    });
}

db::Unit void_result(db::Database& database, std::string_view result_id, std::string_view who,
                     const db::Remark& reason) {
    db::Transaction transaction(database);
    const db::Result result = db::load_result(database, result_id, db::Pictures::without);
    require_about_a_module(result);
    require_changeable(database, unit_of(database, result.id));
    if (result.is_void()) {
        throw specs::Error(tr("Result {} is void already.", db::short_id(result.id)));
    }
    if (std::ranges::count(result.amendments, db::Amendment::Kind::overruled, &db::Amendment::kind) > 0) {
        throw specs::Error(tr("An engineer has ruled on this test of {}, so it cannot be voided.", result.serial));
    }
    db::amend(
        database, result.id,
        {db::Amendment::Kind::voided, std::string(who), db::required_reason(reason, tr("The reason for the void"))});
    transaction.commit();
    return unit_of(database, result.id);
}

db::Unit correct_serial(db::Database& database, std::string_view result_id, std::string_view serial,
                        std::string_view who, const db::Remark& reason) {
    db::Transaction transaction(database);
    const db::Unit unit = unit_of(database, result_id);
    const db::ResultSummary& standing = unit.standing();
    require_about_a_module(standing);
    require_changeable(database, unit);
    const std::string right = db::required_code(serial, tr("The right serial"));
    if (right == unit.serial) {
        throw specs::Error(tr("The unit's serial is {} already.", right));
    }
    if (!standing.lot.empty() && !specs::same_name(right, unit.serial) &&
        !db::find_results(database, {.serial = right, .lot = standing.lot}, 1).empty()) {
        throw specs::Error(tr("Lot {} already has a unit {}. If that is this module, void this test and test it again.",
                              standing.lot_name, right));
    }
    const Text why = tr("It was {}. {}", unit.serial, db::required_reason(reason, tr("The reason for the correction")));
    for (const db::ResultSummary& result : unit.results) {
        db::amend(database, result.id,
                  {.kind = db::Amendment::Kind::serial, .who = std::string(who), .reason = why, .serial = right});
    }
    transaction.commit();
    return unit_of(database, standing.id);
}

}  // namespace station
