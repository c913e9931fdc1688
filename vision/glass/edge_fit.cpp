#include "vision/glass/edge_fit.hpp"

#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr double cut_noise = 0.03;  // of the dots' depth, or of the background when they are shallow
constexpr double least_sigma = 0.6;

EdgeVector as_vector(const EdgeShape& shape) {
    return {shape.shift, shape.growth, shape.blur.sigma, shape.blur.halo, shape.spread};
}

struct Cover {
    double value = 0;
    EdgeVector slopes;
};

/// Near one edge of a dot; the far edge is too far away to matter to the slopes.
Cover cover_with_slopes(const EdgeShape& shape, const DotLines& lines, int line, double position) {
    constexpr double nudge = 0.05;
    if (!lines.has(line)) {
        return {};
    }
    const double from_centre = shape.from_centre(lines, line, position);
    const double inside = lines.dot_size / 2 + shape.growth - std::abs(from_centre);
    const double steepness = (shape.blur.step(inside + nudge) - shape.blur.step(inside - nudge)) / (2 * nudge);
    const double sharpened = Blur{shape.blur.sigma, shape.blur.halo + 1}.step(inside) - shape.blur.step(inside);
    const double along = from_centre > 0 ? steepness : -steepness;
    return {
        shape.cover(lines, line, position),
        {along, steepness, -inside / shape.blur.sigma * steepness, sharpened, along * lines.from_cell_centre[line]}};
}

}  // namespace

int DotLines::first_near(double position) const {
    return static_cast<int>(std::ranges::upper_bound(centres, position) - centres.begin()) - 1;
}

void EdgeEquations::add(const Cuts& cuts, const DotLines& lines, const EdgeShape& shape) {
    if (cuts.cuts.empty()) {
        return;
    }
    const double reach = 3 * shape.blur.sigma + 1;
    const int length = static_cast<int>(cuts.cuts.front().seen.size());
    for (int index = 0; index < length; ++index) {
        const double position = cuts.first + index;
        const int line = lines.first_near(position - shape.shift);
        const auto is_near_edge = [&](int which) {
            return lines.has(which) &&
                   std::abs(std::abs(shape.from_centre(lines, which, position)) - lines.dot_size / 2) < reach;
        };
        if (!is_near_edge(line) && !is_near_edge(line + 1)) {
            continue;
        }
        const std::array covers{cover_with_slopes(shape, lines, line, position),
                                cover_with_slopes(shape, lines, line + 1, position)};
        // The cuts differ only in their dots' depths, so their sums are taken first and the slopes applied once.
        cv::Vec3d squares;
        cv::Vec2d misses;
        for (const Cuts::Cut& cut : cuts.cuts) {
            const auto depth_of = [&](int side) {
                const int at = line + side - cuts.first_line;
                return at >= 0 && at < static_cast<int>(cut.depth.size()) ? cut.depth[at] : 0.0F;
            };
            const double a = depth_of(0);
            const double b = depth_of(1);
            if (std::isnan(a + b)) {
                continue;
            }
            const double variance = squared(cut_noise * std::max({std::abs(a), std::abs(b), 0.7}));
            const double miss = cut.seen[index] - 1 - a * covers[0].value - b * covers[1].value;
            const double weight = 1 / (variance + squared(miss / 6));  // dirt must not bend the fit
            squares += cv::Vec3d(a * a, a * b, b * b) * weight;
            misses += cv::Vec2d(a, b) * (weight * miss);
        }
        normal += covers[0].slopes * (covers[0].slopes * squares[0] + covers[1].slopes * squares[1]).t() +
                  covers[1].slopes * (covers[0].slopes * squares[1] + covers[1].slopes * squares[2]).t();
        right += covers[0].slopes * misses[0] + covers[1].slopes * misses[1];
    }
}

EdgeShape EdgeEquations::solve(const EdgeShape& shape, const EdgeShape& prior, const EdgeVector& deviations) const {
    auto held = normal;
    EdgeVector pulled = right;
    const EdgeVector back = as_vector(prior) - as_vector(shape);
    for (int i = 0; i < EdgeVector::rows; ++i) {
        held(i, i) += 1 / squared(deviations[i]);
        pulled[i] += back[i] / squared(deviations[i]);
    }
    EdgeVector change = held.solve(pulled, cv::DECOMP_CHOLESKY);
    if (!cv::checkRange(change)) {
        return prior;
    }
    const double sigma = shape.blur.sigma;
    return {shape.shift + std::clamp(change[0], -sigma, sigma),
            shape.growth + std::clamp(change[1], -sigma / 2, sigma / 2),
            {std::max(sigma + std::clamp(change[2], -sigma / 3, sigma / 2), least_sigma),
             std::clamp(shape.blur.halo + std::clamp(change[3], -0.4, 0.4), -0.6, 2.0)},
            shape.spread + std::clamp(change[4], -sigma / 4, sigma / 4)};
}

}  // namespace vision
