#include "vision/sizing/bubble.hpp"

#include <complex>
#include <numbers>
#include <opencv2/core.hpp>

#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr int rays = 24;
constexpr double ray_step = 0.5;
constexpr double least_radius_px = 2.8;  // a hot pixel in the halo of sharpening is a smaller ring
constexpr double least_diameter_error_px = 0.25;

using Complex = std::complex<double>;

Complex direction_of(int ray) {
    static const auto directions = [] {
        std::array<Complex, rays> all;
        for (int i = 0; i < rays; ++i) {
            all[i] = std::polar(1.0, 2 * std::numbers::pi * i / rays);
        }
        return all;
    }();
    return directions[ray % rays];
}

struct Ellipse {
    Complex centre;
    double radius = 0;
    Complex stretch;  ///< its size is the share by which the long axis exceeds the mean
    double roughness = 0;

    double scale_at(int ray) const { return 1 + (stretch * std::conj(direction_of(2 * ray))).real(); }
};

class Rays {
public:
    explicit Rays(const Patch& patch)
        : origin_(patch.area.tl()), change_(patch.residual / cv::max(patch.expected, 0.05)) {}

    float at(Complex centre, int ray, double distance) const {
        const Complex point = centre + direction_of(ray) * distance;
        return sample(change_, cv::Point2d(point.real() - origin_.x, point.imag() - origin_.y));
    }

    /// Through the points where each ray, going out, falls to half of its extreme.
    Ellipse outline(Complex centre, int sign, double reach) const {
        std::array<double, rays> radii{};
        Ellipse ellipse{centre};
        Complex off_centre;
        for (int ray = 0; ray < rays; ++ray) {
            double extreme = 0;
            double previous = 0;
            for (int step = 0; step * ray_step <= reach; ++step) {
                const double value = sign * static_cast<double>(at(centre, ray, step * ray_step));
                extreme = std::max(extreme, value);
                if (previous >= extreme / 2 && value < extreme / 2) {
                    radii[ray] = ray_step * (step - (extreme / 2 - value) / (previous - value));
                }
                previous = value;
            }
            ellipse.radius += radii[ray] / rays;
            off_centre += direction_of(ray) * (2 * radii[ray] / rays);
            ellipse.stretch += direction_of(2 * ray) * (2 * radii[ray] / rays);
        }
        ellipse.stretch /= std::max(ellipse.radius, 0.1);
        for (int ray = 0; ray < rays; ++ray) {
            const double fitted =
                ellipse.radius * ellipse.scale_at(ray) + (off_centre * std::conj(direction_of(ray))).real();
            ellipse.roughness += squared(radii[ray] - fitted) / rays;
        }
        ellipse.roughness = std::sqrt(ellipse.roughness);
        ellipse.centre += off_centre;
        return ellipse;
    }

    /// The change in light against the distance from the centre, as if the ellipse were a circle.
    std::vector<double> profile(const Ellipse& ellipse, double reach) const {
        std::vector<double> values(static_cast<std::size_t>(reach / ray_step) + 1);
        for (std::size_t step = 0; step < values.size(); ++step) {
            for (int ray = 0; ray < rays; ++ray) {
                values[step] +=
                    at(ellipse.centre, ray, static_cast<double>(step) * ray_step * ellipse.scale_at(ray)) / rays;
            }
        }
        return values;
    }

private:
    cv::Point origin_;
    cv::Mat1f change_;
};

/// The outer radius of the blurred ring and disc that fit the profile best, averaged over all that fit.
Estimate outer_radius(const std::vector<double>& profile, double rim_radius, Blur blur) {
    const double step = std::max(0.2, rim_radius / 80);
    const int first = std::max(1, rounded(0.45 * rim_radius / step));
    const int count = rounded((1.3 * rim_radius + 1) / step) - first;
    const int points = static_cast<int>(profile.size());
    cv::Mat1d discs(count, points);
    for (int i = 0; i < count; ++i) {
        for (int point = 0; point < points; ++point) {
            discs(i, point) = blur.disc(point * ray_step, (first + i) * step);
        }
    }
    const double noise = 0.008 + 0.015 * std::max(profile.front(), 0.0);
    std::vector<std::pair<double, double>> fits;  // misfit and outer radius
    for (int inner = 0; inner < count; ++inner) {
        for (int outer = inner + 1; outer < count; ++outer) {
            cv::Matx22d normal(1e-6, 0, 0, 1 / squared(tuning.bubbles.rim_opacity.deviation));
            cv::Vec2d right(0, tuning.bubbles.rim_opacity.value * normal(1, 1));
            double total = tuning.bubbles.rim_opacity.value * right[1];
            for (int point = 0; point < points; ++point) {
                const cv::Vec2d terms =
                    cv::Vec2d(discs(inner, point), discs(inner, point) - discs(outer, point)) / noise;
                normal += terms * terms.t();
                right += terms * (profile[point] / noise);
                total += squared(profile[point] / noise);
            }
            fits.emplace_back(total - right.dot(normal.solve(right, cv::DECOMP_LU)), (first + outer) * step);
        }
    }
    const double least = std::ranges::min(fits).first;
    cv::Vec3d moments;
    for (const auto& [misfit, radius] : fits) {
        moments += cv::Vec3d(1, radius, squared(radius)) * std::exp((least - misfit) / 2);
    }
    const double mean = moments[1] / moments[0];
    return {mean, std::sqrt(std::max(moments[2] / moments[0] - squared(mean), 0.0))};
}

}  // namespace

int bubble_margin(const Blob& blob, Blur blur) {
    return rounded((blob.sign > 0 ? 0.35 * std::max(blob.box.width, blob.box.height) : 0) + 4 * blur.sigma + 1);
}

std::optional<Size> measure_bubble(const Patch& patch, const Blob& blob, Blur blur) {
    const auto [narrow, wide] = std::minmax(blob.box.width, blob.box.height);
    if (wide > 2 * narrow || narrow < 3 * blur.sigma) {
        return std::nullopt;
    }
    const Rays around(patch);
    const Complex middle(blob.box.x + (blob.box.width - 1) / 2.0, blob.box.y + (blob.box.height - 1) / 2.0);
    const cv::Point peak = blob.peak - patch.area.tl();
    if (blob.sign < 0 && around.at(middle, 0, 0) < 0.8 * patch.residual(peak) / patch.expected(peak)) {
        return std::nullopt;
    }
    const double reach = wide / 2.0 + 2;
    const Ellipse ellipse = around.outline(around.outline(middle, blob.sign, reach).centre, blob.sign, reach);
    if (ellipse.roughness > tuning.bubbles.most_roughness * ellipse.radius + 0.4 ||
        std::abs(ellipse.stretch) > tuning.bubbles.most_stretch || ellipse.radius < 1.3 * blur.sigma) {
        return std::nullopt;
    }
    const std::vector<double> profile =
        around.profile(ellipse, (blob.sign > 0 ? 1.6 : 1.0) * ellipse.radius + 3.5 * blur.sigma);
    const auto rim = std::ranges::min_element(profile);
    const double rim_radius = static_cast<double>(rim - profile.begin()) * ray_step;
    const double centre = profile.front();
    // Sharpening draws a dark halo round any bright spot.
    const double halo =
        centre > 0 ? 2 * centre * std::min(blur.step(-1.5 * blur.sigma), blur.step(-2.2 * blur.sigma)) : 0;
    if (*rim > std::min(halo, 0.0) - tuning.bubbles.least_rim_depth - 0.005 * centre ||
        centre < tuning.bubbles.darkest_centre * *rim || rim_radius < 1.5 * blur.sigma) {
        return std::nullopt;
    }
    int dark_rays = 0;
    for (int ray = 0; ray < rays; ++ray) {
        dark_rays += around.at(ellipse.centre, ray, rim_radius * ellipse.scale_at(ray)) < 0.25 * *rim ? 1 : 0;
    }
    if (dark_rays < tuning.bubbles.closed_share * rays) {
        return std::nullopt;
    }
    const Estimate radius = outer_radius(profile, rim_radius, blur.after_sampling());
    if (radius.value < least_radius_px) {
        return std::nullopt;
    }
    const double deviation = std::hypot(2 * radius.deviation, least_diameter_error_px);
    const double stretch = std::abs(ellipse.stretch);
    const cv::Point2d at(ellipse.centre.real(), ellipse.centre.imag());
    return Size{
        at,   {2 * radius.value * (1 + stretch), deviation},  {2 * radius.value * (1 - stretch), deviation}, -*rim,
        {at}, radius.value * (1 + stretch) + 3.5 * blur.sigma};
}

}  // namespace vision
