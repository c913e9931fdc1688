#include "vision/sizing/spot.hpp"

#include <numbers>
#include <opencv2/imgproc.hpp>

#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr double table_step = 0.25;  // sigmas of diameter
constexpr int table_size = 64;

/// The spot's pixels above a level, and the points between pixels where it crosses that level.
struct Section {
    std::vector<cv::Point2f> outline;
    std::vector<float> inside;
    cv::Point2d centre;
};

Section section(const cv::Mat1f& share, const cv::Mat1b& mask, float level) {
    Section found;
    for (int y = 1; y < share.rows - 1; ++y) {
        for (int x = 1; x < share.cols - 1; ++x) {
            const float here = share(y, x);
            if (mask(y, x) == 0 || here < level) {
                continue;
            }
            found.inside.push_back(here);
            found.centre += cv::Point2d(x, y);
            for (const cv::Point move : {cv::Point(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
                const cv::Point next = cv::Point(x, y) + move;
                if (share(next) < level || mask(next) == 0) {
                    const float way = share(next) < level ? (here - level) / (here - share(next)) : 0.5F;
                    found.outline.push_back(cv::Point2f(cv::Point(x, y)) + cv::Point2f(move) * way);
                }
            }
        }
    }
    found.centre /= std::max(static_cast<double>(found.inside.size()), 1.0);
    return found;
}

double extent_along(const std::vector<cv::Point2f>& points, cv::Point2f direction) {
    const auto [least, most] = std::ranges::minmax(points, {}, [&](cv::Point2f point) { return point.dot(direction); });
    return (most - least).dot(direction);
}

cv::Point2f longest_direction(const std::vector<cv::Point2f>& hull) {
    cv::Point2f longest(1e-3F, 0);
    for (const cv::Point2f a : hull) {
        for (const cv::Point2f b : hull) {
            longest = (a - b).dot(a - b) > longest.dot(longest) ? a - b : longest;
        }
    }
    return longest / cv::norm(longest);
}

float border_median(const cv::Mat1f& share) {
    std::vector<float> border;
    for (const cv::Mat1f& side : {share.row(0), share.row(share.rows - 1), share.col(0), share.col(share.cols - 1)}) {
        for (int i = 0; i < static_cast<int>(side.total()); i += 2) {
            border.push_back(side(i));
        }
    }
    return quantile_in_place(border, 0.5);
}

/// The top of the spot: its highest point if it is small, and its plateau if noise or sharpening stands above that.
float top_of(const cv::Mat1f& share, const cv::Mat1b& mask, double sigma) {
    double highest = 0;
    cv::minMaxLoc(share, nullptr, &highest, nullptr, nullptr, mask);
    Section upper = section(share, mask, static_cast<float>(highest / 2));
    const double radius = std::sqrt(static_cast<double>(upper.inside.size()) / std::numbers::pi);
    const double plateau = squared(std::max(1 - 2 * sigma / std::max(radius, 1.0), 0.0));
    return quantile_in_place(upper.inside, 1 - plateau / 2);
}

/// The blob's pixels and those next to them.
cv::Mat1b mask_of(const Coverage& coverage, const std::vector<cv::Point>& pixels, int reach) {
    cv::Mat1b mask = cv::Mat1b::zeros(coverage.share.size());
    for (const cv::Point pixel : pixels) {
        const cv::Rect near = grown({pixel - coverage.origin, cv::Size(1, 1)}, reach) & bounds_of(mask);
        for (int y = near.y; y < near.br().y; ++y) {
            std::fill_n(mask[y] + near.x, near.width, 255);
        }
    }
    return mask;
}

}  // namespace

SpotGauge::SpotGauge(double halo) {
    const Blur blur{1, halo};
    for (int index = 0; index < table_size; ++index) {
        const double radius = std::max(index * table_step / 2, 0.02);
        const double half = blur.disc(0, radius) / 2;
        double inside = 0;
        double outside = radius + 3;
        for (int halving = 0; halving < 12; ++halving) {
            const double middle = (inside + outside) / 2;
            (blur.disc(middle, radius) > half ? inside : outside) = middle;
        }
        seen_diameters_.push_back(std::max(inside + outside, index > 0 ? seen_diameters_.back() + 1e-4 : 0));
    }
}

Estimate SpotGauge::true_diameter(Estimate seen, double sigma) const {
    const auto invert = [&](double diameter, double blur) {
        const auto above = std::ranges::upper_bound(seen_diameters_, diameter / blur);
        if (above == seen_diameters_.begin()) {
            return 0.0;
        }
        if (above == seen_diameters_.end()) {
            return diameter + 2 * squared(blur) / diameter;
        }
        const auto index = static_cast<double>(above - seen_diameters_.begin());
        return blur * table_step * (index - (*above - diameter / blur) / (*above - *(above - 1)));
    };
    const double value = invert(seen.value, sigma);
    const double by_noise =
        (invert(seen.value + seen.deviation, sigma) - invert(seen.value - seen.deviation, sigma)) / 2;
    const double by_blur = (invert(seen.value, sigma * (1 - tuning.spots.blur_error)) -
                            invert(seen.value, sigma * (1 + tuning.spots.blur_error))) /
                           2;
    return {value, value > 0 ? std::max(std::hypot(by_noise, by_blur), seen.deviation) : sigma};
}

std::optional<Spot> SpotGauge::measure(const Coverage& coverage, const std::vector<cv::Point>& pixels, double sigma,
                                       Estimate opacity) const {
    const cv::Mat1f share = coverage.share - border_median(coverage.share);
    const cv::Mat1b mask = mask_of(coverage, pixels, std::max(2, rounded(1.5 * sigma)));
    const float top = top_of(share, mask, sigma);
    const Section half = section(share, mask, top / 2);
    if (top <= 0 || half.outline.size() < 3) {
        return std::nullopt;
    }
    std::vector<cv::Point2f> hull;
    cv::convexHull(half.outline, hull);
    const cv::Point2f along = longest_direction(hull);
    const double length = extent_along(hull, along);
    const double width = extent_along(hull, normal_to(along));
    const double seen = (length + width) / 2;

    const double noise_px = 2 * sigma * coverage.noise / top;
    const Estimate by_outline = true_diameter({seen, std::hypot(tuning.spots.outline_error_px, noise_px)}, sigma);
    const double light = std::max(cv::mean(share, mask)[0] * cv::countNonZero(mask), 0.0);
    const double by_light = std::sqrt(4 * light / opacity.value / std::numbers::pi) * seen / std::sqrt(length * width);
    // The light stopped is used only for specks. For a larger spot, the unknown opacity would add more error than it
    // removes.
    const Estimate diameter =
        seen > 4 * sigma
            ? by_outline
            : reconcile(by_outline, {by_light, std::hypot(by_light * opacity.deviation / opacity.value / 2, 0.15)});
    const auto unblurred = [&](double extent) {
        return std::sqrt(
            std::max(squared(extent) - squared(seen) + squared(diameter.value), squared(diameter.value / 2)));
    };

    // Blur rounds off the points of a ragged outline, so the less it is like an ellipse the less it can be trusted.
    const double filled = static_cast<double>(half.inside.size()) / (std::numbers::pi / 4 * length * width);
    const double ragged = seen > 4 * sigma ? std::min(std::abs(1 - filled) * seen / 4, sigma) : 0;
    const double deviation =
        std::max(std::hypot(diameter.deviation, ragged), seen > 4 * sigma ? 0 : tuning.spots.speck_error_px);
    const auto radius_above = [&](float level) {
        return std::sqrt(static_cast<double>(section(share, mask, level * top).inside.size()) / std::numbers::pi);
    };

    Spot spot;
    spot.size = {
        half.centre + cv::Point2d(coverage.origin), {unblurred(length), deviation}, {unblurred(width), deviation}, top};
    spot.size.footprint = {spot.size.centre};
    spot.seen_width = width;
    spot.extent = {unblurred(extent_along(hull, {1, 0})), unblurred(extent_along(hull, {0, 1}))};
    spot.softness = (radius_above(0.3F) - radius_above(0.7F)) / 1.05;
    spot.size.reach = 0.55 * length + std::max(3.5 * sigma, std::min(2 * spot.softness, width));
    spot.opaque_diameter = std::sqrt(4 * light / std::numbers::pi);
    spot.sharper_than_lens = seen < 0.92 * sigma * seen_diameters_.front();
    return spot;
}

}  // namespace vision
