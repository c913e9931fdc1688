#include "specs/judging/crowding.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace specs {
namespace {

/// Distances are compared after rounding to 0.000001 mm.
constexpr double rounding_mm = 5e-7;

double distance(PointMm a, PointMm b) {
    return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/// Asks `crowd_at(point, neighbours)` about each point that is in no crowd yet. The neighbours are the other points
/// within `reach` along both axes.
template <typename CrowdAt>
std::vector<Crowd> search(const std::vector<PointMm>& points, double reach, CrowdAt crowd_at) {
    std::vector<std::size_t> by_x(points.size());
    std::iota(by_x.begin(), by_x.end(), 0);
    std::ranges::sort(by_x, [&](std::size_t a, std::size_t b) {
        return std::pair(points[a].x, points[a].y) < std::pair(points[b].x, points[b].y);
    });
    std::vector<Crowd> crowds;
    std::vector<bool> crowded(points.size());
    std::vector<std::size_t> neighbours;
    std::size_t first = 0;
    for (const std::size_t point : by_x) {
        if (crowded[point]) {
            continue;
        }
        while (points[by_x[first]].x < points[point].x - reach) {
            ++first;
        }
        neighbours.clear();
        for (std::size_t i = first; i < by_x.size() && points[by_x[i]].x <= points[point].x + reach; ++i) {
            if (by_x[i] != point && std::abs(points[by_x[i]].y - points[point].y) <= reach) {
                neighbours.push_back(by_x[i]);
            }
        }
        if (Crowd crowd = crowd_at(point, neighbours); !crowd.empty()) {
            for (const std::size_t member : crowd) {
                crowded[member] = true;
            }
            std::ranges::sort(crowd);
            crowds.push_back(std::move(crowd));
        }
    }
    return crowds;
}

/// The fullest square with `point` on its left edge.
Crowd fullest_square(const std::vector<PointMm>& points, std::size_t point, Crowd strip, double side) {
    std::erase_if(strip, [&](std::size_t other) { return points[other].x < points[point].x; });
    strip.push_back(point);
    std::ranges::sort(strip, {}, [&](std::size_t member) { return points[member].y; });
    auto best_top = strip.begin();
    auto best_end = strip.begin();
    auto end = strip.begin();
    for (auto top = strip.begin(); top != strip.end() && points[*top].y <= points[point].y; ++top) {
        while (end != strip.end() && points[*end].y <= points[*top].y + side) {
            ++end;
        }
        if (end - top > best_end - best_top) {
            best_top = top;
            best_end = end;
        }
    }
    return {best_top, best_end};
}

/// The fullest circle with `point` on its edge. As the circle swings round the point, each neighbour is inside it over
/// one arc of directions.
Crowd fullest_circle(const std::vector<PointMm>& points, std::size_t point, const Crowd& neighbours, double diameter) {
    constexpr double turn = 2 * std::numbers::pi;
    struct Arc {
        double from;
        double to;
        std::size_t neighbour;
    };
    Crowd crowd{point};
    std::vector<Arc> arcs;
    std::vector<std::pair<double, int>> events;  // entering is -1, so that it sorts before leaving
    for (const std::size_t other : neighbours) {
        const double apart = distance(points[point], points[other]);
        if (apart <= rounding_mm) {
            crowd.push_back(other);
        } else if (apart <= diameter) {
            const double half = std::acos(apart / diameter);
            const double towards = std::atan2(points[other].y - points[point].y, points[other].x - points[point].x);
            const double from = std::fmod(towards - half + turn, turn);
            for (const double lap : {0.0, turn}) {
                arcs.push_back({from + lap, from + lap + 2 * half, other});
                events.emplace_back(arcs.back().from, -1);
                events.emplace_back(arcs.back().to, 1);
            }
        }
    }
    std::ranges::sort(events);
    int inside = 0;
    int most_inside = 0;
    double best = 0;
    for (const auto& [direction, leaves] : events) {
        inside -= leaves;
        if (inside > most_inside) {
            most_inside = inside;
            best = direction;
        }
    }
    for (const Arc& arc : arcs) {
        if (arc.from <= best && best <= arc.to) {
            crowd.push_back(arc.neighbour);
        }
    }
    return crowd;
}

Crowd centred_circle(const std::vector<PointMm>& points, std::size_t point, Crowd neighbours, double diameter) {
    std::erase_if(neighbours, [&](std::size_t other) { return 2 * distance(points[point], points[other]) > diameter; });
    neighbours.push_back(point);
    return neighbours;
}

/// `crowd_at` is as for search(), and may return too few.
template <typename CrowdAt>
std::vector<Crowd> crowds_over(std::size_t most, const std::vector<PointMm>& points, double reach, CrowdAt crowd_at) {
    if (points.size() <= most) {
        return {};
    }
    return search(points, reach, [&](std::size_t point, const Crowd& neighbours) {
        Crowd crowd = neighbours.size() < most ? Crowd() : crowd_at(point, neighbours);
        return crowd.size() > most ? crowd : Crowd();
    });
}

}  // namespace

std::vector<Crowd> crowds_in_squares(const std::vector<PointMm>& points, double side_mm, std::size_t most) {
    const double side = side_mm + rounding_mm;
    return crowds_over(most, points, side, [&](std::size_t point, const Crowd& neighbours) {
        return fullest_square(points, point, neighbours, side);
    });
}

std::vector<Crowd> crowds_in_circles(const std::vector<PointMm>& points, double diameter_mm, std::size_t most) {
    const double diameter = diameter_mm + rounding_mm;
    return crowds_over(most, points, diameter, [&](std::size_t point, const Crowd& neighbours) {
        // On a filthy module any circle is crowded, and this one costs little.
        Crowd crowd = centred_circle(points, point, neighbours, diameter);
        return crowd.size() > most ? crowd : fullest_circle(points, point, neighbours, diameter);
    });
}

std::vector<Crowd> crowds_on_dots(const std::vector<PointMm>& points, const Geometry& geometry, std::size_t most) {
    std::map<Dot, Crowd> by_dot;
    for (std::size_t i = 0; i < points.size(); ++i) {
        by_dot[geometry.nearest_dot(points[i])].push_back(i);
    }
    std::vector<Crowd> crowds;
    for (auto& [dot, crowd] : by_dot) {
        if (crowd.size() > most) {
            crowds.push_back(std::move(crowd));
        }
    }
    return crowds;
}

std::vector<Crowd> close_pairs(const std::vector<PointMm>& points, double spacing_mm) {
    // A point and all that are too near it, so that thousands of specks take a few passes; then a pair for each.
    std::vector<Crowd> pairs;
    search(points, spacing_mm + rounding_mm, [&](std::size_t point, Crowd near) {
        std::erase_if(
            near, [&](std::size_t other) { return distance(points[point], points[other]) > spacing_mm + rounding_mm; });
        for (const std::size_t other : near) {
            pairs.push_back({std::min(point, other), std::max(point, other)});
        }
        return near;
    });
    return pairs;
}

}  // namespace specs
