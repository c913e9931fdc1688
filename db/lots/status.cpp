#include "db/lots/status.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "specs/input/text.hpp"

namespace db {
namespace {

using specs::LotDecision;
using specs::Severity;

/// A unit takes its place in the sample with its first judged test, and keeps it through every retest. One that the
/// operator or an engineer failed although the station could not test it has the place of its first attempt.
std::vector<Unit> units_in_order(const specs::Part& part, std::vector<ResultSummary> newest_first) {
    constexpr std::size_t never = std::numeric_limits<std::size_t>::max();
    struct Arrival {
        Unit unit;
        std::size_t first_tried = 0;
        std::size_t placed = never;
    };
    std::map<std::string, Arrival> by_serial;
    std::size_t turn = 0;
    for (auto result = newest_first.rbegin(); result != newest_first.rend(); ++result, ++turn) {
        Arrival& arrival =
            by_serial.try_emplace(specs::lower_case(result->serial), Arrival{{result->serial}, turn}).first->second;
        if (result->verdict != specs::Verdict::error) {
            arrival.placed = std::min(arrival.placed, turn);
        }
        arrival.unit.results.push_back(std::move(*result));
    }
    std::map<std::pair<std::size_t, std::size_t>, Unit*> order;
    for (auto& [serial, arrival] : by_serial) {
        arrival.unit.outcome = outcome_of(part, arrival.unit.results);
        if (arrival.placed == never && arrival.unit.outcome.state == UnitState::failed) {
            arrival.placed = arrival.first_tried;
        }
        order[{arrival.placed, arrival.first_tried}] = &arrival.unit;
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

/// A unit that owes something holds its place, so no later unit can stand in for a doubtful one.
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

std::string against_plan(const LotStatus& status, Severity severity) {
    const specs::Plan& plan = status.lot.plan.of(severity);
    const int defectives = status.tally.of(severity).defectives;
    return fmt::format("{} {} defective{} (Ac {}, Re {})", defectives, name_of(severity), defectives == 1 ? "" : "s",
                       plan.ac, plan.re);
}

}  // namespace

const Unit* LotStatus::unit(std::string_view serial) const {
    const std::string key = specs::lower_case(clean_code(serial, "The serial"));
    const auto found =
        std::ranges::find_if(units, [&](const Unit& candidate) { return specs::lower_case(candidate.serial) == key; });
    return found == units.end() ? nullptr : &*found;
}

LotStatus lot_status(Database& database, const Lot& lot) {
    return lot_status(database, lot.id);
}

LotStatus lot_status(Database& database, std::string_view name_or_id) {
    const Transaction one_state(database, Transaction::Mode::read);
    LotStatus status{load_lot(database, name_or_id)};
    const Lot& lot = status.lot;
    status.spec = load_spec(database, lot.revision);
    status.units =
        units_in_order(status.spec.part, find_results(database, {.lot = lot.id, .purpose = Purpose::test}, no_limit));
    status.units_owing = owing_among_first(status.units, lot.plan.units_to_draw());
    if (lot.closure) {
        status.tally = lot.closure->tally;
        status.units_tested = lot.closure->units_tested;
        status.first_pass_units = lot.closure->first_pass_units;
    } else {
        status.tally = tally_of(lot.plan, status.units);
        for (const Unit& unit : status.units) {
            status.units_tested += unit.position > 0 ? 1 : 0;
            status.first_pass_units += unit.outcome.first_pass ? 1 : 0;
        }
    }
    status.units_to_test = std::max(0, lot.plan.units_to_draw() - status.units_tested);
    return status;
}

specs::LotTally recount(const LotStatus& status) {
    return tally_of(status.lot.plan, status.units);
}

std::string describe_counts(const LotStatus& status) {
    const int sample = status.lot.plan.units_to_draw();
    const bool waits = status.tally.decision == LotDecision::undecided && status.units_owing > 0;
    return fmt::format("{} of {} units done{}, with {} and {}.", sample - status.tally.remaining, sample,
                       waits ? fmt::format(" and {} waiting for a review or checks", status.units_owing) : "",
                       against_plan(status, Severity::major), against_plan(status, Severity::minor));
}

std::string describe(const LotStatus& status) {
    const LotDecision decision = status.tally.decision;
    return fmt::format("{}: {}",
                       decision == LotDecision::accept   ? "Accepted"
                       : decision == LotDecision::reject ? "Rejected"
                                                         : "Undecided",
                       describe_counts(status));
}

}  // namespace db
