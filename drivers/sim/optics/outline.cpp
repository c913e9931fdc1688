#include "drivers/sim/optics/outline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/core/types.hpp>

namespace drivers::sim {
namespace {

using std::numbers::pi;
using Polygon = std::vector<cv::Point2d>;

constexpr int polygon_corners = 96;

cv::Point2d turned(cv::Point2d point, double radians) {
    return {point.x * std::cos(radians) - point.y * std::sin(radians),
            point.x * std::sin(radians) + point.y * std::cos(radians)};
}

/// A random periodic wobble about 1.
class Wobble {
public:
    Wobble(double raggedness, Dice& dice) {
        for (int harmonic = 2; harmonic <= 9; ++harmonic) {
            waves_.push_back({harmonic, raggedness * dice.between(0.1, 0.36) / harmonic, dice.phase()});
        }
    }

    double at(double radians) const {
        double sum = 1;
        for (const Wave& wave : waves_) {
            sum += wave.height * std::cos(wave.harmonic * radians + wave.phase);
        }
        return sum;
    }

private:
    struct Wave {
        int harmonic;
        double height;
        double phase;
    };
    std::vector<Wave> waves_;
};

/// Stretches the polygon to fill a box about the origin.
void fit(Polygon& polygon, double width, double height) {
    const auto [left, right] = std::ranges::minmax(polygon, {}, &cv::Point2d::x);
    const auto [top, bottom] = std::ranges::minmax(polygon, {}, &cv::Point2d::y);
    for (cv::Point2d& corner : polygon) {
        corner = {((corner.x - left.x) / (right.x - left.x) - 0.5) * width,
                  ((corner.y - top.y) / (bottom.y - top.y) - 0.5) * height};
    }
}

cv::Point2d longest_chord(const Polygon& polygon) {
    cv::Point2d longest;
    for (const cv::Point2d& from : polygon) {
        for (const cv::Point2d& to : polygon) {
            if ((to - from).dot(to - from) > longest.dot(longest)) {
                longest = to - from;
            }
        }
    }
    return longest;
}

/// Along x, about the origin.
Polygon blob(double length, double width, double raggedness, Dice& dice) {
    const Wobble wobble(raggedness, dice);
    Polygon polygon;
    for (int corner = 0; corner < polygon_corners; ++corner) {
        const double angle = 2 * pi * corner / polygon_corners;
        polygon.push_back(wobble.at(angle) * cv::Point2d(std::cos(angle), std::sin(angle)));
    }
    fit(polygon, length, width);
    if (raggedness == 0) {
        return polygon;
    }
    // The length must be the longest extent in any direction, and the width the extent across that one.
    constexpr int most_rounds = 40;
    for (int round = 0; round < most_rounds; ++round) {
        const cv::Point2d chord = longest_chord(polygon);
        if (std::hypot(chord.x, chord.y) < 1.001 * std::max(length, width)) {
            break;
        }
        for (cv::Point2d& corner : polygon) {
            corner = turned(corner, -std::atan2(chord.y, chord.x));
        }
        fit(polygon, length, width);
    }
    return polygon;
}

/// Half a blob about the origin, with its flat side along x and its tip towards +y.
Polygon half_blob(double along, double across, double raggedness, Dice& dice) {
    const Wobble wobble(raggedness, dice);
    Polygon polygon;
    for (int corner = 0; corner <= polygon_corners; ++corner) {
        const double angle = pi * corner / polygon_corners;
        polygon.emplace_back(std::cos(angle), wobble.at(angle) * std::sin(angle));
    }
    fit(polygon, along, across);
    return polygon;
}

int pieces_of(double length, double step) {
    return std::max(1, static_cast<int>(std::ceil(length / step)));
}

/// Cuts the polygon into strips along x, and those into crumbs.
std::vector<Crumb> fill(const Polygon& polygon, double step) {
    constexpr int fewest_strips = 12;  // keeps the area of a speck within 1 %
    const auto [top, bottom] = std::ranges::minmax(polygon, {}, &cv::Point2d::y);
    const int strips = std::max(fewest_strips, pieces_of(bottom.y - top.y, step));
    const double height = (bottom.y - top.y) / strips;
    std::vector<Crumb> crumbs;
    std::vector<double> crossings;
    for (int strip = 0; strip < strips; ++strip) {
        const double y = top.y + (strip + 0.5) * height;
        crossings.clear();
        cv::Point2d from = polygon.back();
        for (const cv::Point2d& to : polygon) {
            if ((from.y <= y) != (to.y <= y)) {
                crossings.push_back(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
            }
            from = to;
        }
        std::ranges::sort(crossings);
        for (std::size_t span = 0; span + 1 < crossings.size(); span += 2) {
            const double length = crossings[span + 1] - crossings[span];
            const int pieces = pieces_of(length, step);
            for (int piece = 0; piece < pieces; ++piece) {
                crumbs.push_back({{crossings[span] + (piece + 0.5) * length / pieces, y}, height * length / pieces});
            }
        }
    }
    return crumbs;
}

/// Marks the outer part of a blob that lies about the origin.
void mark_rim(const Polygon& polygon, std::vector<Crumb>& crumbs, double rim_mm) {
    for (Crumb& crumb : crumbs) {
        const cv::Point2d at(crumb.at.x, crumb.at.y);
        cv::Point2d from = polygon.back();
        for (const cv::Point2d& to : polygon) {
            const cv::Point2d side = to - from;
            const cv::Point2d gap = at - from - side * std::clamp((at - from).dot(side) / side.dot(side), 0.0, 1.0);
            crumb.rim = crumb.rim || gap.dot(gap) < rim_mm * rim_mm;
            from = to;
        }
    }
}

std::vector<Crumb> crumble_line(const Defect& defect, double raggedness, double step, Dice& dice) {
    const specs::Finding& line = defect.finding;
    const std::vector<specs::PointMm> path =
        line.path.size() >= 2
            ? line.path
            : hair({line.x_mm, line.y_mm}, line.length_mm, line.width_mm, defect.angle_deg).finding.path;
    const Wobble wobble(raggedness, dice);  // whole periods along the line leave its mean width alone
    const int strands = std::max(2, pieces_of(line.width_mm, step));
    std::vector<Crumb> crumbs;
    double travelled = 0;
    for (std::size_t index = 1; index < path.size(); ++index) {
        const cv::Point2d from(path[index - 1].x, path[index - 1].y);
        const cv::Point2d run = cv::Point2d(path[index].x, path[index].y) - from;
        const double length = std::hypot(run.x, run.y);
        const int pieces = length > 0 ? pieces_of(length, step) : 0;
        for (int piece = 0; piece < pieces; ++piece) {
            const double share = (piece + 0.5) / pieces;
            const double width = line.width_mm * wobble.at(2 * pi * (travelled + share * length) / line.length_mm);
            for (int strand = 0; strand < strands; ++strand) {
                const double aside = ((strand + 0.5) / strands - 0.5) * width / length;
                const cv::Point2d at = from + share * run + aside * cv::Point2d(-run.y, run.x);
                crumbs.push_back({{at.x, at.y}, length / pieces * width / strands});
            }
        }
        travelled += length;
    }
    return crumbs;
}

/// The turn that points +y out of a dot through that side.
double outward_turn(Side side) {
    constexpr double turns[] = {pi / 2, -pi / 2, pi, 0};
    return turns[static_cast<int>(side)];
}

/// A defect's outline about the origin, and how that lies on the glass.
struct Shape {
    Polygon polygon;
    cv::Point2d x_axis;
    specs::PointMm centre;

    specs::PointMm on_glass(double x, double y) const {
        return {centre.x + x * x_axis.x - y * x_axis.y, centre.y + x * x_axis.y + y * x_axis.x};
    }
};

Shape shape_of(const Defect& defect, double raggedness, Dice& dice) {
    const specs::Finding& finding = defect.finding;
    double turn = defect.angle_deg * pi / 180;
    Polygon polygon;
    if (defect.edge) {
        const double outwards = outward_turn(defect.edge->side);
        const bool lengthwise = std::abs(std::cos(outwards - turn)) > 0.5;
        polygon = half_blob(lengthwise ? finding.length_mm : finding.width_mm,
                            lengthwise ? finding.width_mm : finding.length_mm, raggedness, dice);
        turn = finding.kind == specs::DefectKind::protrusion ? outwards : outwards + pi;
    } else {
        // Surface tension keeps a bubble nearly smooth.
        const bool is_bubble = finding.kind == specs::DefectKind::bubble;
        polygon = blob(finding.length_mm, finding.width_mm, is_bubble ? raggedness / 4 : raggedness, dice);
    }
    return {std::move(polygon), turned({1, 0}, turn), {finding.x_mm, finding.y_mm}};
}

}  // namespace

std::vector<specs::PointMm> outline_of(const Defect& defect, double raggedness, Dice& dice) {
    const Shape shape = shape_of(defect, raggedness, dice);
    std::vector<specs::PointMm> corners;
    for (const cv::Point2d& corner : shape.polygon) {
        corners.push_back(shape.on_glass(corner.x, corner.y));
    }
    return corners;
}

double rim_width_mm(const Defect& bubble) {
    return std::clamp(0.15 * bubble.finding.width_mm, 0.025, 0.07);
}

std::vector<Crumb> crumble(const Defect& defect, double raggedness, double step_mm, Dice& dice) {
    if (defect.finding.kind == specs::DefectKind::line) {
        return crumble_line(defect, raggedness, step_mm, dice);
    }
    const Shape shape = shape_of(defect, raggedness, dice);
    std::vector<Crumb> crumbs = fill(shape.polygon, step_mm);
    if (defect.finding.kind == specs::DefectKind::bubble) {
        mark_rim(shape.polygon, crumbs, rim_width_mm(defect));
    }
    for (Crumb& crumb : crumbs) {
        crumb.at = shape.on_glass(crumb.at.x, crumb.at.y);
    }
    return crumbs;
}

}  // namespace drivers::sim
