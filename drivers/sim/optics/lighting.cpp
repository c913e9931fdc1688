#include "drivers/sim/optics/lighting.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "drivers/sim/dice.hpp"
#include "drivers/sim/optics/blur.hpp"

namespace drivers::sim {
namespace {

using std::numbers::pi;

constexpr int grain_side = 16 * tile_side;
constexpr double grain_size_mm = 0.03;
constexpr double hot_edge_depth_mm = 4;
constexpr double led_pitch_mm = 9;
constexpr double glare_radius_mm = 4;
constexpr double rainbow_period_mm = 45;

cv::Mat1f make_grain(const Conditions& conditions, Dice& dice) {
    cv::Mat1f white(grain_side, grain_side);
    cv::RNG(dice.next()).fill(white, cv::RNG::NORMAL, 0, 1);
    const double size_px = grain_size_mm / conditions.mm_per_pixel;
    const double blur_px = std::hypot(size_px, with_pixel_area(conditions.blur_px));
    const int border = static_cast<int>(std::ceil(4 * blur_px));
    cv::Mat1f wrapped;
    cv::copyMakeBorder(white, wrapped, border, border, border, border, cv::BORDER_WRAP);
    cv::GaussianBlur(wrapped, wrapped, {2 * border + 1, 2 * border + 1}, blur_px);
    // This gain gives the sharp texture the stated deviation; the lens then takes some of it away.
    cv::Mat1f grain;
    wrapped({border, border, grain_side, grain_side})
        .convertTo(grain, CV_32F, conditions.grain * 2 * std::sqrt(pi) * size_px, 1);
    return grain;
}

}  // namespace

Lighting::Lighting(const Glass& glass, const Conditions& conditions, unsigned seed)
    : window_(glass.window()),
      tilt_rad_(glass.tilt_deg * pi / 180),
      corner_radius_mm_(glass.corner_radius_mm),
      bezel_shadow_(glass.bezel_shadow),
      bezel_shadow_mm_(glass.bezel_shadow_mm),
      rainbow_(glass.rainbow),
      conditions_(conditions) {
    Dice dice(seed, Dice::Use::light);
    brightest_ = {dice.within(0.25), dice.within(0.25)};
    glare_centre_ = {dice.within(0.7), dice.within(0.6)};
    rainbow_centre_ = {dice.within(1), dice.within(1)};
    grain_ = make_grain(conditions, dice);
}

cv::Point2d Lighting::in_window(specs::PointMm at) const {
    const double x = at.x - (window_.left + window_.right) / 2;
    const double y = at.y - (window_.top + window_.bottom) / 2;
    return {x * std::cos(tilt_rad_) + y * std::sin(tilt_rad_), y * std::cos(tilt_rad_) - x * std::sin(tilt_rad_)};
}

Colour Lighting::light_at(specs::PointMm at) const {
    const cv::Point2d half((window_.right - window_.left) / 2, (window_.bottom - window_.top) / 2);
    const cv::Point2d mm = in_window(at);
    const cv::Point2d off_centre = cv::Point2d(mm.x / half.x, mm.y / half.y) - brightest_;
    double light = std::pow(1 - conditions_.unevenness, off_centre.dot(off_centre) / 2);

    const double from_leds_mm = std::max(0.0, mm.x + half.x);
    light *= 1 + conditions_.hot_edge * std::exp(-from_leds_mm / hot_edge_depth_mm) *
                     (0.8 + 0.2 * std::cos(2 * pi * mm.y / led_pitch_mm));

    // An uneven cell gap moves the interference colour in rings about the thickest place.
    const double phase =
        2 * pi * std::hypot(mm.x - rainbow_centre_.x * half.x, mm.y - rainbow_centre_.y * half.y) / rainbow_period_mm;
    Colour colour;
    for (int channel = 0; channel < 3; ++channel) {
        colour[channel] = static_cast<float>(light * (1 + rainbow_ * std::cos(phase + 2 * pi * channel / 3)));
    }
    return colour;
}

float Lighting::glare_at(specs::PointMm at) const {
    const cv::Point2d mm = in_window(at);
    const double x = (mm.x - glare_centre_.x * (window_.right - window_.left) / 2) / (1.4 * glare_radius_mm);
    const double y = (mm.y - glare_centre_.y * (window_.bottom - window_.top) / 2) / glare_radius_mm;
    return static_cast<float>(conditions_.glare * std::exp(-(x * x + y * y)));
}

cv::Mat1f Lighting::grain(cv::Point2f shake_px) const {
    if (shake_px == cv::Point2f()) {
        return grain_;
    }
    cv::Mat1f moved;
    cv::warpAffine(grain_, moved, cv::Matx23f(1, 0, shake_px.x, 0, 1, shake_px.y), grain_.size(), cv::INTER_LINEAR,
                   cv::BORDER_WRAP);
    return moved;
}

LCDQC_WIDE_VECTORS bool Lighting::paint_window(const Corners& x_mm, const Corners& y_mm, double blur_mm, Plane& open,
                                               Plane& gain) const {
    // The window is all that lies within the corner radius of a smaller rectangle.
    const auto radius = static_cast<float>(corner_radius_mm_);
    const float half_width = static_cast<float>(window_.right - window_.left) / 2 - radius;
    const float half_height = static_cast<float>(window_.bottom - window_.top) / 2 - radius;
    const auto depth_at = [=](float x, float y) {
        const float beyond_x = std::abs(x) - half_width;
        const float beyond_y = std::abs(y) - half_height;
        const float outside_x = beyond_x > 0 ? beyond_x : 0;
        const float outside_y = beyond_y > 0 ? beyond_y : 0;
        const float nearest = beyond_x > beyond_y ? beyond_x : beyond_y;
        return radius - std::sqrt(outside_x * outside_x + outside_y * outside_y) - (nearest < 0 ? nearest : 0);
    };
    Corners xs;
    Corners ys;
    Corners depths;
    for (std::size_t corner = 0; corner < xs.size(); ++corner) {
        const cv::Point2f mm = in_window({x_mm[corner], y_mm[corner]});
        xs[corner] = mm.x;
        ys[corner] = mm.y;
        depths[corner] = depth_at(mm.x, mm.y);
    }
    const double shadow_mm = std::hypot(bezel_shadow_ > 0 ? bezel_shadow_mm_ : 0, blur_mm);
    if (std::ranges::min(depths) > 4 * shadow_mm) {
        return false;
    }
    if (std::ranges::max(depths) < -4 * blur_mm - std::hypot(xs[3] - xs[0], ys[3] - ys[0])) {
        open.fill(0);
        return true;
    }
    const auto steepness = static_cast<float>(1 / blur_mm);
    const auto fading = static_cast<float>(1 / shadow_mm);
    const auto shadow = static_cast<float>(bezel_shadow_);
    for (int y = 0; y < tile_side; ++y) {
        const Ramp u = along_row(xs, y);
        const Ramp v = along_row(ys, y);
        for (int x = 0; x < tile_side; ++x) {
            const float depth = depth_at(u.at(x), v.at(x));
            open[y * tile_side + x] = share_below(depth * steepness);
            gain[y * tile_side + x] *= 1 - 2 * shadow * share_below(-std::max(depth, 0.0F) * fading);
        }
    }
    return true;
}

void Lighting::paint_lens_dust(cv::Point origin, Plane& gain) const {
    for (const LensDust& dust : conditions_.lens_dust) {
        const cv::Point2f centre = dust.centre - cv::Point2d(origin);
        const auto radius = static_cast<float>(dust.radius_px);
        if (std::hypot(centre.x, centre.y) > 2 * radius + 2 * tile_side) {
            continue;
        }
        for (int y = 0; y < tile_side; ++y) {
            for (int x = 0; x < tile_side; ++x) {
                const float distance = std::hypot(static_cast<float>(x) - centre.x, static_cast<float>(y) - centre.y);
                gain[y * tile_side + x] *=
                    1 - static_cast<float>(dust.depth) * share_below(4 * (1 - distance / radius));
            }
        }
    }
}

}  // namespace drivers::sim
