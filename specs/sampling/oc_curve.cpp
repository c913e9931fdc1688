#include "specs/sampling/oc_curve.hpp"

#include <algorithm>
#include <cmath>

#include "specs/support/error.hpp"

namespace specs {
namespace {

double log_factorial(double n) {
    int sign = 0;
    return lgamma_r(n + 1, &sign);  // std::lgamma writes a global
}

double log_choose(double n, double k) {
    return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

/// Sums from `last` down to zero, in logarithms since the factors overflow.
template <typename LogProbability>
double cumulative(std::int64_t last, LogProbability log_probability) {
    constexpr double negligible = 40;  // e to the minus 40 of the largest term
    double sum = 0;
    double largest = -HUGE_VAL;
    for (std::int64_t count = last; count >= 0; --count) {
        const double term = log_probability(static_cast<double>(count));
        largest = std::max(largest, term);
        if (term < largest - negligible) {
            break;
        }
        sum += std::exp(term);
    }
    return std::min(sum, 1.0);
}

/// No count worth summing lies this far above the mean.
std::int64_t last_count(const Plan& plan, double mean) {
    return static_cast<std::int64_t>(std::min(plan.re - 1.0, mean + 10 * std::sqrt(mean) + 50));
}

}  // namespace

double acceptance_probability(const Plan& plan, double fraction_defective) {
    if (std::isnan(fraction_defective) || fraction_defective < 0 || fraction_defective > 1) {
        throw Error(tr("A fraction defective must be from 0 to 1."));
    }
    if (fraction_defective == 0 || plan.re > plan.n) {
        return 1;
    }
    if (fraction_defective == 1) {
        return 0;
    }
    return cumulative(last_count(plan, plan.n * fraction_defective), [&](double count) {
        return log_choose(plan.n, count) + count * std::log(fraction_defective) +
               (plan.n - count) * std::log1p(-fraction_defective);
    });
}

double acceptance_probability_by_defects(const Plan& plan, double defects_per_unit) {
    if (!std::isfinite(defects_per_unit) || defects_per_unit < 0) {
        throw Error(tr("Defects per unit cannot be negative."));
    }
    const double mean = plan.n * defects_per_unit;
    if (mean == 0) {
        return 1;
    }
    return cumulative(last_count(plan, mean),
                      [&](double count) { return count * std::log(mean) - mean - log_factorial(count); });
}

double quality_accepted_with(const Plan& plan, double probability) {
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 50; ++halving) {
        const double middle = (low + high) / 2;
        (acceptance_probability(plan, middle) > probability ? low : high) = middle;
    }
    return high;
}

std::vector<OcPoint> oc_curve(const Plan& plan, int points) {
    const double worst = quality_accepted_with(plan, 0.005);
    std::vector<OcPoint> curve;
    for (int i = 0; i < points; ++i) {
        const double fraction = std::min(1.0, worst * i / std::max(1, points - 1));
        curve.push_back({fraction, acceptance_probability(plan, fraction)});
    }
    return curve;
}

}  // namespace specs
