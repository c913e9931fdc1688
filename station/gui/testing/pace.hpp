#pragma once

#include <algorithm>
#include <chrono>
#include <numeric>
#include <optional>
#include <vector>

#include "db/time.hpp"

namespace station::gui {

struct Pace {
    std::chrono::seconds each;  ///< from one unit to the next; at least a second

    std::chrono::minutes time_for(int units) const { return std::chrono::ceil<std::chrono::minutes>(each * units); }
};

/// The pace of the last ten units, from the times at which units were first tested, in any order. Breaks are left out.
/// There is none until two units have followed each other without a break.
inline std::optional<Pace> pace_of(std::vector<db::Time> times) {
    constexpr std::size_t most_gaps = 10;
    constexpr std::chrono::minutes always_a_break(15);
    constexpr int break_in_medians = 4;  // a unit with a flaw to measure may take three times as long as most

    std::ranges::sort(times, std::greater());
    std::vector<std::chrono::milliseconds> gaps;
    for (std::size_t i = 1; i < times.size() && gaps.size() < most_gaps; ++i) {
        if (const auto between = times[i - 1] - times[i]; between < always_a_break) {
            gaps.push_back(between);
        }
    }
    if (gaps.empty()) {
        return std::nullopt;
    }
    std::ranges::sort(gaps);
    const auto longest = break_in_medians * gaps[(gaps.size() - 1) / 2];
    gaps.erase(std::ranges::upper_bound(gaps, longest), gaps.end());
    const auto mean = std::accumulate(gaps.begin(), gaps.end(), std::chrono::milliseconds(0)) / std::ssize(gaps);
    return Pace{std::max(std::chrono::seconds(1), std::chrono::round<std::chrono::seconds>(mean))};
}

}  // namespace station::gui
