#include "vision/glass/stains.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr double least_edge_contrast = 0.1;
constexpr double edge_reach_mm = 0.16;
constexpr double bezel_reach_mm = 1;  // of its shadow, or of the light that leaks round it

struct EdgeTest {
    const cv::Mat1f& light;
    const cv::Mat1f& steepness;
    const FlatGrid& grid;
    const Window& window;

    /// The unit vector towards more light.
    cv::Point2d uphill(cv::Point at) const {
        const cv::Point2d slope(light(at.y, at.x + 1) - light(at.y, at.x - 1),
                                light(at.y + 1, at.x) - light(at.y - 1, at.x));
        return slope / std::max(cv::norm(slope), 1e-12);
    }

    /// The light that far along a direction, or as far as it is judged.
    float light_towards(cv::Point from, cv::Point2d direction, double mm) const {
        cv::Point reached = from;
        for (int step = 1; step <= rounded(mm / grid.step_mm); ++step) {
            const cv::Point next = cv::Point2d(from) + direction * step;
            if (!bounds_of(light).contains(next) || steepness(next) > 1) {
                break;
            }
            reached = next;
        }
        return light(reached);
    }

    bool follows_bezel(cv::Point2d at) const {
        constexpr double parallel = 0.85;  // a cosine
        const cv::Point2d across = uphill(at);
        const auto depth = [&](cv::Point2d place) { return window.depth_mm(grid.to_glass(place)); };
        return depth(at) < bezel_reach_mm &&
               std::abs(depth(at + across) - depth(at - across)) > parallel * 2 * grid.step_mm;
    }

    /// On a slope the light goes on changing further out, and at an edge it does not.
    bool is_edge(cv::Point at) const {
        const cv::Point2d up = uphill(at);
        const auto rise = [&](double mm) { return light_towards(at, up, mm) - light_towards(at, -up, mm); };
        const float near = rise(edge_reach_mm);
        return near > least_edge_contrast * light_towards(at, up, edge_reach_mm) &&
               near > 0.6 * rise(4 * edge_reach_mm);
    }

    /// Midway between its two sides.
    float light_on(const std::vector<cv::Point>& outline) const {
        std::vector<float> on_edge;
        for (const cv::Point at : outline) {
            const cv::Point2d up = uphill(at);
            on_edge.push_back((light_towards(at, up, edge_reach_mm) + light_towards(at, -up, edge_reach_mm)) / 2);
        }
        return median(on_edge);
    }
};

/// Off dots that show plainly leave short or straight edges of their own. A stain of that size over the dots is found
/// as a spot or a line.
bool is_large_enough(const Stain& stain, specs::RectMm dots) {
    constexpr double near_mm = 0.3;
    const specs::RectMm near{dots.left - near_mm, dots.top - near_mm, dots.right + near_mm, dots.bottom + near_mm};
    return near.contains(stain.centre) ? stain.length_mm >= 3 && stain.width_mm >= 0.6 : stain.length_mm >= 0.6;
}

using Outline = std::vector<cv::Point>;

std::vector<Outline> outlines_of(const std::vector<cv::Point>& pixels, cv::Size size) {
    cv::Mat1b mask = cv::Mat1b::zeros(size);
    for (const cv::Point at : pixels) {
        mask(at) = 255;
    }
    std::vector<Outline> outlines;
    cv::findContours(mask, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_NONE);
    return outlines;
}

Stain stain_within(const Outline& outline, const FlatGrid& grid) {
    const cv::RotatedRect box = cv::minAreaRect(outline);
    const auto [width, length] = std::minmax(box.size.width, box.size.height);
    return {grid.to_glass(box.center), length * grid.step_mm, (width + 1) * grid.step_mm};
}

/// Not in a corner, where the shadow of one side runs up against the next.
bool is_beside_one_side(specs::PointMm at, const Window& window) {
    const auto is_near = [&](const Window::Side& side) {
        return side.depth_mm(at) < bezel_reach_mm + window.corner_radius_mm;
    };
    return window.depth_mm(at) < bezel_reach_mm && std::ranges::count_if(window.sides, is_near) == 1;
}

/// The bezel's shadow and its rim only ever follow it, but a band on the glass has an end that runs across.
bool is_end_of(const Outline& edge, const Outline& piece, const FlatGrid& grid) {
    constexpr double shortest_end_mm = 0.15;
    constexpr double shortest_band_mm = 1.5;
    return stain_within(piece, grid).length_mm >= shortest_end_mm &&
           stain_within(edge, grid).length_mm >= shortest_band_mm &&
           cv::pointPolygonTest(edge, piece.front(), false) >= 0;
}

}  // namespace

std::vector<Stain> find_stains(const cv::Mat1f& light, const cv::Mat1f& steepness, const FlatGrid& grid,
                               const Window& window, specs::RectMm dots) {
    const EdgeTest test{light, steepness, grid, window};
    cv::Mat1b is_steep;
    cv::inRange(steepness, least_edge_contrast / 6, 1, is_steep);
    std::vector<cv::Point> on_edges;
    cv::findNonZero(is_steep, on_edges);
    std::erase_if(on_edges, [&](cv::Point at) { return !test.is_edge(at); });
    std::vector<cv::Point> leaving_bezel = on_edges;
    std::erase_if(leaving_bezel, [&](cv::Point at) { return test.follows_bezel(at); });
    if (leaving_bezel.empty()) {
        return {};
    }

    std::vector<Outline> found;
    std::vector<Outline> ends;
    for (Outline& piece : outlines_of(leaving_bezel, light.size())) {
        if (is_large_enough(stain_within(piece, grid), dots)) {
            found.push_back(std::move(piece));
        } else if (is_beside_one_side(grid.to_glass(piece.front()), window)) {
            ends.push_back(std::move(piece));
        }
    }
    if (!ends.empty()) {
        for (Outline& edge : outlines_of(on_edges, light.size())) {
            if (std::ranges::any_of(ends, [&](const Outline& piece) { return is_end_of(edge, piece, grid); })) {
                found.push_back(std::move(edge));
            }
        }
    }
    if (found.empty()) {
        return {};
    }

    const float usual_light = median({light.begin(), light.end()});
    std::vector<Stain> stains;
    for (const Outline& outline : found) {
        stains.push_back(stain_within(outline, grid));
        // The side that is less like the rest of the glass is the stain.
        stains.back().dark = test.light_on(outline) < usual_light;
    }
    return stains;
}

}  // namespace vision
