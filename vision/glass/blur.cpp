#include "vision/glass/blur.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr int table_reach = 5;  // sigmas
constexpr int steps_per_sigma = 128;

/// The normal distribution function, from a table because fitting the dots' edges asks for it a million times.
double normal_share(double z) {
    static const auto table = [] {
        std::array<double, 2 * table_reach * steps_per_sigma + 2> values{};
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = std::erfc((table_reach - static_cast<double>(i) / steps_per_sigma) / std::numbers::sqrt2) / 2;
        }
        return values;
    }();
    const double at = (std::clamp<double>(z, -table_reach, table_reach) + table_reach) * steps_per_sigma;
    const auto index = static_cast<std::size_t>(at);
    return table[index] + (at - static_cast<double>(index)) * (table[index + 1] - table[index]);
}

/// Lengths in sigmas.
double gaussian_disc(double distance, double radius) {
    if (radius > 4) {
        return normal_share(radius - distance - 1 / (radius + std::max(distance, 1.0)));
    }
    constexpr int strips = 24;
    double sum = 0;
    for (int strip = 0; strip < strips; ++strip) {
        const double from = radius * (2.0 * strip / strips - 1);
        const double to = from + 2 * radius / strips;
        const double half_chord = std::sqrt(squared(radius) - squared((from + to) / 2));
        sum += (normal_share(to - distance) - normal_share(from - distance)) * (2 * normal_share(half_chord) - 1);
    }
    return sum;
}

}  // namespace

Blur Blur::after_sampling() const {
    return {std::sqrt(squared(sigma) + 1.0 / 6), halo};
}

double Blur::step(double distance) const {
    return (1 + halo) * normal_share(distance / sigma) - halo * normal_share(distance / (halo_width * sigma));
}

double Blur::disc(double distance, double radius) const {
    const double wide = halo_width * sigma;
    return (1 + halo) * gaussian_disc(distance / sigma, radius / sigma) -
           halo * gaussian_disc(distance / wide, radius / wide);
}

}  // namespace vision
