#include "vision/lattice/window.hpp"

#include <numbers>
#include <opencv2/imgproc.hpp>

#include "vision/lattice/map_fit.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr double probe_step_mm = 0.04;
constexpr double search_beyond_mm = 3;

/// The light at each step along `direction`, as far as the picture reaches: of one colour, or of all.
std::vector<float> light_along(const Picture& picture, const GlassMap& map, cv::Point2d from, cv::Point2d direction,
                               double length_mm, std::optional<int> channel = {}) {
    const LocalMap local(map, {from.x + direction.x * length_mm / 2, from.y + direction.y * length_mm / 2});
    std::vector<float> light;
    for (int step = 0; step * probe_step_mm < length_mm; ++step) {
        const cv::Point2d at = direction * (step * probe_step_mm - length_mm / 2);
        std::array<float, 5> abreast{};
        for (int i = 0; i < 5; ++i) {
            const cv::Point pixel =
                local.to_pixel(at.x - direction.y * 0.15 * (i - 2), at.y + direction.x * 0.15 * (i - 2));
            abreast[i] = channel ? picture.colour_at(pixel)[*channel] : picture.light_at(pixel);
        }
        if (!picture.contains(local.to_pixel(at.x, at.y))) {
            break;
        }
        light.push_back(quantile_in_place(abreast, 0.5));
    }
    return light;
}

/// The distance to the first place where the light changes sharply and stays changed. If it comes back before
/// `glass_mm`, that was a mark on the glass.
std::optional<double> first_edge(std::span<const float> light, double glass_mm) {
    constexpr int span = 3;  // steps on either side
    const int count = static_cast<int>(light.size());
    const int glass_steps = std::min(rounded(glass_mm / probe_step_mm), count);
    for (int i = span; i + span < count; ++i) {
        const float inside = light[std::max(i - 4 * span, 0)];
        const float beyond = light[std::min(i + 4 * span, count - 1)];
        if (std::abs(light[i - span] - light[i + span]) <=
                tuning.window.least_step * (inside + std::max(light[i + span], light[i - span])) ||
            std::abs(inside - beyond) <= 1.5 * tuning.window.least_step * (inside + beyond)) {
            continue;
        }
        const auto is_glass = [&](float level) {
            return std::abs(level - inside) < tuning.window.least_step / 2 * (level + inside);
        };
        for (int back = i + span; back + span < glass_steps; ++back) {
            if (std::ranges::all_of(light.subspan(back, span), is_glass)) {
                const double passed_mm = back * probe_step_mm;
                const std::optional<double> rest = first_edge(light.subspan(back), glass_mm - passed_mm);
                return rest ? std::optional(passed_mm + *rest) : std::nullopt;
            }
        }
        // Signed, since the far side of a narrow band is as steep.
        const auto slope = [&](int at) { return (light[at - 1] - light[at + 1]) * (inside - beyond); };
        int steepest = i;
        for (int next = i; next + span < count && next <= i + 3 * span; ++next) {
            steepest = slope(next) > slope(steepest) ? next : steepest;
        }
        return steepest * probe_step_mm;
    }
    return std::nullopt;
}

std::optional<Window::Side> find_side(const Picture& picture, const Lattice& lattice, cv::Point2d outward,
                                      double margin_mm, std::optional<int> channel) {
    constexpr int probes = 21;
    const specs::RectMm active = lattice.geometry.active_area();
    const cv::Point2d half(active.right / 2, active.bottom / 2);
    const cv::Point2d along(-outward.y, outward.x);
    const double clear_mm = std::min(tuning.window.clear_of_dots_mm, margin_mm / 2);
    const double start = std::abs(outward.dot(half)) + clear_mm;
    std::vector<cv::Point2f> points;
    for (int probe = 0; probe < probes; ++probe) {
        const cv::Point2d from =
            half + outward * start + along * (std::abs(along.dot(half)) * (2.0 * probe / (probes - 1) - 1));
        const std::vector<float> light =
            light_along(picture, lattice.map, from, outward, margin_mm + search_beyond_mm, channel);
        if (const auto distance = first_edge(light, margin_mm - clear_mm)) {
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
    const auto on_line = std::ranges::count_if(points, [&](cv::Point2d point) {
        return std::abs(normal.dot(point) - side.distance_mm) < tuning.window.most_miss_mm;
    });
    return on_line >= probes / 2 ? std::optional(side) : std::nullopt;
}

/// A bezel can be as bright as the glass, and then its edge shows only in the glass's own colour.
std::optional<Window::Side> find_side(const Picture& picture, const Lattice& lattice, cv::Point2d outward,
                                      double margin_mm) {
    const specs::PointMm middle = lattice.map.centre;
    const cv::Vec3f colour = picture.colour_at(lattice.map.to_pixel({middle.x, -tuning.window.clear_of_dots_mm}));
    const auto channel = static_cast<int>(std::max_element(colour.val, colour.val + 3) - colour.val);
    const auto by_light = find_side(picture, lattice, outward, margin_mm, {});
    const auto by_colour =
        channel == 1 || !picture.in_colour() ? by_light : find_side(picture, lattice, outward, margin_mm, channel);
    return by_colour &&
                   (!by_light || by_colour->depth_mm(middle) < by_light->depth_mm(middle) - tuning.window.most_miss_mm)
               ? by_colour
               : by_light;
}

cv::Point2d crossing(const Window::Side& a, const Window::Side& b) {
    return cv::Point2d(a.distance_mm * b.outward.y - b.distance_mm * a.outward.y,
                       b.distance_mm * a.outward.x - a.distance_mm * b.outward.x) /
           a.outward.cross(b.outward);
}

/// How far before `end` the glass stops, looking along `direction`.
std::optional<double> covered_before(const Picture& picture, const Lattice& lattice, cv::Point2d end,
                                     cv::Point2d direction, double run_up) {
    const auto edge =
        first_edge(light_along(picture, lattice.map, end - direction * run_up, direction, run_up + 1), run_up);
    return edge ? std::optional(std::max(run_up - *edge, 0.0)) : std::nullopt;
}

/// The radius of one corner. Returns nothing when a blot hides it, which shows as a bulge into the window.
std::optional<double> radius_at(const Picture& picture, const Lattice& lattice, const Window& window, int index,
                                double least_margin_mm) {
    constexpr double beside_mm = 0.25;
    constexpr double most_bulge_mm = 0.12;
    const cv::Point2d corner = window.corner(index);
    const std::array outward{window.sides[index].outward, window.sides[(index + 1) % 4].outward};
    const auto diagonal =
        covered_before(picture, lattice, corner, (outward[0] + outward[1]) / std::numbers::sqrt2,
                       std::max(std::numbers::sqrt2 * least_margin_mm - tuning.window.clear_of_dots_mm, 0.5));
    if (!diagonal) {
        return std::nullopt;
    }
    const double radius = *diagonal / (std::numbers::sqrt2 - 1);
    const auto along_side = [&](int side) {
        return covered_before(picture, lattice, corner - outward[side] * beside_mm, outward[1 - side], radius + 1)
            .value_or(radius);
    };
    const double chord = ((along_side(0) + along_side(1)) / 2 + beside_mm) / std::numbers::sqrt2;
    return *diagonal - chord <= most_bulge_mm ? std::optional(radius) : std::nullopt;
}

/// A bezel's corners are alike. One or two that are cut far deeper than the others hold a leak, a bubble or dirt, which
/// must stay inside the window to be found.
std::optional<double> corner_radius(const Picture& picture, const Lattice& lattice, const Window& window,
                                    double least_margin_mm) {
    constexpr double most_difference_mm = 0.4;
    std::vector<double> radii;
    for (int index = 0; index < 4; ++index) {
        if (const auto radius = radius_at(picture, lattice, window, index, least_margin_mm)) {
            radii.push_back(*radius);
        }
    }
    if (radii.empty() || window.sides_seen == 0) {
        return std::nullopt;
    }
    std::ranges::sort(radii);
    return std::min({radii.back(), radii[(radii.size() - 1) / 2] + most_difference_mm, 2 * least_margin_mm});
}

/// How far the glass continues behind any part of a side. A bezel's edge is straight, so if it continues at all, the
/// edge that was found is something lying on the glass.
double glass_behind(const Picture& picture, const Lattice& lattice, const Window& window, int index, double margin_mm) {
    constexpr double probes_apart_mm = 0.6;
    constexpr double run_up_mm = 0.6;
    const cv::Point2d from = window.corner((index + 3) % 4);
    const cv::Point2d side = window.corner(index) - from;
    const cv::Point2d outward = window.sides[index].outward;
    const double run_up = std::min(run_up_mm, margin_mm / 2);
    const int probes = rounded(cv::norm(side) / probes_apart_mm);
    double deepest = 0;
    double before = 0;
    for (int probe = 0; probe < probes; ++probe) {
        const cv::Point2d start = from + side * ((probe + 0.5) / probes) - outward * run_up;
        const auto edge = first_edge(light_along(picture, lattice.map, start, outward, run_up + 1.5), 0);
        const double behind = edge.value_or(0) - run_up;
        deepest = std::max(deepest, std::min(behind, before));  // one probe alone may have met a burr
        before = behind;
    }
    return deepest;
}

}  // namespace

double Window::depth_mm(specs::PointMm at) const {
    const double across = std::min(sides[0].depth_mm(at), sides[2].depth_mm(at));
    const double down = std::min(sides[1].depth_mm(at), sides[3].depth_mm(at));
    if (across < corner_radius_mm && down < corner_radius_mm) {
        return corner_radius_mm - std::hypot(corner_radius_mm - across, corner_radius_mm - down);
    }
    return std::min(across, down);
}

int Window::nearest_side(specs::PointMm at) const {
    return static_cast<int>(std::ranges::min_element(sides, {}, [&](const Side& side) { return side.depth_mm(at); }) -
                            sides.begin());
}

cv::Point2d Window::corner(int index) const {
    return crossing(sides[index], sides[(index + 1) % 4]);
}

WindowShape Window::shape() const {
    const cv::Point2d middle = (corner(0) + corner(2)) / 2;
    const auto depth = [&](int side) { return sides[side].depth_mm({middle.x, middle.y}); };
    return {{depth(0) + depth(2), depth(1) + depth(3)}, seen_radius_mm, {middle.x, middle.y}};
}

specs::RectMm Window::bounds() const {
    const std::array corners{corner(0), corner(1), corner(2), corner(3)};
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
    std::array<double, 4> beyond_view{};
    for (int index = 0; index < 4; ++index) {
        Window::Side& side = window.sides[index];
        if (const auto found = find_side(picture, lattice, side.outward, margins[index])) {
            beyond_view[index] =
                (found->distance_mm - found->outward.dot(middle)) - (side.distance_mm - side.outward.dot(middle));
            ++window.sides_seen;
            if (index % 2 == 1) {
                tilts.push_back(std::asin(side.outward.cross(found->outward)) * 180 / std::numbers::pi);
            }
            side = {found->outward,
                    found->distance_mm - std::max(beyond_view[index] - tuning.window.spare_beyond_mm, 0.0)};
        }
    }
    window.too_narrow_by_mm = std::max({-beyond_view[0] - beyond_view[2], -beyond_view[1] - beyond_view[3], 0.0});
    if (!tilts.empty()) {
        window.tilt_deg = std::abs(tilts.front() + tilts.back()) / 2;
    }
    const std::optional<double> radius = corner_radius(picture, lattice, window, std::ranges::min(margins));
    window.corner_radius_mm = std::max(radius.value_or(0) + tuning.window.rim_mm, tuning.window.least_radius_mm);
    window.seen_radius_mm = radius ? *radius + 2 * tuning.window.rim_mm : window.corner_radius_mm;
    for (int index = 0; index < 4; ++index) {
        // Count no more than the viewing area has lost.
        if (const double lost = -beyond_view[index]; lost > tuning.window.most_miss_mm) {
            window.side_covered_by_mm =
                std::max(window.side_covered_by_mm,
                         std::min(lost, glass_behind(picture, lattice, window, index, margins[index] - lost)));
        }
        const cv::Point2d corner = window.corner(index);
        window.wholly_in_view = window.wholly_in_view && picture.contains(lattice.map.to_pixel({corner.x, corner.y}));
    }
    return window;
}

Window as_approved(Window found, const WindowShape& approved, const specs::Geometry& geometry) {
    const specs::PointMm middle = approved.centre;
    for (const int axis : {0, 1}) {
        Window::Side& first = found.sides[axis];
        Window::Side& second = found.sides[axis + 2];
        const double size = axis == 0 ? approved.size.width : approved.size.height;
        const double lost = size - first.depth_mm(middle) - second.depth_mm(middle);
        if (lost > tuning.window.size_tolerance_mm) {
            // Put the widened opening as near to its approved place as possible.
            const double on_first = std::clamp(size / 2 - first.depth_mm(middle), 0.0, lost);
            first.distance_mm += on_first;
            second.distance_mm += lost - on_first;
        }
    }
    // The approved bezel may lie as far off to one side as this one does to the other.
    const specs::PointMm centre = found.shape().centre;
    const double slid = std::max(std::abs(centre.x - middle.x), std::abs(centre.y - middle.y));
    found.slid_by_mm = slid > 2 * geometry.bezel_play_mm + tuning.window.edge_mm ? slid : 0;
    found.corner_radius_mm = approved.corner_radius_mm;
    found.too_narrow_by_mm = 0;
    found.side_covered_by_mm = 0;
    return found;
}

}  // namespace vision
