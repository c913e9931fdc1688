#pragma once

#include "drivers/sim/module.hpp"

namespace drivers::sim {

/// The dots' levels over time: each moves towards its drive exponentially.
class LiquidCrystal {
public:
    explicit LiquidCrystal(const Module& module);

    /// From `time` on, the dots move towards these levels.
    void drive(DotLevels target, Time time);

    Time driven_since() const { return since_; }
    DotLevels levels_at(Time time) const;  ///< with flicker

private:
    DotLevels steady_levels_at(Time time) const;

    Duration rise_time_;
    Duration fall_time_;
    double flicker_;
    Time since_;
    DotLevels start_;
    DotLevels target_;
};

}  // namespace drivers::sim
