#include "vision/lattice/window.hpp"

#include <numbers>
#include <opencv2/imgproc.hpp>

#include "vision/lattice/map_fit.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr double probe_step_mm = 0.04;
constexpr double clear_of_dots_mm = 0.45;  // past the shadows that dots cast on a reflector
constexpr double search_beyond_mm = 3;
constexpr double spare_beyond_mm = 1;  // a real opening may be this much wider than the datasheet's and still be judged

/// The distance along `direction` to the first place where the light changes sharply and stays changed.
std::optional<double> first_edge(const Picture& picture, const GlassMap& map, cv::Point2d from, cv::Point2d direction,
                                 double length_mm) {
    constexpr int span = 3;             // steps on either side
    constexpr float least_step = 0.2F;  // of (a - b) / (a + b)
    const LocalMap local(map, {from.x + direction.x * length_mm / 2, from.y + direction.y * length_mm / 2});
    std::vector<float> light;
    for (int step = 0; step * probe_step_mm < length_mm; ++step) {
        const cv::Point2d at = direction * (step * probe_step_mm - length_mm / 2);
        std::array<float, 5> abreast{};
        for (int i = 0; i < 5; ++i) {
            abreast[i] = picture.light_at(
                local.to_pixel(at.x - direction.y * 0.15 * (i - 2), at.y + direction.x * 0.15 * (i - 2)));
        }
        if (!picture.contains(local.to_pixel(at.x, at.y))) {
            break;
        }
        light.push_back(quantile_in_place(abreast, 0.5));
    }
    const int count = static_cast<int>(light.size());
    for (int i = span; i + span < count; ++i) {
        const auto change = [&](int at) { return std::abs(light[at - span] - light[at + span]); };
        const float inside = light[std::max(i - 4 * span, 0)];
        const float beyond = light[std::min(i + 4 * span, count - 1)];
        if (change(i) > least_step * (inside + std::max(light[i + span], light[i - span])) &&
            std::abs(inside - beyond) > 1.5 * least_step * (inside + beyond)) {
            int steepest = i;
            for (int next = i; next + span < count && next <= i + 3 * span; ++next) {
                steepest =
                    std::abs(light[next - 1] - light[next + 1]) > std::abs(light[steepest - 1] - light[steepest + 1])
                        ? next
                        : steepest;
            }
            return steepest * probe_step_mm;
        }
    }
    return std::nullopt;
}

std::optional<Window::Side> find_side(const Picture& picture, const Lattice& lattice, cv::Point2d outward,
                                      double margin_mm) {
    constexpr int probes = 21;
    constexpr double most_miss_mm = 0.2;
    const specs::RectMm active = lattice.geometry.active_area();
    const cv::Point2d half(active.right / 2, active.bottom / 2);
    const cv::Point2d along(-outward.y, outward.x);
    const double start = std::abs(outward.dot(half)) + std::min(clear_of_dots_mm, margin_mm / 2);
    std::vector<cv::Point2f> points;
    for (int probe = 0; probe < probes; ++probe) {
        const cv::Point2d from =
            half + outward * start + along * (std::abs(along.dot(half)) * (2.0 * probe / (probes - 1) - 1));
        if (const auto distance = first_edge(picture, lattice.map, from, outward, margin_mm + search_beyond_mm)) {
            points.emplace_back(from + outward * *distance);
        }
    }
    if (points.size() < probes / 2) {
        return std::nullopt;
    }
    cv::Vec4f line;
    cv::fitLine(points, line, cv::DIST_L1, 0, 0.001, 0.001);
    cv::Point2d normal(-line[1], line[0]);
    normal *= normal.dot(outward) < 0 ? -1 : 1;
    const Window::Side side{normal, normal.dot(cv::Point2d(line[2], line[3]))};
    const auto on_line = std::ranges::count_if(
        points, [&](cv::Point2d point) { return std::abs(normal.dot(point) - side.distance_mm) < most_miss_mm; });
    return on_line >= probes / 2 ? std::optional(side) : std::nullopt;
}

cv::Point2d crossing(const Window::Side& a, const Window::Side& b) {
    return cv::Point2d(a.distance_mm * b.outward.y - b.distance_mm * a.outward.y,
                       b.distance_mm * a.outward.x - a.distance_mm * b.outward.x) /
           a.outward.cross(b.outward);
}

cv::Point2d corner_of(const Window& window, int index) {
    return crossing(window.sides[index], window.sides[(index + 1) % 4]);
}

double corner_radius(const Picture& picture, const Lattice& lattice, const Window& window, double least_margin_mm) {
    const double run_up = std::max(std::numbers::sqrt2 * least_margin_mm - clear_of_dots_mm, 0.5);
    double radius = 0;
    for (int index = 0; index < 4; ++index) {
        const cv::Point2d outward =
            (window.sides[index].outward + window.sides[(index + 1) % 4].outward) / std::numbers::sqrt2;
        if (const auto edge =
                first_edge(picture, lattice.map, corner_of(window, index) - outward * run_up, outward, run_up + 1)) {
            radius = std::max(radius, (run_up - *edge) / (std::numbers::sqrt2 - 1));
        }
    }
    return std::min(radius, 2 * least_margin_mm);
}

}  // namespace

double Window::depth_mm(specs::PointMm at) const {
    const auto inside = [&](int index) { return sides[index].distance_mm - sides[index].outward.dot({at.x, at.y}); };
    const double across = std::min(inside(0), inside(2));
    const double down = std::min(inside(1), inside(3));
    if (across < corner_radius_mm && down < corner_radius_mm) {
        return corner_radius_mm - std::hypot(corner_radius_mm - across, corner_radius_mm - down);
    }
    return std::min(across, down);
}

specs::RectMm Window::bounds() const {
    const std::array corners{corner_of(*this, 0), corner_of(*this, 1), corner_of(*this, 2), corner_of(*this, 3)};
    return {std::min(corners[0].x, corners[3].x), std::min(corners[0].y, corners[1].y),
            std::max(corners[1].x, corners[2].x), std::max(corners[2].y, corners[3].y)};
}

Window find_window(const Picture& picture, const Lattice& lattice) {
    const specs::RectMm view = lattice.geometry.viewing_area();
    const specs::RectMm active = lattice.geometry.active_area();
    const std::array margins{-view.left, -view.top, view.right - active.right, view.bottom - active.bottom};
    Window window{{{{{-1, 0}, -view.left}, {{0, -1}, -view.top}, {{1, 0}, view.right}, {{0, 1}, view.bottom}}}};
    const cv::Point2d middle(active.right / 2, active.bottom / 2);
    std::vector<double> tilts;
    for (int index = 0; index < 4; ++index) {
        Window::Side& side = window.sides[index];
        if (const auto found = find_side(picture, lattice, side.outward, margins[index])) {
            const double too_far = (found->distance_mm - found->outward.dot(middle)) -
                                   (side.distance_mm - side.outward.dot(middle)) - spare_beyond_mm;
            ++window.sides_seen;
            if (index % 2 == 1) {
                tilts.push_back(std::asin(side.outward.cross(found->outward)) * 180 / std::numbers::pi);
            }
            side = {found->outward, found->distance_mm - std::max(too_far, 0.0)};
        }
    }
    if (!tilts.empty()) {
        window.tilt_deg = std::abs(tilts.front() + tilts.back()) / 2;
    }
    window.corner_radius_mm = corner_radius(picture, lattice, window, std::ranges::min(margins));
    for (int index = 0; index < 4; ++index) {
        const cv::Point2d corner = corner_of(window, index);
        window.wholly_in_view = window.wholly_in_view && picture.contains(lattice.map.to_pixel({corner.x, corner.y}));
    }
    return window;
}

}  // namespace vision
