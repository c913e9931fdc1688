#include "db/lots/cautions.hpp"

#include <algorithm>

namespace db {
namespace {

bool was_left_untested(const Unit& unit) {
    return unit.outcome.state == UnitState::untested;
}

bool has_test(const Unit& unit, bool (*holds)(const ResultSummary&)) {
    return std::ranges::any_of(unit.results, holds);
}

void add_decision_cautions(const LotStatus& status, std::vector<Text>& cautions) {
    const Lot& lot = status.lot;
    if (!lot.rivals.empty()) {
        cautions.push_back(tr(
            "This lot has been finished in more than one way, and an engineer must settle which holds. Release nothing "
            "until then."));
    }
    if (lot.closure && !lot.closure->referral.empty()) {
        cautions.push_back(tr("An engineer decided this lot. {}", lot.closure->referral));
    }
    for (const Referral& referral : status.is_referred() ? status.referrals : std::vector<Referral>()) {
        cautions.push_back(tr("{} An engineer decides.", referral.text));
    }
}

}  // namespace

bool is_beyond_sample(const Lot& lot, const Unit& unit) {
    const std::optional<specs::Severity> severity = unit.outcome.severity;
    return severity && severity != specs::Severity::critical && unit.position > lot.plan.of(*severity).n;
}

std::vector<Text> cautions_of(const LotStatus& status) {
    std::vector<Text> cautions;
    add_decision_cautions(status, cautions);
    if (!status.like_rejected.empty()) {
        cautions.push_back(
            tr("Lot {} had this order number and date code, and was rejected. This lot was not opened as its "
               "resubmission.",
               status.like_rejected));
    }
    const auto add = [&](const Text& what, const std::function<bool(const Unit&)>& holds) {
        if (const std::vector<const Unit*> units = status.units_where(holds); !units.empty()) {
            cautions.push_back(
                tr("{}: {}.", what,
                   units.size() == status.units.size() && units.size() > 1 ? tr("every unit") : serials_text(units)));
        }
    };
    add(tr("Failed beyond the sample of their class, and so not among the defectives"),
        [&](const Unit& unit) { return is_beyond_sample(status.lot, unit); });
    add(tr("Failed, and then taken back by a retest, another answer or a void"),
        [](const Unit& unit) { return unit.outcome.taken_back(); });
    add(tr("Failed for marks that the station saw go with a wipe"),
        [](const Unit& unit) { return unit.outcome.cleared_by_wipe; });
    add(tr("Overridden by an engineer"), [](const Unit& unit) { return unit.outcome.overruled; });
    add(tr("Never judged, after a station error or a stop"), was_left_untested);
    add(tr("Judged only after a station error or a stop"), [](const Unit& unit) {
        return unit.outcome.is_tested() && unit.results.front().verdict == specs::Verdict::error &&
               has_test(unit, [](const ResultSummary& test) { return test.is_judged(); });
    });
    add(tr("With a test that was voided"),
        [](const Unit& unit) { return has_test(unit, [](const ResultSummary& test) { return test.is_void(); }); });
    add(tr("Failed in an earlier lot under the same serial"), [](const Unit& unit) { return !unit.failed_in.empty(); });
    add(tr("Judged from image files, and not in the fixture"),
        [](const Unit& unit) { return unit.outcome.is_tested() && unit.standing().source == ResultSource::files; });
    return cautions;
}

std::vector<Text> cautions_after(const LotStatus& status, const Unit& unit) {
    std::vector<Text> cautions;
    if (!unit.failed_in.empty()) {
        cautions.push_back(tr("{} failed in lot {}. The report says so.", unit.serial, unit.failed_in));
    }
    const auto skipped =
        status.units_where([&](const Unit& other) { return &other != &unit && was_left_untested(other); });
    if (!skipped.empty()) {
        cautions.push_back(tr("Test again, after an error or a stop: {}.", serials_text(skipped)));
    }
    add_decision_cautions(status, cautions);
    return cautions;
}

Text units_to_set_aside(const LotStatus& status) {
    const std::optional<Closure>& closure = status.lot.closure;
    const bool kept =
        closure ? closure->disposition == Disposition::accept || closure->disposition == Disposition::concession
                : status.tally.decision == specs::LotDecision::accept;
    const std::vector<const Unit*> failed = status.failed_units();
    const std::vector<const Unit*> unproven = status.units_where([](const Unit& unit) {
        return unit.outcome.state == UnitState::untested || unit.outcome.state == UnitState::in_review;
    });
    Text text;
    if (kept && !failed.empty()) {
        text = failed.size() == 1
                   ? tr("Set aside the failed unit, which must not go into stock: {}.", serials_text(failed))
                   : tr("Set aside the {} failed units, which must not go into stock: {}.", failed.size(),
                        serials_text(failed));
    }
    if (kept && !unproven.empty()) {
        text = specs::sentences({text, tr("Set aside what has no verdict: {}.", serials_text(unproven))});
    }
    return text;
}

}  // namespace db
