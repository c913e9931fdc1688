#include "vision/motion/flicker.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>

namespace vision {
namespace {

/// The picture is measured in strips. A rolling shutter turns flicker that is too fast for the eye into bands, which
/// show as disagreement between the strips.
constexpr int strip_count = 4;

constexpr double least_reference_light = 1;  // summed over a strip's steady pixels, in whites
constexpr double light_leak = 0.2;           // the share of the light's variation that clipping leaves uncorrected
constexpr double missed_peaks = 0.15;        // a dozen frames do not fall on a wave's very top and bottom

// A sound panel's dots sag a little between refreshes, which a short exposure shows as a slow beat.
constexpr double refresh_sag = 0.08;
constexpr double refresh_ms = 16;

double swing_of(const cv::Mat1d& values) {
    double least = 0;
    double most = 0;
    cv::minMaxLoc(values, &least, &most);
    return most - least;
}

cv::Mat1d mean_of_strips(const cv::Mat1d& by_strip) {
    cv::Mat1d mean;
    cv::reduce(by_strip, mean, 0, cv::REDUCE_AVG);
    return mean;
}

/// The swing that the strips' disagreement alone would give their mean.
double chance_swing(const cv::Mat1d& by_strip) {
    constexpr double range_in_deviations = 4;
    const cv::Mat1d mean = mean_of_strips(by_strip);
    double variance = 0;
    for (int strip = 0; strip < by_strip.rows; ++strip) {
        cv::Scalar offset;
        cv::Scalar deviation;
        cv::meanStdDev(by_strip.row(strip) - mean, offset, deviation);
        variance += deviation[0] * deviation[0] / by_strip.rows;
    }
    return range_in_deviations * std::sqrt(variance / std::max(by_strip.rows - 1, 1));
}

}  // namespace

std::optional<Flicker> measure_flicker(const Transition& turning_on, const std::vector<Glimpse>& burst,
                                       double exposure_ms, Transfer transfer) {
    if (!turning_on.has_begun() || burst.size() < least_burst_frames) {
        return std::nullopt;
    }
    const cv::Mat1b dots = turning_on.switched();
    const cv::Mat1b steady = turning_on.steady();
    std::vector<cv::Mat1f> frames(burst.size());
    std::ranges::transform(burst, frames.begin(), [&](const Glimpse& g) { return sampled_light(g.image, transfer); });

    // A row for each strip and a column for each frame. Steady pixels of the same sensor rows had the same light.
    cv::Mat1d levels;
    cv::Mat1d lights;
    bool light_is_known = true;
    double on_per_difference = 0;
    const cv::Rect box = cv::boundingRect(dots);
    for (int strip = 0; strip < strip_count; ++strip) {
        const cv::Range rows(box.y + box.height * strip / strip_count, box.y + box.height * (strip + 1) / strip_count);
        if (rows.empty() || cv::countNonZero(dots.rowRange(rows)) == 0) {
            continue;
        }
        cv::Mat1d level(1, static_cast<int>(frames.size()));
        cv::Mat1d light(level.size());
        for (int i = 0; i < level.cols; ++i) {
            level(i) = cv::mean(frames[i].rowRange(rows), dots.rowRange(rows))[0];
            light(i) = cv::mean(frames[i].rowRange(rows), steady.rowRange(rows))[0];
        }
        const double mean_light = cv::mean(light)[0];
        const bool has_reference = mean_light * cv::countNonZero(steady.rowRange(rows)) >= least_reference_light;
        light = has_reference ? cv::Mat1d(light / mean_light) : cv::Mat1d(level.size(), 1.0);
        light_is_known = light_is_known && has_reference;

        const double on = cv::mean(level)[0];
        const double difference = std::abs(on - cv::mean(turning_on.before().rowRange(rows), dots.rowRange(rows))[0]);
        on_per_difference = std::max(on_per_difference, on / difference);
        levels.push_back(cv::Mat1d(level / light / difference));
        lights.push_back(light);
    }

    const double swing = swing_of(mean_of_strips(levels));
    const double light_swing = swing_of(mean_of_strips(lights));
    const double beating = refresh_sag * refresh_ms / std::max(refresh_ms, std::numbers::pi * exposure_ms);
    const double explained =
        chance_swing(levels) + beating + Transition::settled_advance + light_leak * light_swing * on_per_difference;
    const double least = light_is_known ? std::max(swing - explained, 0.0) : 0;
    const double most = swing * (1 + missed_peaks);
    return Flicker{{specs::Quantity::flicker, (least + most) / 2, (most - least) / 2}, light_swing};
}

}  // namespace vision
