#pragma once

#include <optional>
#include <vector>

#include "db/lots/unit.hpp"
#include "station/gui/results/findings_view.hpp"
#include "station/gui/sound.hpp"
#include "station/studies/known_samples.hpp"

namespace station::gui {

/// The unit on the screen.
struct Tested {
    db::Unit unit;
    FindingsView findings;
    std::vector<Text> notes;  ///< what the station could not check, and why
    bool may_be_dirty = false;
    std::optional<KnownSampleCheck> known_sample;

    const db::ResultSummary& latest() const { return unit.results.back(); }

    /// It was tested to check the station, so no one decides or answers anything about it.
    bool checks_the_station() const;

    bool awaits_cleaning() const;
    bool awaits_decision() const;
    bool awaits_checks() const;

    /// The operator may well open the lid to wipe or reseat this same module.
    bool invites_retest() const;

    /// The sound that goes with its verdict card.
    Cue cue() const;
};

}  // namespace station::gui
