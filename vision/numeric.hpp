// Small numerical tools that all of vision shares.
#pragma once

#include <algorithm>
#include <cmath>
#include <opencv2/core/mat.hpp>
#include <opencv2/core/utility.hpp>
#include <span>
#include <vector>

#include "specs/support/wide_vectors.hpp"

namespace vision {

template <typename T>
constexpr T squared(T value) {
    return value * value;
}

inline int rounded(double value) {
    return cvRound(value);
}

/// The value that `share` of the others lie below; zero when there are none. Reorders the values.
inline float quantile_in_place(std::span<float> values, double share) {
    if (values.empty()) {
        return 0;
    }
    const auto nth = values.begin() + rounded(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), nth, values.end());
    return *nth;
}

inline float quantile(std::vector<float> values, double share) {
    return quantile_in_place(values, share);
}

inline float median(std::vector<float> values) {
    return quantile_in_place(values, 0.5);
}

/// The standard deviation of values that are mostly noise, from high quantiles, since real noise has longer tails than
/// a Gaussian. Dirt lengthens only one of the tails, so the shorter counts. Reorders the values.
inline float deviation_by_tails(std::span<float> values) {
    const auto tail = [&](double share, float sigmas_at_share) {
        return std::min(-quantile_in_place(values, 1 - share), quantile_in_place(values, share)) / sigmas_at_share;
    };
    constexpr float most_over_core = 2.5F;
    const float core = (quantile_in_place(values, 0.75) - quantile_in_place(values, 0.25)) / 1.35F;
    return std::clamp(std::max(tail(0.97, 1.88F), tail(0.998, 2.88F)), core, most_over_core * core);
}

/// Bilinear, with the border repeated.
inline float sample(const cv::Mat1f& image, cv::Point2f at) {
    const float x = std::clamp(at.x, 0.0F, static_cast<float>(image.cols - 1));
    const float y = std::clamp(at.y, 0.0F, static_cast<float>(image.rows - 1));
    const int column = static_cast<int>(x);
    const int row = static_cast<int>(y);
    const int right = std::min(column + 1, image.cols - 1);
    const float* upper = image[row];
    const float* lower = image[std::min(row + 1, image.rows - 1)];
    const float across = x - static_cast<float>(column);
    const float top = upper[column] + across * (upper[right] - upper[column]);
    const float bottom = lower[column] + across * (lower[right] - lower[column]);
    return top + (y - static_cast<float>(row)) * (bottom - top);
}

/// Runs `job` for 0 to count - 1 on every core.
template <typename Job>
void in_parallel(int count, const Job& job) {
    cv::parallel_for_(cv::Range(0, count), [&](const cv::Range& range) {
        for (int index = range.start; index < range.end; ++index) {
            job(index);
        }
    });
}

inline cv::Rect grown(cv::Rect box, int by) {
    return {box.x - by, box.y - by, box.width + 2 * by, box.height + 2 * by};
}

inline cv::Rect bounds_of(const cv::Mat& image) {
    return {0, 0, image.cols, image.rows};
}

/// A value with its standard deviation.
struct Estimate {
    double value = 0;
    double deviation = 0;
};

}  // namespace vision
