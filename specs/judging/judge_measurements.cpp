#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specs/criteria/allowance.hpp"
#include "specs/judging/judge.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

/// Three figures, or as many more as show the uncertainty, or tell an exact value from a bound.
std::string value_text(const Measurement& measurement, const Limit& limit) {
    const double magnitude = std::abs(measurement.value);
    int decimals = magnitude >= 100 ? 0 : magnitude >= 10 ? 1 : magnitude >= 1 ? 2 : 3;
    const auto looks_like = [&](std::optional<double> bound) {
        return bound && format_number(*bound, decimals) == format_number(measurement.value, decimals);
    };
    const auto too_coarse = [&] {
        return measurement.uncertainty > 0 ? measurement.uncertainty < std::pow(10, -decimals)
                                           : looks_like(limit.min) || looks_like(limit.max);
    };
    while (decimals < 6 && too_coarse()) {
        ++decimals;
    }
    const std::string text = measurement.uncertainty > 0 ? fmt::format("{0:.{2}f} ± {1:.{2}f}", measurement.value,
                                                                       measurement.uncertainty, decimals)
                                                         : format_number(measurement.value, decimals);

    return with_unit(text, unit_of(measurement.quantity));
}

std::optional<Reason> judge_measurement(const Limit& limit, const Measurement& measurement) {
    const Text label = capitalised(label_of(limit.quantity));
    Reason reason{.check = std::string(name_of(limit.quantity)), .rule = tr("{}: {}", label, describe(limit))};
    if (!std::isfinite(measurement.value) || std::isnan(measurement.uncertainty) || measurement.uncertainty < 0) {
        reason.effect = Verdict::error;
        reason.text = tr("{} could not be measured. Check the instrument and test again", label);
        return reason;
    }
    const auto millionths = [](double value) { return std::round(value * 1e6); };
    const double low = millionths(measurement.value - measurement.uncertainty);
    const double high = millionths(measurement.value + measurement.uncertainty);
    const double min = millionths(limit.min.value_or(-HUGE_VAL));
    const double max = millionths(limit.max.value_or(HUGE_VAL));
    if (min <= low && high <= max) {
        return std::nullopt;
    }
    reason.effect = high < min || low > max ? Verdict::fail : Verdict::review;
    reason.severity = limit.severity;
    const std::string value = value_text(measurement, limit);
    reason.text = reason.effect == Verdict::review
                      ? tr("{} is {}, too near its limit to tell; it must be {}", label, value, describe(limit))
                      : tr("{} is {}; it must be {}", label, value, describe(limit));
    return reason;
}

}  // namespace

std::vector<Reason> judge_measurements(const Part& part, const std::vector<Measurement>& measurements) {
    std::vector<Reason> reasons;
    for (const Measurement& measurement : measurements) {
        const Limit* limit = part.limit_for(measurement.quantity);
        if (limit == nullptr || !limit->judges()) {
            continue;
        }
        if (auto reason = judge_measurement(*limit, measurement)) {
            reasons.push_back(std::move(*reason));
        }
    }
    sort_reasons(reasons);
    return reasons;
}

std::vector<Quantity> unmeasured(const Part& part, const std::vector<Measurement>& measurements) {
    std::vector<Quantity> missing;
    for (const Limit& limit : part.limits) {
        if (limit.judges() && std::ranges::count(measurements, limit.quantity, &Measurement::quantity) == 0) {
            missing.push_back(limit.quantity);
        }
    }
    return missing;
}

}  // namespace specs
