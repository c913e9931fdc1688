#include "vision/sizing/coverage.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr float usable_weight = 0.04F;  // of the best in the patch

template <typename Change>
Coverage coverage_of(const Patch& patch, const Change& change_at) {
    Coverage coverage{patch.area.tl(), cv::Mat1f(patch.area.size()), cv::Mat1f(patch.area.size())};
    float best = 1e-6F;
    float worst = 1e12F;
    for (int y = 0; y < patch.area.height; ++y) {
        for (int x = 0; x < patch.area.width; ++x) {
            const float change = change_at(patch.expected(y, x));
            coverage.share(y, x) = change == 0 ? 0 : patch.residual(y, x) / change;
            coverage.weight(y, x) = squared(change / patch.noise(y, x));
            best = std::max(best, coverage.weight(y, x));
            worst = std::min(worst, coverage.weight(y, x));
        }
    }
    coverage.noise = 1 / std::sqrt(best);
    // Even a precise patch has pixels that are merely good; only the really poor ones are filled in.
    const float usable = std::min(usable_weight * best, 1 / squared(0.12F));
    if (worst < usable) {
        constexpr double reach_px = 2;
        cv::Mat1f weight;
        cv::Mat1f sum;
        cv::min(coverage.weight, usable, weight);
        cv::GaussianBlur(coverage.share.mul(weight), sum, {}, reach_px);
        cv::Mat1f near;
        cv::GaussianBlur(weight, near, {}, reach_px);
        const cv::Mat1f filled(sum / (near + 0.05 * usable));
        coverage.share = (coverage.share.mul(weight) + filled.mul(usable - weight)) / usable;
    }
    return coverage;
}

}  // namespace

float Coverage::at(cv::Point2f pixel) const {
    return sample(share, pixel - cv::Point2f(origin));
}

float Coverage::weight_at(cv::Point2f pixel) const {
    return sample(weight, pixel - cv::Point2f(origin));
}

Coverage coverage_towards(const Patch& patch, float level) {
    return coverage_of(patch, [level](float expected) {
        return level > 0 ? std::max(level - expected, 0.0F) : std::min(-expected, 0.0F);
    });
}

Coverage coverage_by_change(const Patch& patch, float change) {
    return coverage_of(patch, [change](float) { return change; });
}

}  // namespace vision
