#pragma once

#include <vector>

#include "drivers/sim/dice.hpp"
#include "drivers/sim/optics/glass.hpp"

namespace drivers::sim {

/// A small piece of a defect. The pieces' areas add up to that of its outline.
struct Crumb {
    specs::PointMm at;
    double area_mm2 = 0;
    bool rim = false;  ///< of a bubble
};

/// The corners of a spot, bubble, pinhole or protrusion. With the same dice, crumble() fills just this.
std::vector<specs::PointMm> outline_of(const Defect& defect, double raggedness, Dice& dice);

double rim_width_mm(const Defect& bubble);

/// Cuts a spot, bubble, line, pinhole or protrusion into crumbs of at most `step_mm` each way.
std::vector<Crumb> crumble(const Defect& defect, double raggedness, double step_mm, Dice& dice);

}  // namespace drivers::sim
