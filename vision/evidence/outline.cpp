#include "vision/evidence/outline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>

namespace vision {
namespace {

constexpr int circle_points = 32;

Polygon circle(specs::PointMm centre, double radius_mm) {
    Polygon points;
    for (int i = 0; i < circle_points; ++i) {
        const double angle = 2 * std::numbers::pi * i / circle_points;
        points.push_back({centre.x + radius_mm * std::cos(angle), centre.y + radius_mm * std::sin(angle)});
    }
    return points;
}

Polygon around_path(const std::vector<specs::PointMm>& path, double distance_mm) {
    std::vector<cv::Point2f> cloud;
    for (const specs::PointMm& along : path) {
        for (const auto& [x, y] : circle(along, distance_mm)) {
            cloud.emplace_back(x, y);
        }
    }
    std::vector<cv::Point2f> hull;
    cv::convexHull(cloud, hull);
    Polygon points(hull.size());
    std::ranges::transform(hull, points.begin(), [](cv::Point2f p) { return specs::PointMm{p.x, p.y}; });
    return points;
}

/// Runs of neighbouring lines; all `count` lines when none is named.
std::vector<cv::Range> runs_of(std::vector<int> lines, int count) {
    if (lines.empty()) {
        return {{0, count}};
    }
    std::ranges::sort(lines);
    std::vector<cv::Range> runs;
    for (const int line : lines) {
        if (runs.empty() || line > runs.back().end) {
            runs.emplace_back(line, line);
        }
        runs.back().end = line + 1;
    }
    return runs;
}

}  // namespace

Polygon outline_of(specs::RectMm area, double clearance_mm) {
    constexpr int points_a_side = 8;
    const Polygon corners{{area.left - clearance_mm, area.top - clearance_mm},
                          {area.right + clearance_mm, area.top - clearance_mm},
                          {area.right + clearance_mm, area.bottom + clearance_mm},
                          {area.left - clearance_mm, area.bottom + clearance_mm}};
    Polygon points;
    for (std::size_t side = 0; side < corners.size(); ++side) {
        const specs::PointMm from = corners[side];
        const specs::PointMm to = corners[(side + 1) % corners.size()];
        for (int i = 0; i < points_a_side; ++i) {
            const double share = 1.0 * i / points_a_side;
            points.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)});
        }
    }
    return points;
}

std::vector<Polygon> outlines_of(const specs::Finding& finding, const specs::Geometry& geometry, double clearance_mm) {
    if (!finding.path.empty()) {
        return {around_path(finding.path, finding.width_mm / 2 + clearance_mm)};
    }
    if (finding.columns.empty() && finding.rows.empty() && finding.length_mm > 0) {
        return {circle({finding.x_mm, finding.y_mm}, finding.length_mm / 2 + clearance_mm)};
    }
    std::vector<Polygon> boxes;
    for (const cv::Range& columns : runs_of(finding.columns, geometry.columns)) {
        for (const cv::Range& rows : runs_of(finding.rows, geometry.rows)) {
            boxes.push_back(outline_of({geometry.column_left_mm(columns.start), geometry.row_top_mm(rows.start),
                                        geometry.column_left_mm(columns.end - 1) + geometry.dot.width,
                                        geometry.row_top_mm(rows.end - 1) + geometry.dot.height},
                                       clearance_mm / 2));
        }
    }
    return boxes;
}

}  // namespace vision
