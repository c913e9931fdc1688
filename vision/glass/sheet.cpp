#include "vision/glass/sheet.hpp"

#include <utility>

#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr float least_noise = 0.006F;  // so that a noiseless picture does not make a defect of each rounding error
constexpr float least_edge_error_px = 0.05F;
constexpr int stripe_rows = 32;
constexpr int stripe_columns = 512;

/// The variance of values that are mostly noise, from a high quantile: real noise has longer tails than a Gaussian.
float variance_of(std::vector<float>& magnitudes) {
    constexpr double share = 0.95;
    constexpr float sigmas_at_share = 1.96F;
    constexpr float most_over_median = 2.5F;  // past this the quantile is dirt, not tails
    const float by_median = quantile_in_place(magnitudes, 0.5) / 0.674F;
    return squared(std::min(quantile_in_place(magnitudes, share) / sigmas_at_share, most_over_median * by_median));
}

}  // namespace

struct Sheet::Buffers {
    cv::Mat1f framed;  // the expected factor with a pixel more all round
    cv::Mat1f expected;
    cv::Mat1f light;
    cv::Mat1f doubt;
    cv::Mat1f slope_squared;
    cv::Mat1f residual;
    cv::Mat1f noise;
};

Sheet::Sheet(cv::Mat1f flat, const FlatGrid& grid, const specs::Geometry& geometry, const Window& window,
             const DotLight& light)
    : flat_(std::move(flat)),
      dots_(flat_, grid, geometry, light),
      background_(flat_, dots_, grid, window),
      surprise_(flat_.size()) {
    measure_noise();
    map_surprise();
}

void Sheet::render(cv::Rect area, Buffers& buffers) const {
    dots_.render(grown(area, 1), buffers.framed);
    buffers.expected = buffers.framed(cv::Rect({1, 1}, area.size()));
    background_.render(area, buffers.light);
    background_.render_doubt(area, buffers.doubt);
    for (cv::Mat1f* out : {&buffers.slope_squared, &buffers.residual, &buffers.noise}) {
        out->create(area.size());
    }
    const Noise model = noise_;
    const float per_depth = 1 / model.depth;
    const int width = area.width;
    for (int y = 0; y < area.height; ++y) {
        const float* above = buffers.framed[y] + 1;
        const float* expected = buffers.framed[y + 1] + 1;
        const float* below = buffers.framed[y + 2] + 1;
        const float* seen = flat_[area.y + y] + area.x;
        const float* light = buffers.light[y];
        const float* doubt = buffers.doubt[y];
        float* slopes = buffers.slope_squared[y];
        float* residual = buffers.residual[y];
        float* noise = buffers.noise[y];
        for (int x = 0; x < width; ++x) {
            // One-sided differences, so that the crest of a thin gap counts as edge too.
            slopes[x] = 0.5F * (squared(expected[x + 1] - expected[x]) + squared(expected[x] - expected[x - 1]) +
                                squared(below[x] - expected[x]) + squared(expected[x] - above[x]));
        }
        for (int x = 0; x < width; ++x) {
            residual[x] = seen[x] / light[x] - expected[x];
        }
        for (int x = 0; x < width; ++x) {
            const float deep = std::min(std::max((expected[x] - 1) * per_depth, 0.0F), 1.0F);
            noise[x] = std::sqrt(model.plain + deep * (model.deep - model.plain) + model.edge * slopes[x] +
                                 squared(doubt[x] * expected[x]));
        }
    }
}

void Sheet::measure_noise() {
    constexpr int rows_apart = 37;  // a prime, so that the rows fall on every part of a dot
    constexpr int columns_apart = 7;
    const cv::Mat1f& depth = dots_.light().depth;
    const cv::Mat1f magnitude = cv::abs(depth);
    const float deepest = quantile({magnitude.begin(), magnitude.end()}, 0.98);
    noise_.depth = std::copysign(std::max(deepest, 0.5F), static_cast<float>(depth.mul(magnitude).dot(magnitude)));
    const float steep = squared(0.12F * noise_.depth / static_cast<float>(dots_.blur().sigma));

    std::vector<float> plain;
    std::vector<float> deep;
    std::vector<float> edge;
    Buffers buffers;
    for (int y = 1; y < flat_.rows - 1; y += std::min(rows_apart, flat_.rows / 24 + 1)) {
        render({1, y, flat_.cols - 2, 1}, buffers);
        for (int x = 0; x < buffers.residual.cols; x += columns_apart) {
            const float miss = std::abs(buffers.residual(x));
            const float share = (buffers.expected(0, x) - 1) / noise_.depth;
            if (buffers.doubt(x) > 1) {
                continue;
            }
            if (buffers.slope_squared(x) > steep) {
                edge.push_back(miss / std::sqrt(buffers.slope_squared(x)));
            } else if (buffers.slope_squared(x) < steep / 16) {
                (share > 0.6F ? deep : plain).push_back(miss);
            }
        }
    }
    constexpr std::size_t enough = 50;
    noise_.plain = std::max(variance_of(plain), squared(least_noise));
    noise_.deep = deep.size() < enough ? noise_.plain : std::max(variance_of(deep), squared(least_noise));
    noise_.edge = edge.size() < enough ? squared(0.3F) : std::max(variance_of(edge), squared(least_edge_error_px));
}

void Sheet::map_surprise() {
    const cv::Rect inner = grown(bounds_of(flat_), -1);
    const auto map_stripes = [&](const cv::Range& stripes) {
        Buffers buffers;
        for (int left = inner.x; left < inner.br().x; left += stripe_columns) {
            for (int stripe = stripes.start; stripe < stripes.end; ++stripe) {
                const cv::Rect area =
                    cv::Rect(left, inner.y + stripe * stripe_rows, stripe_columns, stripe_rows) & inner;
                render(area, buffers);
                cv::divide(buffers.residual, buffers.noise, buffers.residual);
                buffers.residual.convertTo(surprise_(area), CV_8S, surprise_per_sigma);
            }
        }
    };
    cv::parallel_for_({0, (inner.height + stripe_rows - 1) / stripe_rows}, map_stripes, 4.0 * cv::getNumThreads());
    surprise_.row(0).setTo(0);
    surprise_.row(surprise_.rows - 1).setTo(0);
    surprise_.col(0).setTo(0);
    surprise_.col(surprise_.cols - 1).setTo(0);
}

Patch Sheet::patch(cv::Rect area) const {
    const cv::Rect inner = grown(bounds_of(flat_), -1);
    area.x = std::clamp(area.x, inner.x - area.width + 1, inner.br().x - 1);
    area.y = std::clamp(area.y, inner.y - area.height + 1, inner.br().y - 1);
    area &= inner;
    Buffers buffers;
    render(area, buffers);
    return {area, buffers.expected, buffers.residual, buffers.noise};
}

void Sheet::exclude(cv::Rect area) {
    area &= bounds_of(flat_);
    if (!area.empty()) {
        surprise_(area).setTo(0);
        background_.exclude(area);
    }
}

}  // namespace vision
