#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

namespace drivers::sim {

/// The simulator's random numbers (SplitMix64). Unlike <random>'s distributions, they are the same with every standard
/// library, and neighbouring seeds give unrelated sequences.
class Dice {
public:
    /// Gives each use of one seed a sequence of its own.
    enum class Use { placement, light, outline, noise, spread, ram, planting, opacity, dust };

    Dice(std::uint64_t seed, Use use, std::uint64_t turn = 0) : state_(seed) {
        state_ = next() + static_cast<std::uint64_t>(use);
        state_ = next() + turn;
    }

    std::uint64_t next() {
        std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    int below(int count) { return static_cast<int>(next() % static_cast<std::uint64_t>(count)); }
    double between(double low, double high) { return low + (high - low) * static_cast<double>(next() >> 11) * 0x1p-53; }
    double within(double reach) { return between(-reach, reach); }
    double phase() { return within(std::numbers::pi); }

    double normal() {
        const double radius = std::sqrt(-2 * std::log(1 - between(0, 1)));
        return radius * std::cos(phase());
    }

private:
    std::uint64_t state_;
};

}  // namespace drivers::sim
