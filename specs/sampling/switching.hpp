// The switching rules, for one supplier, part and class of defect.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "specs/sampling/plan.hpp"

namespace specs {

struct SwitchingEvent {
    enum class Kind {
        lot,                ///< the first submission of a lot, decided for this class
        approve_reduced,    ///< an engineer's approval; it takes effect only while `may_reduce`
        restore_normal,     ///< an engineer ends reduced inspection
        corrective_action,  ///< resumes discontinued inspection, on tightened
    };

    Kind kind = Kind::lot;
    std::string label;  ///< the lot's name or the engineer's, for the reason
    int inspected = 0;  ///< of a lot: the units inspected for this class
    int defectives = 0;
    int ac = 0;  ///< of the plan that the lot was inspected by
    int re = 1;
    std::optional<Strictness> strictness;  ///< of that plan; when absent, the one that was due
    bool lost = false;                     ///< rejected although its count is below Re
};

struct SwitchingState {
    Strictness strictness = Strictness::normal;
    bool discontinued = false;  ///< no lot may be sampled until a corrective action is recorded
    bool may_reduce = false;    ///< only an engineer's approval is missing
    Text reason;                ///< why it is so: "Tightened: 2 of 4 consecutive lots were rejected (L-3 and L-6)."
    Text outlook;               ///< what would change it: "3 more accepted lots in a row restore normal inspection."
    std::optional<int> score;   ///< the switching score, on normal inspection under ISO 2859-1
    bool operator==(const SwitchingState&) const = default;
};

/// The state for the next lot, after `history`, oldest first.
SwitchingState switching_state(double aql, const std::vector<SwitchingEvent>& history,
                               Standard standard = Standard::mil_std_105e);

/// Table VIII: the most defectives among that many sampled units that allow reduced inspection. Nothing when the
/// units are too few, and more lots must be counted.
std::optional<int> limit_number(std::int64_t sampled_units, double aql);

}  // namespace specs
