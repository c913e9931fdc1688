#include "drivers/sim/optics/glass.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace drivers::sim {
namespace {

using specs::DefectKind;

Defect sized(DefectKind kind, specs::PointMm centre, double length_mm, double width_mm, double angle_deg) {
    return {{.kind = kind, .x_mm = centre.x, .y_mm = centre.y, .length_mm = length_mm, .width_mm = width_mm},
            angle_deg};
}

/// `outwards` is 1 for material outside the dot and -1 for material missing inside it.
Defect on_edge(DefectKind kind, const specs::Geometry& geometry, DotEdge edge, double along_mm, double across_mm,
               double outwards) {
    const bool upright = edge.side == Side::left || edge.side == Side::right;
    const double sign = edge.side == Side::left || edge.side == Side::top ? -1 : 1;
    specs::PointMm centre = geometry.centre_of(edge.dot);
    const double half_dot = (upright ? geometry.dot.width : geometry.dot.height) / 2;
    (upright ? centre.x : centre.y) += sign * (half_dot + outwards * across_mm / 2);
    Defect defect = sized(kind, centre, along_mm, across_mm, upright ? 90 : 0);
    defect.edge = edge;
    return defect;
}

Defect of_lines(DefectKind kind, std::vector<int> columns, std::vector<int> rows) {
    return {{.kind = kind, .columns = std::move(columns), .rows = std::move(rows)}};
}

/// An empty list stands for all.
bool among(const std::vector<int>& list, int index) {
    return list.empty() || std::ranges::find(list, index) != list.end();
}

/// Gives the dots of `lines` their mean, at each of `count` places along them.
void share_drive(DotLevels& levels, const std::vector<int>& lines, int line_step, int count, int step) {
    for (int place = 0; place < count; ++place) {
        float sum = 0;
        for (const int line : lines) {
            sum += levels.at(line * line_step + place * step);
        }
        for (const int line : lines) {
            levels[line * line_step + place * step] = sum / static_cast<float>(lines.size());
        }
    }
}

void apply_fault(const Defect& defect, const specs::Geometry& geometry, DotLevels& levels) {
    const specs::Finding& fault = defect.finding;
    const auto set_levels = [&](double off, double on) {
        for (int row = 0; row < geometry.rows; ++row) {
            for (int column = 0; column < geometry.columns; ++column) {
                if (among(fault.columns, column) && among(fault.rows, row)) {
                    float& level = levels[row * geometry.columns + column];
                    level = static_cast<float>(std::lerp(off, on, level));
                }
            }
        }
    };
    const bool shorted = fault.kind == DefectKind::short_circuit;
    if (shorted && fault.rows.empty()) {
        share_drive(levels, fault.columns, 1, geometry.rows, geometry.columns);
    } else if (shorted && fault.columns.empty()) {
        share_drive(levels, fault.rows, geometry.columns, geometry.columns, 1);
    } else if (shorted) {
        set_levels(1, 1);
    } else if (fault.kind == DefectKind::open || fault.kind == DefectKind::no_display) {
        set_levels(0, 0);
    } else if (fault.kind == DefectKind::dim) {
        set_levels(defect.off_level, defect.on_level);
    }
}

}  // namespace

Defect spot(DefectKind kind, specs::PointMm centre, double length_mm, double width_mm, double angle_deg) {
    Defect defect = sized(kind, centre, length_mm, width_mm, angle_deg);
    if (kind == DefectKind::bubble) {
        defect.opacity = 0.6;
    }
    return defect;
}

Defect hair(specs::PointMm midpoint, double length_mm, double width_mm, double angle_deg, double bend_deg) {
    constexpr int steps_each_way = 24;
    Defect defect = sized(DefectKind::line, midpoint, length_mm, width_mm, angle_deg);
    std::vector<specs::PointMm>& path = defect.finding.path;
    path.assign(2 * steps_each_way + 1, midpoint);
    const double step_mm = length_mm / (2 * steps_each_way);
    for (const int way : {-1, 1}) {
        for (int step = 1; step <= steps_each_way; ++step) {
            const double turned = way * bend_deg * (step - 0.5) / (2 * steps_each_way);
            const double heading = (angle_deg + turned) * std::numbers::pi / 180;
            const specs::PointMm from = path[steps_each_way + way * (step - 1)];
            path[steps_each_way + way * step] = {from.x + way * step_mm * std::cos(heading),
                                                 from.y + way * step_mm * std::sin(heading)};
        }
    }
    return defect;
}

Defect scratch(specs::PointMm midpoint, double length_mm, double width_mm, double angle_deg) {
    Defect defect = hair(midpoint, length_mm, width_mm, angle_deg);
    defect.bright = true;
    return defect;
}

Defect dent(const specs::Geometry& geometry, DotEdge edge, double along_mm, double deep_mm) {
    Defect defect = on_edge(DefectKind::pinhole, geometry, edge, along_mm, deep_mm, -1);
    // Unlike a protrusion's, a pinhole's length is its longest extent, whichever way that runs.
    if (deep_mm > along_mm) {
        std::swap(defect.finding.length_mm, defect.finding.width_mm);
        defect.angle_deg = 90 - defect.angle_deg;
    }
    return defect;
}

Defect protrusion(const specs::Geometry& geometry, DotEdge edge, double along_mm, double away_mm) {
    return on_edge(DefectKind::protrusion, geometry, edge, along_mm, away_mm, 1);
}

Defect open_lines(std::vector<int> columns, std::vector<int> rows) {
    return of_lines(DefectKind::open, std::move(columns), std::move(rows));
}

Defect shorted_lines(std::vector<int> columns, std::vector<int> rows) {
    return of_lines(DefectKind::short_circuit, std::move(columns), std::move(rows));
}

Defect no_display() {
    return of_lines(DefectKind::no_display, {}, {});
}

Defect dim_dots(std::vector<int> columns, std::vector<int> rows, double gain) {
    Defect defect = of_lines(DefectKind::dim, std::move(columns), std::move(rows));
    defect.on_level = gain;
    return defect;
}

Defect faintly_lit(std::vector<int> columns, std::vector<int> rows, double level) {
    Defect defect = of_lines(DefectKind::dim, std::move(columns), std::move(rows));
    defect.off_level = level;
    return defect;
}

std::vector<int> lines_from(int first, int count) {
    std::vector<int> lines(count);
    std::iota(lines.begin(), lines.end(), first);
    return lines;
}

Defect mura(specs::PointMm centre, double length_mm, double width_mm, double softness_mm, double contrast,
            double angle_deg) {
    Defect defect = sized(DefectKind::mura, centre, length_mm, width_mm, angle_deg);
    defect.softness_mm = softness_mm;
    defect.contrast = contrast;
    return defect;
}

Defect dead_led(const specs::Geometry& geometry, Side side, double along, double reach_mm, double width_mm,
                double depth) {
    constexpr double inward_deg[] = {0, 180, 90, 270};
    const double angle_deg = inward_deg[static_cast<int>(side)];
    const double turn = angle_deg * std::numbers::pi / 180;
    const specs::PointMm led = on_side(geometry.viewing_area(), side, along);
    Defect defect = mura({led.x + std::cos(turn) * reach_mm / 2, led.y + std::sin(turn) * reach_mm / 2}, reach_mm,
                         width_mm, width_mm / 8, -depth, angle_deg);
    defect.wedge = true;
    return defect;
}

Defect with_any_opacity(Defect defect, Dice& dice) {
    struct Range {
        DefectKind kind;
        double least;
        double most;
    };
    constexpr Range ranges[] = {{DefectKind::black_spot, 0.55, 1},
                                {DefectKind::white_spot, 0.55, 1},
                                {DefectKind::line, 0.7, 1},
                                {DefectKind::bubble, 0.4, 0.9}};
    for (const Range& range : ranges) {
        if (range.kind == defect.finding.kind) {
            defect.opacity = dice.between(range.least, range.most);
        }
    }
    return defect;
}

specs::RectMm Glass::window() const {
    const specs::RectMm drawn = geometry.viewing_area();
    const auto [x, y] = window_offset_mm;
    return {drawn.left + x, drawn.top + y, drawn.right + x, drawn.bottom + y};
}

specs::PointMm on_side(specs::RectMm window, Side side, double along) {
    if (side == Side::left || side == Side::right) {
        return {side == Side::left ? window.left : window.right, std::lerp(window.top, window.bottom, along)};
    }
    return {std::lerp(window.left, window.right, along), side == Side::top ? window.top : window.bottom};
}

Glass clean_glass(const specs::Geometry& geometry, specs::Polarity polarity, Tint tint) {
    struct Shades {
        Colour light;
        Colour dark;
    };
    const Shades shades[] = {
        {{0.60F, 0.58F, 0.55F}, {0.10F, 0.07F, 0.06F}},  // white
        {{0.40F, 0.46F, 0.43F}, {0.15F, 0.09F, 0.08F}},  // grey
        {{0.08F, 0.58F, 0.42F}, {0.04F, 0.10F, 0.05F}},  // yellow-green
        {{0.66F, 0.58F, 0.52F}, {0.42F, 0.07F, 0.03F}},  // blue
    };
    const Shades& chosen = shades[static_cast<int>(tint)];
    const bool positive = polarity == specs::Polarity::positive;
    return {geometry, polarity, positive ? chosen.light : chosen.dark, positive ? chosen.dark : chosen.light};
}

DotLevels settled_levels(const Glass& glass, const specs::Pattern& pattern) {
    const specs::Geometry& geometry = glass.geometry;
    DotLevels levels(pattern.dots.begin(), pattern.dots.end());
    for (const Defect& defect : glass.defects) {
        apply_fault(defect, geometry, levels);
    }
    for (int column = 0; column < geometry.columns; ++column) {
        float on_share = 0;
        for (int row = 0; row < geometry.rows; ++row) {
            on_share += levels.at(row * geometry.columns + column) / static_cast<float>(geometry.rows);
        }
        const double off_level = glass.off_dot_level + glass.ghost * 2 * on_share;
        for (int row = 0; row < geometry.rows; ++row) {
            float& level = levels[row * geometry.columns + column];
            level = static_cast<float>(std::lerp(off_level, glass.drive, level));
        }
    }
    return levels;
}

}  // namespace drivers::sim
