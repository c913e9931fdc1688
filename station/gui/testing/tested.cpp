#include "station/gui/testing/tested.hpp"

#include "station/dirt/wipe.hpp"
#include "station/lots/units.hpp"

namespace station::gui {

bool Tested::checks_the_station() const {
    return latest().purpose == db::Purpose::known_sample || latest().purpose == db::Purpose::agreement;
}

bool Tested::awaits_cleaning() const {
    return latest().verdict != specs::Verdict::error && asks_for_cleaning(unit.outcome.reasons);
}

bool Tested::awaits_decision() const {
    return latest().verdict != specs::Verdict::error && !checks_the_station() && unit.outcome.needs_review &&
           operator_may_decide(unit.outcome);
}

bool Tested::awaits_checks() const {
    return latest().verdict != specs::Verdict::error && !checks_the_station() && !unit.outcome.needs_review &&
           !unit.outcome.unanswered.empty();
}

bool Tested::invites_retest() const {
    return unit.outcome.is_tested() && (latest().verdict == specs::Verdict::error || unit.outcome.needs_review ||
                                        (may_be_dirty && unit.outcome.state != db::UnitState::passed));
}

Cue Tested::cue() const {
    // A known sample never sounds like a pass or a failure, since it goes back in its box either way.
    if (latest().verdict == specs::Verdict::error || latest().purpose == db::Purpose::known_sample) {
        return Cue::attention;
    }
    const std::optional<specs::Verdict> verdict = checks_the_station() ? latest().verdict : unit.outcome.verdict();
    return verdict == specs::Verdict::pass ? Cue::pass : verdict == specs::Verdict::fail ? Cue::fail : Cue::attention;
}

}  // namespace station::gui
