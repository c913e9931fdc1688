// A supplier's history with one part, and the strictness of inspection that follows from it.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "db/lots/lot.hpp"
#include "specs/sampling/switching.hpp"

namespace db {

/// Simulated lots have a history of their own.
struct Source {
    std::string supplier;
    std::string part;
    bool simulated = false;
};

/// An engineer's act that the switching rules heed.
struct SwitchingAct {
    specs::SwitchingEvent::Kind kind = specs::SwitchingEvent::Kind::approve_reduced;
    specs::Severity severity = specs::Severity::major;
    std::string who;
    std::string reason;

    std::string station;  ///< set when it is stored
    Time time;            ///< History::next_time()
};

std::string_view name_of(specs::SwitchingEvent::Kind kind);  ///< "approve_reduced"
Text label_of(specs::SwitchingEvent::Kind kind);             ///< "approve reduced"

/// Use the functions of station/lots/switching.hpp, which need an engineer.
void add_switching_act(Database& database, const Source& source, const SwitchingAct& act);

struct History {
    std::vector<Lot> lots;           ///< the closed ones, in the order of closing
    std::vector<SwitchingAct> acts;  ///< oldest first
    specs::SwitchingState major;     ///< for the next lot
    specs::SwitchingState minor;
    std::vector<Lot> decided_open_lots;                        ///< they count too
    specs::Standard standard = specs::Standard::mil_std_105e;  ///< the supplier's, or else the part's
    Time reached;                                              ///< by its latest event

    /// Now, unless the history already reaches further. Every station orders a history by time, so a clock that is slow
    /// or was set back must not put an event before one that it is known to follow.
    Time next_time() const { return std::max(now(), reached + std::chrono::milliseconds(1)); }

    const specs::SwitchingState& state(specs::Severity severity) const {
        return severity == specs::Severity::major ? major : minor;
    }
};

/// `sampling` gives the AQLs that reduced inspection is judged by: those of the part's revision in force.
History history_of(Database& database, const Source& source, const specs::Sampling& sampling);

/// Stores how each of this station's decided open lots counts. A sync tells the other stations, and a history need not
/// go through the lot's units again.
void publish_standings(Database& database, LotFilter filter = {});

}  // namespace db
