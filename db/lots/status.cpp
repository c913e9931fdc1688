#include "db/lots/status.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "db/names.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

using specs::LotDecision;
using specs::Severity;

/// A unit takes its place in the sample with its first judged test, and keeps it through every retest. One that the
/// operator or an engineer failed although the station could not test it has the place of that attempt.
std::vector<Unit> units_in_order(const specs::Part& part, std::vector<ResultSummary> results) {
    constexpr std::size_t never = std::numeric_limits<std::size_t>::max();
    struct Arrival {
        Unit unit;
        std::size_t first_tried = 0;
        std::size_t placed = never;
        std::size_t first_could_fail = never;
    };
    std::map<std::string, Arrival> by_serial;
    std::vector<std::size_t> places;
    for (std::size_t turn = 0; turn < results.size(); ++turn) {
        ResultSummary& result = results[turn];
        Arrival& arrival =
            by_serial.try_emplace(specs::lower_case(result.serial), Arrival{{result.serial}, turn}).first->second;
        if (result.is_judged() && arrival.placed == never) {
            arrival.placed = places.emplace_back(turn);
        }
        if (result.verdict != specs::Verdict::error || !result.answers.empty() || !result.amendments.empty()) {
            arrival.first_could_fail = std::min(arrival.first_could_fail, turn);
        }
        arrival.unit.results.push_back(std::move(result));
    }
    std::map<std::pair<std::size_t, std::size_t>, Unit*> order;
    for (auto& [serial, arrival] : by_serial) {
        Unit& unit = arrival.unit;
        unit.outcome = outcome_of(part, unit.results);
        if (arrival.placed == never && unit.outcome.state == UnitState::failed) {
            arrival.placed = arrival.first_could_fail;
        }
        unit.earliest_position =
            static_cast<int>(std::ranges::lower_bound(places, arrival.first_could_fail) - places.begin()) + 1;
        order[{arrival.placed, arrival.first_tried}] = &unit;
    }
    std::vector<Unit> units;
    units.reserve(order.size());
    for (const auto& [turns, unit] : order) {
        unit->position = turns.first == never ? 0 : static_cast<int>(units.size()) + 1;
        units.push_back(std::move(*unit));
    }
    return units;
}

int owing_among_first(const std::vector<Unit>& units, int n) {
    return static_cast<int>(std::ranges::count_if(
        units, [n](const Unit& unit) { return unit.position > 0 && unit.position <= n && !unit.outcome.settled(); }));
}

/// A unit that waits for a review or checks keeps its place in the sample, so a later unit cannot replace it.
specs::LotTally tally_of(const specs::LotPlan& plan, const std::vector<Unit>& units) {
    std::vector<std::optional<Severity>> classes;
    for (const Unit& unit : units) {
        if (unit.position > 0) {
            classes.push_back(unit.outcome.severity);
        }
    }
    specs::LotTally tally = specs::tally_lot(plan, classes);
    const auto wait_for = [](int owing, LotDecision& decision) {
        if (owing > 0 && decision == LotDecision::accept) {
            decision = LotDecision::undecided;
        }
        return owing;
    };
    tally.major.inspected -= wait_for(owing_among_first(units, plan.major.n), tally.major.decision);
    tally.minor.inspected -= wait_for(owing_among_first(units, plan.minor.n), tally.minor.decision);
    tally.remaining += wait_for(owing_among_first(units, plan.units_to_draw()), tally.decision);
    return tally;
}

Text against_plan(const LotStatus& status, Severity severity) {
    const specs::Plan& plan = status.lot.plan.of(severity);
    const int defectives = status.tally.of(severity).defectives;
    return tr_n("{} {} defective (Ac {}, Re {})", "{} {} defectives (Ac {}, Re {})", defectives, label_of(severity),
                plan.ac, plan.re);
}

/// When a test or a person first had something against the unit. No later retest or answer moves it.
Time first_faulted(const Unit& unit) {
    const auto faults = [](const auto& event) {
        return event.verdict == specs::Verdict::fail ||
               std::ranges::any_of(event.answers, [](const specs::OperatorAnswer& answer) {
                   return answer.outcome != specs::OperatorAnswer::Outcome::ok;
               });
    };
    for (const ResultSummary& result : unit.results) {
        if (faults(result)) {
            return result.time;
        }
        if (const auto amendment = std::ranges::find_if(result.amendments, faults);
            amendment != result.amendments.end()) {
            return amendment->time;
        }
    }
    return unit.results.front().time;
}

/// The name of a rejected lot with the same order and date code. Such goods must not get a fresh sample unnoticed.
std::string rejected_lot_like(Database& database, const Lot& lot) {
    constexpr int most_compared = 20;
    if (lot.order_number.empty() || lot.date_code.empty() || !lot.first_submission.empty()) {
        return "";
    }
    for (const Lot& other : find_lots(database,
                                      {.part = lot.part,
                                      .simulated = lot.simulated,
                                      .before = lot.time,
                                      .order_number = lot.order_number,
                                      .date_code = lot.date_code},
                                      most_compared)) {
        if ((other.closure ? other.closure->tally : status_if_open(database, other).tally).decision ==
            LotDecision::reject) {
            return other.name;
        }
    }
    return "";
}

Time last_touched(const Unit& unit) {
    Time last;
    for (const ResultSummary& result : unit.results) {
        last = std::max({last, result.time, result.amendments.empty() ? Time() : result.amendments.back().time});
    }
    return last;
}

}  // namespace

std::vector<const Unit*> LotStatus::units_where(const std::function<bool(const Unit&)>& holds) const {
    std::vector<const Unit*> found;
    for (const Unit& candidate : units) {
        if (holds(candidate)) {
            found.push_back(&candidate);
        }
    }
    return found;
}

std::vector<const Unit*> LotStatus::failed_units() const {
    return units_where([](const Unit& candidate) { return candidate.outcome.state == UnitState::failed; });
}

const Unit* LotStatus::unit(std::string_view serial) const {
    const std::string key = specs::lower_case(clean_code(serial, tr("The serial")));
    const auto found =
        std::ranges::find_if(units, [&](const Unit& candidate) { return specs::lower_case(candidate.serial) == key; });
    return found == units.end() ? nullptr : &*found;
}

LotStatus lot_status(Database& database, const Lot& lot) {
    return lot_status(database, lot.id);
}

LotStatus lot_status(Database& database, std::string_view name_or_id) {
    const Transaction one_state(database, Transaction::Mode::read);
    LotStatus status = status_if_open(database, load_lot(database, name_or_id));
    if (const std::optional<Closure>& closure = status.lot.closure) {
        status.tally = closure->tally;
        status.units_tested = closure->units_tested;
        status.first_pass_units = closure->first_pass_units;
        status.units_to_test = std::max(0, status.lot.plan.units_to_draw() - status.units_tested);
        status.referrals.clear();
    }
    status.like_rejected = rejected_lot_like(database, status.lot);
    for (Unit& unit : status.units) {
        unit.failed_in = lot_that_failed(database, status.lot, unit.serial, unit.results.front().time);
    }
    return status;
}

LotStatus status_if_open(Database& database, Lot lot) {
    LotStatus status{.spec = load_spec(database, lot.revision)};
    status.units = units_in_order(status.spec.part, results_in(database, lot));
    status.units_owing = owing_among_first(status.units, lot.plan.units_to_draw());
    status.tally = tally_of(lot.plan, status.units);
    for (const Unit& unit : status.units) {
        status.units_tested += unit.position > 0 ? 1 : 0;
        status.first_pass_units += unit.outcome.first_pass ? 1 : 0;
    }
    status.units_to_test = std::max(0, lot.plan.units_to_draw() - status.units_tested);
    status.referrals = referrals_of(lot, status.units, status.tally);
    status.tally = with_referrals_decided(status.tally, status.referrals, LotDecision::undecided);
    status.lot = std::move(lot);
    return status;
}

Time time_of_decision(const LotStatus& status) {
    const auto last_of = [&](const std::vector<const Unit*>& units, Time (*time_of)(const Unit&)) {
        Time last = status.lot.history_reached;
        for (const Unit* unit : units) {
            last = std::max(last, time_of(*unit));
        }
        return last;
    };
    std::optional<Time> rejected;
    for (const Severity severity : specs::all_severities) {
        if (const auto units = rejecting_units(status.lot, status.units, severity); !units.empty()) {
            rejected = std::min(rejected.value_or(Time::max()), last_of(units, first_faulted));
        }
    }
    const auto sample = status.units_where(
        [&](const Unit& unit) { return unit.position > 0 && unit.position <= status.lot.plan.units_to_draw(); });
    return rejected.value_or(last_of(sample, last_touched));
}

specs::LotTally with_referrals_decided(specs::LotTally tally, const std::vector<Referral>& referrals,
                                       LotDecision decision) {
    for (const Referral& referral : referrals) {
        if (referral.severity != Severity::critical) {
            tally.of(referral.severity).decision = decision;
        }
        if (tally.decision != LotDecision::reject) {
            tally.decision = decision;
        }
    }
    return tally;
}

specs::LotTally recount(const LotStatus& status) {
    return tally_of(status.lot.plan, status.units);
}

Text describe_counts(const LotStatus& status) {
    const int sample = status.lot.plan.units_to_draw();
    const int done = sample - status.tally.remaining;
    std::vector<Text> defectives{against_plan(status, Severity::major), against_plan(status, Severity::minor)};
    if (const int critical = status.tally.critical_defectives; critical > 0) {
        defectives.insert(defectives.begin(), tr_n("{} critical defective (one rejects)",
                                                   "{} critical defectives (one rejects)", critical));
    }
    if (status.tally.decision == LotDecision::undecided && status.units_owing > 0) {
        return tr("{} of {} units done and {} waiting for a review or checks, with {}.", done, sample,
                  status.units_owing, specs::list_and(defectives));
    }
    return tr("{} of {} units done, with {}.", done, sample, specs::list_and(defectives));
}

Text describe(const LotStatus& status) {
    const Text counts = describe_counts(status);
    if (!status.lot.rivals.empty()) {
        return tr("In conflict: {}", counts);
    }
    if (status.is_referred()) {
        return tr("For an engineer to decide: {}", counts);
    }
    const LotDecision decision = status.tally.decision;
    return decision == LotDecision::accept   ? tr("Accepted: {}", counts)
           : decision == LotDecision::reject ? tr("Rejected: {}", counts)
                                             : tr("Undecided: {}", counts);
}

}  // namespace db
