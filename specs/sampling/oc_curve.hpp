// The operating characteristic of a plan. Fractions run from 0 to 1. A lot is accepted below Re.
#pragma once

#include <cstdint>
#include <vector>

#include "specs/sampling/plan.hpp"

namespace specs {

/// For lots from a process with that fraction defective (binomial).
double acceptance_probability(const Plan& plan, double fraction_defective);

/// For the AQLs above 10, which count defects and not defective units (Poisson).
double acceptance_probability_by_defects(const Plan& plan, double defects_per_unit);

/// The fraction defective that is accepted with that probability.
double quality_accepted_with(const Plan& plan, double probability);

/// The chance of acceptance that defines the limiting quality (LQ).
constexpr double consumers_risk = 0.10;

struct OcPoint {
    double fraction_defective = 0;
    double acceptance = 0;
};

/// Evenly spaced, from a perfect lot to one that is accepted once in 200 times.
std::vector<OcPoint> oc_curve(const Plan& plan, int points = 101);

}  // namespace specs
