#include "vision/glass/edge_spread.hpp"

#include <opencv2/core.hpp>

#include "vision/numeric.hpp"

namespace vision {
namespace {

/// Shift, growth, sigma, halo, the dot's depth, and the shade that dots cast into their gaps.
using Shape = cv::Vec<double, 6>;

/// A cut through the middle of a usual lit dot, whose neighbours before and after it are lit by `levels`.
struct Cut {
    std::vector<double> values;
    std::array<double, 3> levels{};
    double dot_px = 0;

    double modelled(const Shape& shape, std::size_t phase) const {
        const Blur blur{shape[2], shape[3]};
        const auto pitch = static_cast<double>(values.size());
        double sum = 0;
        for (int slot = 0; slot < 3; ++slot) {
            const double from_centre = static_cast<double>(phase) + 0.5 - pitch * (slot - 0.5) - shape[0];
            sum += levels[slot] * blur.band(from_centre, dot_px + 2 * shape[1]);
        }
        return shape[4] * sum + shape[5] * (1 - sum);
    }
};

Cut cut_through(const cv::Mat1f& pictures, const cv::Mat1f& levels, const Grid& grid, int axis) {
    cv::Mat1f tile = cv::Mat(levels * pictures.rowRange(0, neighbourhood)).reshape(1, grid.y.pitch_px());
    tile = axis == 0 ? tile : tile.t();
    cv::Mat1d middle;
    cv::reduce(tile.rowRange(tile.rows / 3, tile.rows - tile.rows / 3), middle, 0, cv::REDUCE_AVG, CV_64F);
    middle /= middle(middle.cols / 2);
    const int next = axis == 0 ? 1 : 3;
    return {{middle.begin(), middle.end()},
            {levels(own_term - next), levels(own_term), levels(own_term + next)},
            (axis == 0 ? grid.x : grid.y).dot_px()};
}

/// Gauss-Newton from `shape`, held towards `prior` by the deviations given.
Shape fitted(const Cut& cut, Shape shape, const Shape& prior, const Shape& deviations, int rounds) {
    constexpr double cut_error = 0.01;
    constexpr double nudge = 0.02;
    for (int round = 0; round < rounds; ++round) {
        cv::Matx66d normal;
        Shape right;
        for (int i = 0; i < Shape::rows; ++i) {
            normal(i, i) = squared(cut_error / deviations[i]);
            right[i] = normal(i, i) * (prior[i] - shape[i]);
        }
        for (std::size_t phase = 0; phase < cut.values.size(); ++phase) {
            const double here = cut.modelled(shape, phase);
            Shape slopes;
            for (int i = 0; i < Shape::rows; ++i) {
                Shape moved = shape;
                moved[i] += nudge;
                slopes[i] = (cut.modelled(moved, phase) - here) / nudge;
            }
            normal += slopes * slopes.t();
            right += slopes * (cut.values[phase] - here);
        }
        const Shape change = normal.solve(right, cv::DECOMP_CHOLESKY);
        if (!cv::checkRange(change)) {
            return prior;
        }
        // Limit each step to half the blur, beyond which the linearisation does not hold.
        shape += change / std::max(2 * cv::norm(change, cv::NORM_INF) / std::min(shape[2], 2.0), 1.0);
        shape[2] = std::max(shape[2], 0.6);
        shape[3] = std::clamp(shape[3], -0.6, 2.0);
    }
    return shape;
}

EdgeSpread spread_of(const Shape& shape) {
    return {shape[0], shape[1], {shape[2], shape[3]}, shape[5]};
}

}  // namespace

Optics::Optics(const TileModel& dots, const Grid& grid) : regions_(dots.regions().area()), gap_share_(0) {
    constexpr double held = 1e-4;
    const cv::Mat1b lit = dots.terms()[own_term] > 0.5;
    cv::Mat1f levels(1, neighbourhood);
    for (int term = 0; term < neighbourhood; ++term) {
        levels(term) = static_cast<float>(cv::mean(dots.terms()[term], lit)[0]);
    }
    in_parallel(2, [&](int axis) {
        const Cut cut = cut_through(dots.overall_pictures(), levels, grid, axis);
        const Shape plain{0, 0, Blur{}.sigma, 0, 1, 0};
        // Start from a wide blur, so that the fit finds the edges even in a shifted frame. It narrows as the fit
        // converges.
        const Shape rough = fitted(cut, {0, 0, cut.dot_px / 8 + 1, 0, 1, 0}, plain, {5, held, 2, held, 1, held}, 8);
        const Shape whole = fitted(cut, rough, plain, {5, 0.15, 2, 0.3, 1, 0.2}, 8);
        overall_[axis] = spread_of(whole);
        for (std::size_t region = 0; region < regions_.size(); ++region) {
            const Cut own = cut_through(dots.pictures(static_cast<int>(region)), levels, grid, axis);
            regions_[region][axis] = spread_of(fitted(own, whole, whole, {0.5, 0.15, 0.25, held, 1, 0.03}, 2));
        }
    });
    for (const int axis : {0, 1}) {
        const GridAxis& along = axis == 0 ? grid.x : grid.y;
        const double gap = std::max(along.pitch_px() - along.dot_px(), 0.1);
        const double share = (1 - overall_[axis].shade) * (1 - 2 * overall_[axis].growth / gap);
        gap_share_ += share / 2;
        apparent_growth_ += (1 - share) * gap / 4;
    }
}

Blur Optics::mean_blur(const Both& both) {
    return {(both[0].blur.sigma + both[1].blur.sigma) / 2, (both[0].blur.halo + both[1].blur.halo) / 2};
}

double Optics::worst_shift() const {
    double worst = 0;
    for (const Both& both : regions_) {
        worst = std::max(worst, cv::norm(cv::Point2d(both[0].shift, both[1].shift) - shift()));
    }
    return worst;
}

double Optics::worst_sigma() const {
    std::vector<float> sigmas{static_cast<float>(blur().sigma)};
    for (const Both& both : regions_) {
        sigmas.push_back(static_cast<float>(std::max(both[0].blur.sigma, both[1].blur.sigma)));
    }
    return quantile(sigmas, 0.9);
}

}  // namespace vision
