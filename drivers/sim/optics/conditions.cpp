#include "drivers/sim/optics/conditions.hpp"

#include "drivers/sim/dice.hpp"

namespace drivers::sim {

Conditions placed_anew(Conditions conditions, unsigned seed) {
    // The play in a machined nest.
    constexpr double most_shift_mm = 0.4;
    constexpr double most_turn_deg = 0.6;
    Dice dice(seed, Dice::Use::placement);
    conditions.shift_mm = {dice.within(most_shift_mm), dice.within(most_shift_mm)};
    conditions.turn_deg = dice.within(most_turn_deg);
    return conditions;
}

}  // namespace drivers::sim
