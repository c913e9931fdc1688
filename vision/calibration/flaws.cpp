#include "vision/calibration/flaws.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "specs/support/error.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

// What is mapped here is never held against a module, so each threshold errs towards mapping too little.

constexpr double least_hot_light = 0.02;  ///< of white; less is lost in a lit frame's noise
constexpr double hot_sigmas = 8;
constexpr double most_hot_share = 0.0005;  ///< of all pixels; a sensor with more is not fit for use

constexpr int working_width = 900;       ///< dust is out of focus, so a small picture shows it whole
constexpr double faintest_dust = 0.035;  ///< share of the light; paper and diffusers vary by less
constexpr double darkest_dust = 0.6;     ///< what is darker is in focus, and so is on the object
constexpr double least_move_px = 10;     ///< of a module, before what stays put can be told from what moved with it

int shrink_for(const cv::Mat& light) {
    return std::max(1, rounded(static_cast<double>(light.cols) / working_width));
}

cv::Mat1f shrunk(const cv::Mat1f& light, int shrink) {
    const cv::Size size(light.cols / shrink, light.rows / shrink);
    cv::Mat1f small;
    cv::resize(light(cv::Rect({}, size * shrink)), small, size, 0, 0, cv::INTER_AREA);
    cv::GaussianBlur(small, small, {}, 1);
    return small;
}

/// The share of the light that is missing, against a median wide enough to pass over any dust.
cv::Mat1f shade_of(const cv::Mat1f& light) {
    constexpr double codes_per_e_fold = 64;  // OpenCV's wide median takes only 8 bits
    constexpr int median_width = 81;
    cv::Mat1f logs;
    cv::log(cv::max(light, 1e-4), logs);
    cv::Mat1b codes;
    logs.convertTo(codes, CV_8U, codes_per_e_fold, 255);
    cv::medianBlur(codes, codes, median_width);
    cv::Mat1f background;
    codes.convertTo(background, CV_32F, 1 / codes_per_e_fold, -255 / codes_per_e_fold);
    cv::GaussianBlur(background, background, {}, 5);
    cv::Mat1f kept;
    cv::exp(logs - background, kept);
    return cv::Mat1f(1 - kept);
}

std::vector<DustShadow> shadows_in(const cv::Mat1f& shade, const cv::Mat1b& searched, int shrink) {
    constexpr double least_radius = 2.5;
    constexpr double most_elongation = 2.5;
    cv::Mat1i labels;
    cv::Mat1i boxes;
    cv::Mat1d centres;
    const int count =
        cv::connectedComponentsWithStats((shade > 0.6 * faintest_dust) & searched, labels, boxes, centres);
    std::vector<DustShadow> shadows;
    for (int i = 1; i < count; ++i) {
        const cv::Rect box(boxes(i, cv::CC_STAT_LEFT), boxes(i, cv::CC_STAT_TOP), boxes(i, cv::CC_STAT_WIDTH),
                           boxes(i, cv::CC_STAT_HEIGHT));
        const cv::Mat patch = labels(box) == i;
        double depth = 0;
        cv::minMaxLoc(shade(box), nullptr, &depth, nullptr, nullptr, patch);
        if (depth < faintest_dust || depth > darkest_dust) {
            continue;
        }
        const cv::Moments core = cv::moments((shade(box) > depth / 2) & patch, true);
        const double spread = core.mu20 + core.mu02;
        const double lean = std::hypot(core.mu20 - core.mu02, 2 * core.mu11);
        const double radius = std::sqrt(cv::countNonZero((shade(box) > depth / 4) & patch) / std::numbers::pi);
        if (radius >= least_radius && spread + lean <= squared(most_elongation) * (spread - lean)) {
            const cv::Point2d centre(box.x + core.m10 / core.m00 + 0.5, box.y + core.m01 / core.m00 + 0.5);
            shadows.push_back({centre * shrink - cv::Point2d(0.5, 0.5), radius * shrink});
        }
    }
    return shadows;
}

/// How far the object moved at that pixel between two views. A sheet is taken to have been moved.
double movement(const ShadowView& one, const ShadowView& other, cv::Point2d pixel) {
    return one.map && other.map ? cv::norm(other.map->to_pixel(one.map->to_glass(pixel)) - pixel) : HUGE_VAL;
}

bool coincide(const DustShadow& one, const DustShadow& other) {
    return cv::norm(one.centre - other.centre) < 0.3 * one.radius_px + 2 &&
           std::abs(one.radius_px - other.radius_px) < 0.35 * one.radius_px;
}

bool stays_put(const DustShadow& shadow, const ShadowView& own, const std::vector<ShadowView>& views) {
    std::size_t seen = 0;
    bool despite_a_move = false;
    for (const ShadowView& view : views) {
        const auto same =
            std::ranges::find_if(view.shadows, [&](const DustShadow& other) { return coincide(shadow, other); });
        if (same != view.shadows.end()) {
            ++seen;
            const double needed = std::max(least_move_px, 3 * cv::norm(same->centre - shadow.centre));
            despite_a_move = despite_a_move || (&view != &own && movement(own, view, shadow.centre) >= needed);
        }
    }
    return despite_a_move && 2 * seen > views.size();
}

}  // namespace

std::vector<cv::Point> hot_pixels_in(const cv::Mat1f& dark) {
    cv::Mat1f excess;
    cv::medianBlur(dark, excess, 5);
    excess = dark - excess;
    const double sigma =
        std::sqrt(std::numbers::pi / 2) * cv::norm(excess, cv::NORM_L1) / static_cast<double>(excess.total());
    const cv::Mat hot = excess > std::max(least_hot_light, hot_sigmas * sigma);
    const int count = cv::countNonZero(hot);
    if (count > most_hot_share * static_cast<double>(dark.total())) {
        throw specs::Error(
            tr("{} pixels are bright in the dark frames, which is too many to be hot pixels. Cap "
               "the lens and try again; if they stay, lower the gain or replace the camera.",
               count));
    }
    std::vector<cv::Point> pixels;
    if (count > 0) {
        cv::findNonZero(hot, pixels);
    }
    return pixels;
}

ShadowView shadows_on_sheet(const cv::Mat1f& light) {
    constexpr double least_light = 0.04;
    const int shrink = shrink_for(light);
    const cv::Mat1f small = shrunk(light, shrink);
    return {shadows_in(shade_of(small), small > least_light, shrink), std::nullopt};
}

ShadowView shadows_on_module(const cv::Mat1f& light, const GlassMap& map, const specs::Geometry& geometry) {
    constexpr double edge_mm = 0.6;
    const int shrink = shrink_for(light);

    // A mean over one pitch takes out the faint grid of the dots.
    const double mm_per_pixel = map.mm_per_pixel(map.centre);
    const auto odd = [&](double mm) { return 2 * rounded((mm / mm_per_pixel - 1) / 2) + 1; };
    cv::Mat1f even;
    cv::blur(light, even, {odd(geometry.pitch.width), odd(geometry.pitch.height)});
    const cv::Mat1f small = shrunk(even, shrink);

    const specs::RectMm view = geometry.viewing_area();
    std::vector<cv::Point> corners;
    for (const specs::PointMm at : {specs::PointMm{view.left + edge_mm, view.top + edge_mm},
                                    {view.right - edge_mm, view.top + edge_mm},
                                    {view.right - edge_mm, view.bottom - edge_mm},
                                    {view.left + edge_mm, view.bottom - edge_mm}}) {
        corners.emplace_back(map.to_pixel(at) / shrink);
    }
    cv::Mat1b window(small.size(), 0);
    cv::fillConvexPoly(window, corners, 255);
    return {shadows_in(shade_of(small), window, shrink), map};
}

std::optional<std::vector<DustShadow>> dust_among(const std::vector<ShadowView>& views) {
    const auto has_moved = [&](const ShadowView& view) {
        const cv::Point2d middle = view.map ? view.map->to_pixel(view.map->centre) : cv::Point2d();
        return std::ranges::any_of(views, [&](const ShadowView& other) {
            return &other != &view && movement(view, other, middle) >= least_move_px;
        });
    };
    if (std::ranges::none_of(views, has_moved)) {
        return std::nullopt;
    }
    std::vector<DustShadow> dust;
    for (const ShadowView& view : views) {
        for (const DustShadow& shadow : view.shadows) {
            const auto known = [&](const DustShadow& other) {
                return cv::norm(other.centre - shadow.centre) < other.radius_px;
            };
            if (std::ranges::none_of(dust, known) && stays_put(shadow, view, views)) {
                dust.push_back(shadow);
            }
        }
    }
    return dust;
}

}  // namespace vision
