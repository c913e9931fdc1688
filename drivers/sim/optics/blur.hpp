#pragma once

#include <algorithm>
#include <cmath>

namespace drivers::sim {

/// The share of a Gaussian that lies below `z` standard deviations, to within 0.0001. It is a polynomial, so that
/// pixel loops vectorise.
inline float share_below(float z) {
    // Abramowitz and Stegun 7.1.28.
    const float x = std::min(std::abs(z), 6.0F) * 0.70710678F;
    float power =
        1 +
        x * (0.0705230784F +
             x * (0.0422820123F + x * (0.0092705272F + x * (0.0001520143F + x * (0.0002765672F + x * 0.0000430638F)))));
    power *= power;
    power *= power;
    power *= power;
    power *= power;
    return 0.5F + std::copysign(0.5F - 0.5F / power, z);
}

/// A lens's blur together with that of a pixel's own area.
inline double with_pixel_area(double blur_px) {
    return std::sqrt(blur_px * blur_px + 1.0 / 12);
}

}  // namespace drivers::sim
