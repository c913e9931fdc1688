#include "db/lots/referral.hpp"

#include <algorithm>

namespace db {
namespace {

/// The Re for the units up to that place. Testing more good units afterwards does not raise it.
int rejection_number(const Lot& lot, specs::Severity severity, int place) {
    if (severity == specs::Severity::critical) {
        return 1;
    }
    const specs::Plan& own = lot.plan.of(severity);
    if (place <= own.n || place > lot.quantity) {
        return own.re;
    }
    const ClassSampling& sampling = lot.sampling(severity);
    const int sample = std::max(lot.plan.units_to_draw(), specs::tabled_size_within(place));
    return std::max(own.re, specs::plan_for_sample(sample, sampling.aql, sampling.strictness, lot.standard).re);
}

}  // namespace

std::vector<const Unit*> rejecting_units(const Lot& lot, const std::vector<Unit>& units, specs::Severity severity) {
    std::vector<const Unit*> failed;
    for (const Unit& unit : units) {
        if (unit.outcome.has_failed_as.contains(severity)) {
            failed.push_back(&unit);
        }
    }
    std::ranges::stable_sort(failed, {}, &Unit::earliest_position);
    for (std::size_t count = 1; count <= failed.size(); ++count) {
        if (static_cast<int>(count) >= rejection_number(lot, severity, failed[count - 1]->earliest_position)) {
            failed.resize(count);
            return failed;
        }
    }
    return {};
}

std::vector<Referral> referrals_of(const Lot& lot, const std::vector<Unit>& units, const specs::LotTally& tally) {
    std::vector<Referral> referrals;
    for (const specs::Severity severity : specs::all_severities) {
        const bool critical = severity == specs::Severity::critical;
        const bool rejected =
            critical ? tally.critical_defectives > 0 : tally.of(severity).decision == specs::LotDecision::reject;
        std::vector<const Unit*> failed = rejecting_units(lot, units, severity);
        if (rejected || failed.empty()) {
            continue;
        }
        const int place = failed.back()->earliest_position;
        const int sample = critical ? place : lot.plan.of(severity).n;
        if (place <= sample) {
            std::erase_if(failed, [&](const Unit* unit) {
                return unit->outcome.severity == severity && unit->position <= sample;
            });
            referrals.push_back({severity, true,
                                 tr("Had the earlier {} failure of {} stood, the plan would have rejected the lot.",
                                    label_of(severity), serials_text(failed))});
        } else {
            const auto count = std::ranges::count_if(
                units, [&](const Unit& unit) { return unit.outcome.has_failed_as.contains(severity); });
            referrals.push_back(
                {severity, false,
                 tr("The plan counts {0} defects in the first {1} units only. Among all those tested, {2} "
                    "failed as {0}, and a plan for so many rejects at {3}.",
                    label_of(severity), sample, count, rejection_number(lot, severity, place))});
        }
    }
    return referrals;
}

Text serials_text(const std::vector<const Unit*>& units) {
    constexpr std::size_t most_named = 6;
    std::vector<Text> words;
    for (std::size_t i = 0; i < std::min(units.size(), most_named); ++i) {
        words.emplace_back(units[i]->serial);
    }
    if (units.size() > most_named) {
        words.push_back(tr_in("serials", "{} more", units.size() - most_named));
    }
    return specs::list_and(words);
}

}  // namespace db
