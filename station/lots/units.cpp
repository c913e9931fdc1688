#include "station/lots/units.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "specs/error.hpp"
#include "station/dirt/wipe.hpp"
#include "station/lots/workflow.hpp"

namespace station {
namespace {

using specs::Verdict;

/// The amendment that `make` gives for the unit as it stands is added to the unit's latest result, which keeps all
/// that happened to a unit in one order.
template <typename Make>
db::Unit amended(db::Database& database, std::string_view result_id, Make make) {
    db::Transaction transaction(database);
    const db::Unit unit = unit_of(database, result_id);
    const db::ResultSummary& latest = unit.results.back();
    if (!latest.lot.empty()) {
        require_open(db::load_lot(database, latest.lot));
    }
    db::amend(database, latest.id, make(unit));
    db::Unit after = unit_of(database, latest.id);
    transaction.commit();
    return after;
}

std::string reason_for(std::string_view typed, std::string_view act) {
    return db::required_remark(typed, fmt::format("The reason for the {}", act));
}

void require_wipeable(db::Database& database, const db::Unit& unit) {
    const auto judged = std::find_if(unit.results.rbegin(), unit.results.rend(),
                                     [](const db::ResultSummary& test) { return test.verdict != Verdict::error; });
    const db::Result retest = db::load_result(database, judged->id, db::Pictures::without);
    const specs::Part part = db::load_spec(database, retest.revision).part;
    if (const auto lasting = UnitPast(database, retest).beyond_wiping(part, retest)) {
        throw specs::Error(fmt::format("No wipe can mend what unit {} failed for: {}. Say what else was done.",
                                       unit.serial, lasting->text));
    }
}

}  // namespace

db::Unit unit_of(db::Database& database, std::string_view result_id) {
    const db::Result result = db::load_result(database, result_id, db::Pictures::without);
    db::Unit unit{.results = {static_cast<const db::ResultSummary&>(result)}};
    if (!result.lot.empty() && result.purpose == db::Purpose::test) {
        unit.results = db::find_results(
            database, {.serial = result.serial, .lot = result.lot, .purpose = result.purpose}, db::no_limit);
        std::ranges::reverse(unit.results);
    }
    unit.serial = unit.results.at(0).serial;
    unit.outcome = db::outcome_of(db::load_spec(database, result.revision).part, unit.results);
    return unit;
}

std::vector<specs::OperatorCheck> checks_for(const specs::Part& part, db::Purpose purpose) {
    std::vector<specs::OperatorCheck> checks = part.checks;
    std::erase_if(checks, [&](const specs::OperatorCheck& check) {
        return check.first_article_only && purpose != db::Purpose::first_article;
    });
    return checks;
}

db::Unit answer_checks(db::Database& database, std::string_view result_id,
                       const std::vector<specs::OperatorAnswer>& answers, std::string_view who,
                       std::string_view reason) {
    return amended(database, result_id, [&](const db::Unit& unit) {
        if (answers.empty()) {
            throw specs::Error("No check was answered.");
        }
        const specs::Part part = db::load_spec(database, unit.standing().revision).part;
        const auto fails = [&](const specs::OperatorAnswer& answer) {
            return specs::worst_effect(specs::judge_answers(part, {answer})) == Verdict::fail;
        };
        const std::string why = db::clean_remark(reason, "The reason");
        std::vector<specs::OperatorAnswer> given = unit.outcome.answers;
        for (const specs::OperatorAnswer& answer : answers) {
            const auto taken_back = [&](const specs::OperatorAnswer& earlier) {
                return part.check_named(earlier.check) == part.check_named(answer.check) && fails(earlier);
            };
            if (!fails(answer) && why.empty() && std::ranges::any_of(given, taken_back)) {
                throw specs::Error(fmt::format("Unit {} has failed the check \"{}\". Give a reason to take that back.",
                                               unit.serial, answer.check));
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
                       std::string_view reason) {
    return amended(database, result_id, [&](const db::Unit& unit) {
        if (verdict != Verdict::pass && verdict != Verdict::fail) {
            throw specs::Error("A review ends in pass or fail.");
        }
        if (!unit.outcome.needs_review) {
            throw specs::Error(fmt::format("Unit {} is not in review ({}). Only an engineer can override a verdict.",
                                           unit.serial, label_of(unit.outcome.state)));
        }
        db::Amendment review{db::Amendment::Kind::review, std::string(who), std::string(reason), {}, verdict};
        for (const specs::Reason& doubt : unit.outcome.reasons) {
            if (doubt.effect == Verdict::review && !doubt.severity) {
                throw specs::Error(
                    fmt::format("The doubt about unit {} is not for an operator to settle: test it again. {}",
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
                            std::string_view reason) {
    return amended(database, result_id, [&](const db::Unit& unit) {
        if (!unit.outcome.needs_retest_reason) {
            throw specs::Error(
                fmt::format("Unit {} has no better retest that waits for a reason. Test it again first.", unit.serial));
        }
        if (speaks_of_wiping(reason)) {
            require_wipeable(database, unit);
        }
        return db::Amendment{db::Amendment::Kind::retest_reason, std::string(who), reason_for(reason, "retest")};
    });
}

db::Unit override_verdict(db::Database& database, const Engineer& by, std::string_view result_id,
                          std::optional<specs::Severity> fail_as, std::string_view reason) {
    return amended(database, result_id, [&](const db::Unit& unit) {
        const db::ResultSummary& standing = unit.standing();
        if (!fail_as && standing.verdict == Verdict::error) {
            throw specs::Error(fmt::format("Unit {} has had no whole test, so it cannot be passed.", unit.serial));
        }
        const std::string why = reason_for(reason, "override");
        by.log(database, "override", unit.serial,
               fmt::format("result {} of {}{}, {}, to {}: {}", db::short_id(standing.id), standing.part,
                           standing.lot.empty() ? "" : " in lot " + standing.lot_name, label_of(unit.outcome.state),
                           fail_as ? fmt::format("fail ({})", name_of(*fail_as)) : "pass", why));
        return db::Amendment{db::Amendment::Kind::overruled,          by.name(), why, {},
                             fail_as ? Verdict::fail : Verdict::pass, fail_as};
    });
}

}  // namespace station
