#include "vision/calibration/tone.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <opencv2/core.hpp>

#include "specs/support/error.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr int patch_side = 5;
constexpr int patches_across = 100;
constexpr int level_count = 64;
constexpr std::size_t least_patches_in_level = 8;

// Pixel values, from 0 to 1. Outside these, rounding and clipping bend a patch's mean.
constexpr double darkest_value = 0.03;
constexpr double brightest_value = 0.96;

// The range that modules are photographed in, which the series must cover.
constexpr double darkest_needed = 0.2;
constexpr double brightest_needed = 0.8;

constexpr double most_black_level = 0.12;
constexpr int knot_count = 33;
constexpr double stiffness = 1;  // the weight of a bend at a knot, against one pair of exposures
constexpr int curve_points = 256;

// Signs of a camera that adapts, as shares of the light. Flare in a good lens makes about 2 %.
constexpr double most_misfit = 0.03;
constexpr double most_change_with_scene = 0.05;

double white_of(int depth) {
    return depth == CV_8U ? 255 : 65535;
}

double light_at(const std::vector<float>& table, double value) {
    const double place = std::clamp(value, 0.0, 1.0) * static_cast<double>(table.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), table.size() - 2);
    return std::lerp(table[below], table[below + 1], place - static_cast<double>(below));
}

/// A pixel value's interpolation weight for each knot. Knots lie closer together towards black, where a curve bends
/// most.
cv::Mat1d knot_weights(double value) {
    const double place = std::sqrt(std::clamp(value, 0.0, 1.0)) * (knot_count - 1);
    const int below = std::min(static_cast<int>(place), knot_count - 2);
    cv::Mat1d weights = cv::Mat1d::zeros(1, knot_count);
    weights(below) = 1 - (place - below);
    weights(below + 1) = place - below;
    return weights;
}

/// One level at two exposures.
struct Step {
    double from;
    double to;
    double log_gain;
};

struct Correction {
    cv::Mat1d knots;  ///< the logarithm of the true light over the assumed
    double misfit = 0;
};

/// Debevec and Malik's least squares, on differences, so that the patches' own light drops out.
Correction fit_correction(const std::vector<Step>& steps, const std::vector<float>& assumed) {
    cv::Mat1d terms;
    cv::Mat1d wanted;
    for (const Step& step : steps) {
        terms.push_back(cv::Mat1d(knot_weights(step.to) - knot_weights(step.from)));
        wanted.push_back(step.log_gain - std::log(light_at(assumed, step.to) / light_at(assumed, step.from)));
    }
    for (int knot = 1; knot < knot_count; ++knot) {
        cv::Mat1d row = cv::Mat1d::zeros(1, knot_count);
        if (knot + 1 < knot_count) {
            row(knot - 1) = row(knot + 1) = stiffness;
            row(knot) = -2 * stiffness;
        } else {
            row(knot) = 1;  // white stays white
        }
        terms.push_back(row);
        wanted.push_back(0.0);
    }
    Correction correction;
    cv::solve(terms, wanted, correction.knots, cv::DECOMP_SVD | cv::DECOMP_NORMAL);
    const cv::Mat1d errors = terms * correction.knots - wanted;
    correction.misfit = cv::norm(errors.rowRange(0, static_cast<int>(steps.size()))) / std::sqrt(steps.size());
    return correction;
}

/// With a camera's black level taken off.
double above(double black, double value) {
    return (value - black) / (1 - black);
}

ToneCurve corrected(const std::vector<float>& assumed, const cv::Mat1d& knots, double black) {
    ToneCurve curve(curve_points);
    for (int point = 1; point < curve_points; ++point) {
        const double value = above(black, point / (curve_points - 1.0));
        const double light =
            light_at(assumed, value) * std::exp(knot_weights(std::max(value, darkest_value)).dot(knots.t()));
        curve[point] = std::clamp(static_cast<float>(light), curve[point - 1], 1.0F);
    }
    return curve;
}

}  // namespace

double tone_difference(const Transfer& one, const Transfer& other, int depth) {
    const Transfer::Table ones = one.table(depth);
    const Transfer::Table others = other.table(depth);
    const auto code_of = [&](double value) { return static_cast<std::size_t>(value * white_of(depth)); };
    double most = 0;
    for (std::size_t dark = code_of(darkest_needed); dark < code_of(brightest_needed); dark += code_of(0.01)) {
        const auto bright =
            static_cast<std::size_t>(std::ranges::lower_bound(*others, 2 * (*others)[dark]) - others->begin());
        if (bright <= code_of(brightest_needed) && (*ones)[dark] > 0 && (*others)[dark] > 0) {
            most = std::max<double>(
                most, std::abs((*ones)[bright] / (*ones)[dark] * (*others)[dark] / (*others)[bright] - 1));
        }
    }
    return most;
}

ToneSeries::ToneSeries(const cv::Mat& scene) : size_(scene.size()), depth_(scene.depth()) {
    const cv::Scalar means = cv::mean(scene);
    channel_ = static_cast<int>(std::max_element(means.val, means.val + scene.channels()) - means.val);

    // A patch on an edge would mix two levels, and change with any shake. So its surroundings must be even too.
    std::map<int, std::vector<cv::Rect>> by_level;
    const int step = std::max(patch_side + 2, scene.cols / patches_across);
    for (int y = 1; y + patch_side + 1 <= scene.rows; y += step) {
        for (int x = 1; x + patch_side + 1 <= scene.cols; x += step) {
            cv::Scalar mean;
            cv::Scalar deviation;
            cv::meanStdDev(scene({x - 1, y - 1, patch_side + 2, patch_side + 2}), mean, deviation);
            if (deviation[channel_] < 0.03 * mean[channel_] + 0.004 * white_of(depth_)) {
                by_level[static_cast<int>(mean[channel_] / white_of(depth_) * level_count)].emplace_back(
                    x, y, patch_side, patch_side);
            }
        }
    }
    for (auto& [level, patches] : by_level) {
        if (patches.size() >= least_patches_in_level) {
            levels_.push_back(std::move(patches));
        }
    }
    first_values_ = values_in(scene);
}

std::vector<double> ToneSeries::values_in(const cv::Mat& image) const {
    if (image.size() != size_ || image.depth() != depth_) {
        throw specs::Error(tr("The camera changed its frame size during the calibration. Calibrate again."));
    }
    std::vector<double> values;
    for (const std::vector<cv::Rect>& patches : levels_) {
        std::vector<float> means;
        means.reserve(patches.size());
        for (const cv::Rect& patch : patches) {
            means.push_back(static_cast<float>(cv::mean(image(patch))[channel_]));
        }
        values.push_back(median(std::move(means)) / white_of(depth_));
    }
    return values;
}

void ToneSeries::add(const cv::Mat& image, double exposure_ms) {
    exposures_.push_back({exposure_ms, values_in(image)});
}

void ToneSeries::add_brighter_scene(const cv::Mat& image) {
    brighter_scene_values_ = values_in(image);
}

double ToneSeries::change_with_scene(const Transfer& transfer) const {
    if (brighter_scene_values_.empty() || levels_.empty()) {
        return 0;
    }
    // The brightest quarter of the levels, which were bright in both scenes.
    const Transfer::Table table = transfer.table(depth_);
    std::vector<float> changes;
    for (std::size_t level = levels_.size() * 3 / 4; level < levels_.size(); ++level) {
        changes.push_back(static_cast<float>(
            light_at(*table, brighter_scene_values_[level]) / light_at(*table, first_values_[level]) - 1));
    }
    return std::abs(median(changes));
}

std::optional<Tone> ToneSeries::fit(const Transfer& assumed) const {
    // The darkest patch at the shortest exposure is as good as black, which many cameras put above zero.
    double black = most_black_level;
    for (const Exposure& exposure : exposures_) {
        black = std::min(black, exposure.values.empty() ? black : exposure.values.front());
    }
    constexpr double widest_step = 3;
    std::vector<Step> steps;
    double darkest = 1;
    double brightest = 0;
    for (const Exposure& from : exposures_) {
        for (const Exposure& to : exposures_) {
            for (std::size_t level = 0; level < levels_.size() && to.ms > from.ms && to.ms < widest_step * from.ms;
                 ++level) {
                const auto [low, high] = std::minmax(from.values[level], to.values[level]);
                if (above(black, low) >= darkest_value && high <= brightest_value) {
                    steps.push_back(
                        {above(black, from.values[level]), above(black, to.values[level]), std::log(to.ms / from.ms)});
                    darkest = std::min(darkest, low);
                    brightest = std::max(brightest, high);
                }
            }
        }
    }
    if (steps.size() < knot_count) {
        return std::nullopt;
    }
    const Transfer::Table table = assumed.table(depth_);
    const Correction correction = fit_correction(steps, *table);
    const Transfer measured(corrected(*table, correction.knots, black));
    if (correction.misfit > most_misfit || change_with_scene(measured) > most_change_with_scene) {
        // Without a second scene this was paper in room light, whose flicker also spoils the fit, so it proves nothing.
        return brighter_scene_values_.empty() ? std::nullopt : std::optional(Tone{.adapts = true});
    }
    if (darkest > darkest_needed || brightest < brightest_needed) {
        return std::nullopt;
    }
    const double departure = tone_difference(assumed, measured, depth_);
    return Tone{departure > same_tone ? measured.curve() : ToneCurve(), departure};
}

}  // namespace vision
