#include "drivers/sim/liquid_crystal.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace drivers::sim {
namespace {

constexpr double flicker_hz = 5.3;  // a beat that no usual frame rate hides

/// The share of a step that is still to go.
float remaining(Duration elapsed, Duration ten_to_ninety) {
    if (ten_to_ninety <= Duration::zero()) {
        return 0;
    }
    return static_cast<float>(std::pow(9.0, -std::max(0.0, milliseconds_in(elapsed)) / milliseconds_in(ten_to_ninety)));
}

}  // namespace

LiquidCrystal::LiquidCrystal(const Module& module)
    : rise_time_(module.rise_time),
      fall_time_(module.fall_time),
      flicker_(module.flicker),
      start_(static_cast<std::size_t>(module.glass.geometry.columns) * module.glass.geometry.rows),
      target_(start_) {}

void LiquidCrystal::drive(DotLevels target, Time time) {
    start_ = steady_levels_at(time);
    target_ = std::move(target);
    since_ = time;
}

DotLevels LiquidCrystal::steady_levels_at(Time time) const {
    const float rising = remaining(time - since_, rise_time_);
    const float falling = remaining(time - since_, fall_time_);
    DotLevels levels(target_.size());
    std::ranges::transform(start_, target_, levels.begin(), [&](float start, float target) {
        return target + (start - target) * (target > start ? rising : falling);
    });
    return levels;
}

DotLevels LiquidCrystal::levels_at(Time time) const {
    const double phase = 2 * std::numbers::pi * flicker_hz * milliseconds_in(time.time_since_epoch()) / 1000;
    const auto kept = static_cast<float>(1 - flicker_ * (1 + std::sin(phase)) / 2);
    DotLevels levels = steady_levels_at(time);
    for (float& level : levels) {
        level *= kept;
    }
    return levels;
}

}  // namespace drivers::sim
