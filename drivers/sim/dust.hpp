// Dust on the polariser, and the cloth that takes it off.
#pragma once

#include "drivers/sim/optics/glass.hpp"

namespace drivers::sim {

/// The defect as it is on the surface: above the plane of focus, and glinting in the side light.
Defect on_surface(Defect defect, Dice& dice);

/// A loose speck of that size, anywhere in the viewing area.
Defect speck_of_dust(const specs::Geometry& geometry, double size_mm, Dice& dice);

constexpr double smallest_speck_mm = 0.05;
constexpr double largest_speck_mm = 0.5;

struct Cloth {
    double removes = 0.9;  ///< the chance for each speck
    double drags = 1;      ///< the chance that a speck which is not removed is moved
    double adds = 0.3;     ///< the chance that it leaves a new one
};

void wipe(Glass& glass, const Cloth& cloth, Dice& dice);

}  // namespace drivers::sim
