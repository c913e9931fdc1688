#include "specs/criteria/zone.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace specs {
namespace {

RectMm widened(RectMm area, double mm) {
    return {area.left - mm, area.top - mm, area.right + mm, area.bottom + mm};
}

double distance_to(RectMm area, PointMm at) {
    return std::hypot(at.x - std::clamp(at.x, area.left, area.right), at.y - std::clamp(at.y, area.top, area.bottom));
}

/// Liang and Barsky's clipping: a segment can cut a corner with both its ends outside.
bool segment_meets(RectMm area, PointMm from, PointMm to) {
    double enters = 0;
    double leaves = 1;
    for (const auto& [start, run, low, high] : {std::tuple(from.x, to.x - from.x, area.left, area.right),
                                                std::tuple(from.y, to.y - from.y, area.top, area.bottom)}) {
        if (run != 0) {
            enters = std::max(enters, ((run > 0 ? low : high) - start) / run);
            leaves = std::min(leaves, ((run > 0 ? high : low) - start) / run);
        } else if (start < low || start > high) {
            return false;
        }
    }
    return enters <= leaves;
}

}  // namespace

std::vector<std::optional<Zone>> zones_of(const Geometry& geometry, const Finding& finding) {
    if (finding.zone) {
        return {finding.zone};
    }
    constexpr double rounding = 5e-7;
    const std::array areas{std::pair(Zone::a, widened(geometry.active_area(), rounding)),
                           std::pair(Zone::b, widened(geometry.viewing_area(), geometry.bezel_play_mm + rounding))};
    const PointMm centre{finding.x_mm, finding.y_mm};
    const bool is_line = finding.kind == DefectKind::line;
    const bool is_traced = is_line && finding.path.size() >= 2;
    const double reach_mm = is_line && !is_traced ? (finding.length_mm + finding.length_uncertainty_mm) / 2 : 0;

    std::vector<std::optional<Zone>> zones;
    for (const auto& [zone, area] : areas) {
        bool surely = area.contains(centre);
        for (std::size_t i = 1; is_traced && !surely && i < finding.path.size(); ++i) {
            surely = segment_meets(area, finding.path[i - 1], finding.path[i]);
        }
        if (surely || distance_to(area, centre) < reach_mm) {
            zones.emplace_back(zone);
        }
        if (surely) {
            return zones;
        }
    }
    zones.emplace_back();
    return zones;
}

}  // namespace specs
