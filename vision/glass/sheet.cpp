#include "vision/glass/sheet.hpp"

#include <utility>

#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr float least_noise = 0.006F;  // so that a noiseless picture does not make a defect of each rounding error
constexpr float unknown_edge_error = 0.05F;
constexpr int stripe_rows = 32;
constexpr int stripe_columns = 512;

/// The variance of values that are mostly noise, from high quantiles, since real noise has longer tails than a
/// Gaussian. Dirt lengthens only one of the tails, so the shorter counts.
float variance_of(std::vector<float>& values) {
    const auto tail = [&](double share, float sigmas_at_share) {
        return std::min(-quantile_in_place(values, 1 - share), quantile_in_place(values, share)) / sigmas_at_share;
    };
    constexpr float most_over_core = 2.5F;
    const float core = (quantile_in_place(values, 0.75) - quantile_in_place(values, 0.25)) / 1.35F;
    return squared(std::clamp(std::max(tail(0.97, 1.88F), tail(0.998, 2.88F)), core, most_over_core * core));
}

/// Large on and near an edge, where ringing and halos are, and on the crest of a thin gap too.
LCDQC_WIDE_VECTORS void edginess_of(const float* expected, int across, std::ptrdiff_t down, int count,
                                    float* __restrict out) {
    for (int x = 0; x < count; ++x) {
        const float* at = expected + x;
        out[x] =
            squared(at[across] - *at) + squared(at[-across] - *at) + squared(at[down] - *at) + squared(at[-down] - *at);
    }
}

LCDQC_WIDE_VECTORS void residual_of(const float* seen, const float* light, const float* expected, int count,
                                    float* __restrict out) {
    for (int x = 0; x < count; ++x) {
        out[x] = seen[x] / light[x] - expected[x];
    }
}

LCDQC_WIDE_VECTORS void noise_of(NoiseModel model, const float* expected, const float* edginess, const float* doubt,
                                 int count, float* __restrict out) {
    const float per_depth = 1 / model.depth;
    for (int x = 0; x < count; ++x) {
        const float share = (expected[x] - 1) * per_depth;
        const float deep = share < 0 ? 0 : (share > 1 ? 1 : share);
        out[x] = std::sqrt(model.plain + deep * (model.deep - model.plain) + model.edge * std::sqrt(edginess[x]) +
                           squared(doubt[x] * expected[x]));
    }
}

}  // namespace

struct Sheet::Buffers {
    cv::Mat1f framed;  // the expected factor with the edges' reach more all round
    cv::Mat1f expected;
    cv::Mat1f light;
    cv::Mat1f doubt;
    cv::Mat1f edginess;
    cv::Mat1f residual;
    cv::Mat1f noise;
};

Sheet::Sheet(cv::Mat1f flat, const FlatGrid& grid, const specs::Geometry& geometry, const Window& window,
             const DotLight& light)
    : flat_(std::move(flat)),
      dots_(flat_, grid, geometry, light),
      background_(flat_, dots_, grid, geometry, window),
      edge_reach_(std::clamp(rounded(2.2 * dots_.blur().sigma), 2, 8)),
      surprise_(cv::Mat_<std::int8_t>::zeros(flat_.size())) {
    measure_noise();
    map_surprise();
}

void Sheet::render(cv::Rect area, Buffers& buffers) const {
    dots_.render(grown(area, edge_reach_), buffers.framed);
    buffers.expected = buffers.framed(cv::Rect({edge_reach_, edge_reach_}, area.size()));
    background_.render(area, buffers.light);
    background_.render_doubt(area, buffers.doubt);
    for (cv::Mat1f* out : {&buffers.edginess, &buffers.residual, &buffers.noise}) {
        out->create(area.size());
    }
    for (int y = 0; y < area.height; ++y) {
        edginess_of(buffers.expected[y], edge_reach_, edge_reach_ * static_cast<std::ptrdiff_t>(buffers.framed.step1()),
                    area.width, buffers.edginess[y]);
        residual_of(flat_[area.y + y] + area.x, buffers.light[y], buffers.expected[y], area.width, buffers.residual[y]);
        noise_of(noise_, buffers.expected[y], buffers.edginess[y], buffers.doubt[y], area.width, buffers.noise[y]);
    }
}

void Sheet::measure_noise() {
    constexpr int rows_apart = 37;  // a prime, so that the rows fall on every part of a dot
    constexpr int columns_apart = 7;
    const cv::Mat1f& depth = dots_.light().depth;
    const cv::Mat1f magnitude = cv::abs(depth);
    const float deepest = quantile({magnitude.begin(), magnitude.end()}, 0.98);
    noise_.depth = std::copysign(std::max(deepest, 0.5F), static_cast<float>(depth.mul(magnitude).dot(magnitude)));
    const float steep = squared(0.2F * noise_.depth);

    std::vector<float> plain;
    std::vector<float> deep;
    std::vector<float> edge;
    Buffers buffers;
    for (int y = inner().y; y < inner().br().y; y += std::min(rows_apart, flat_.rows / 24 + 1)) {
        render({inner().x, y, inner().width, 1}, buffers);
        for (int x = 0; x < buffers.residual.cols; x += columns_apart) {
            const float miss = buffers.residual(x);
            const float share = (buffers.expected(0, x) - 1) / noise_.depth;
            if (buffers.doubt(x) > 1) {
                continue;
            }
            if (buffers.edginess(x) > steep) {
                edge.push_back(miss / std::sqrt(std::sqrt(buffers.edginess(x))));
            } else if (buffers.edginess(x) < steep / 16) {
                (share > 0.6F ? deep : plain).push_back(miss);
            }
        }
    }
    constexpr std::size_t enough = 50;
    noise_.plain = std::max(variance_of(plain), squared(least_noise));
    noise_.deep = deep.size() < enough ? noise_.plain : std::max(variance_of(deep), squared(least_noise));
    // That takes in the plain noise too, which leaves edges a margin.
    noise_.edge = edge.size() < enough ? squared(unknown_edge_error) : variance_of(edge);
}

void Sheet::map_surprise() {
    const auto map_stripes = [&](const cv::Range& stripes) {
        Buffers buffers;
        for (int left = inner().x; left < inner().br().x; left += stripe_columns) {
            for (int stripe = stripes.start; stripe < stripes.end; ++stripe) {
                const cv::Rect area =
                    cv::Rect(left, inner().y + stripe * stripe_rows, stripe_columns, stripe_rows) & inner();
                render(area, buffers);
                cv::divide(buffers.residual, buffers.noise, buffers.residual);
                buffers.residual.convertTo(surprise_(area), CV_8S, surprise_per_sigma);
            }
        }
    };
    cv::parallel_for_({0, (inner().height + stripe_rows - 1) / stripe_rows}, map_stripes, 4.0 * cv::getNumThreads());
}

Patch Sheet::patch(cv::Rect area) const {
    area.x = std::clamp(area.x, inner().x - area.width + 1, inner().br().x - 1);
    area.y = std::clamp(area.y, inner().y - area.height + 1, inner().br().y - 1);
    area &= inner();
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
