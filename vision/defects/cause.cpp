#include "vision/defects/cause.hpp"

#include <opencv2/core.hpp>

#include "vision/tuning.hpp"

namespace vision {
namespace {

/// The brightness assumed for a bright defect when no dot switches under it, so that it cannot be measured. On a
/// negative display it is at most that of an on dot.
Estimate usual_white(specs::Polarity polarity, float on_depth) {
    return polarity == specs::Polarity::negative ? Estimate{1 + on_depth, 0.1 * on_depth} : tuning.spots.positive_white;
}

/// A defect's residual and the expected light under it, in the frames with all dots off and all on.
struct Pair {
    double off_residual = 0;
    double on_residual = 0;
    double off_expected = 0;
    double on_expected = 0;
};

/// Covering a share m gives a residual of m (white - expected) in each frame: two equations for m and white.
/// Dots that are on shade what is behind them, and so dim the defect in that frame; their gaps show by how much.
Estimate solve_white(const Pair& pair, Estimate usual, float on_depth, double gap_share) {
    const double switched = (pair.on_expected - pair.off_expected) / on_depth;
    const double shade = on_depth < 0 ? std::clamp(1 + on_depth * (1 - gap_share), 0.6, 1.0) : 1;
    const double white = (pair.on_expected * pair.off_residual - pair.off_expected * pair.on_residual) /
                         (shade * pair.off_residual - pair.on_residual);
    if (switched < 0.45 || !(white > 0.9 && white < 2 * usual.value)) {
        return usual;
    }
    const double weight = 1 / squared(0.015 + 0.03 * (white - 1) / switched + 0.4 * (1 - shade));
    const double usual_weight = 0.25 / squared(usual.deviation);
    return {(white * weight + usual.value * usual_weight) / (weight + usual_weight),
            1 / std::sqrt(weight + usual_weight)};
}

struct Comparison {
    Pair pair;
    double off_noise = 0;  ///< of `off_residual`
};

/// Averages both frames over the blob, weighted by its residual, at the small shift that matches them best.
Comparison compare_frames(const Views& views, const FrameFit& fit, const Patch& patch, const Blob& blob) {
    const int slack = tuning.search.most_shake_px;
    const cv::Point offset = views.offset_to_other(fit);
    const Patch other = views.other_than(fit)->patch(grown(blob.box + offset, slack));
    std::array<double, 5> best{};
    double best_match = -1e18;
    for (int dy = -slack; dy <= slack; ++dy) {
        for (int dx = -slack; dx <= slack; ++dx) {
            std::array<double, 5> sums{};
            double total = 1e-12;
            for (const cv::Point pixel : blob.pixels) {
                const cv::Point own = pixel - patch.area.tl();
                const cv::Point there = pixel + offset + cv::Point(dx, dy);
                if (other.area.contains(there)) {
                    const cv::Point at = there - other.area.tl();
                    const double weight = std::abs(patch.residual(own));
                    const std::array values{patch.residual(own), other.residual(at), patch.expected(own),
                                            other.expected(at)};
                    for (std::size_t i = 0; i < values.size(); ++i) {
                        sums[i] += weight * values[i];
                    }
                    sums[4] += squared(weight);
                    total += weight;
                }
            }
            if (blob.sign * sums[1] > best_match) {
                best_match = blob.sign * sums[1];
                best = {sums[0] / total, sums[1] / total, sums[2] / total, sums[3] / total, std::sqrt(sums[4]) / total};
            }
        }
    }
    constexpr double shared_noise = 2.5;  // neighbouring pixels are far from independent
    const double noise = views.first->plain_noise * std::min(shared_noise * best[4], 1.0);
    return &fit == views.first ? Comparison{{best[0], best[1], best[2], best[3]}, noise}
                               : Comparison{{best[1], best[0], best[3], best[2]}, noise};
}

}  // namespace

double Views::depth_in_dot(const FrameFit& fit, cv::Point2d pixel) const {
    pixel -= fit.optics.shift();
    const cv::Point2d away = pixel - glass.grid.to_pixel(glass.geometry.centre_of(dot_near(pixel)));
    return std::min(glass.grid.x.dot_px() / 2 - std::abs(away.x), glass.grid.y.dot_px() / 2 - std::abs(away.y));
}

bool Views::is_on_lit_dot(const FrameFit& fit, cv::Point2d pixel) const {
    const specs::Dot dot = dot_near(pixel - fit.optics.shift());
    return depth_in_dot(fit, pixel) > -1.5 && fit.lit(dot.row, dot.column) != 0;
}

cv::Point2d Views::offset_to_other(const FrameFit& fit) const {
    return other_than(fit)->optics.shift() - fit.optics.shift();
}

Attribution attribute(const Views& views, const FrameFit& fit, const Patch& patch, const Blob& blob) {
    const specs::Dot dot = views.dot_near(blob.peak);
    const float on_depth = views.on_depth(dot.row, dot.column);
    const bool towards_on = (blob.sign > 0) == (on_depth > 0);
    Attribution found{blob.sign > 0 ? Cause::brightens : Cause::absorbs, false, usual_white(views.polarity, on_depth)};
    if (views.on == nullptr) {
        if (!towards_on && views.is_on_lit_dot(fit, blob.peak)) {
            return {Cause::missing_electrode, true, found.white_level};
        }
        return found;
    }

    const auto [pair, off_noise] = compare_frames(views, fit, patch, blob);
    if (blob.sign * pair.on_residual > 0) {
        // Off dots are faintly driven, so a fault of the electrode shows faintly with all dots off too.
        const double off_depth = views.off_depth(dot.row, dot.column);
        const double if_electrode = std::max(off_depth / on_depth, 0.0);
        const double level = blob.sign > 0 ? found.white_level.value : 0;
        const double if_glass = towards_on ? 1 : (level - 1 - off_depth) / (level - 1 - on_depth);
        const double place = (pair.off_residual / pair.on_residual - if_electrode) / (if_glass - if_electrode);
        const double place_noise = off_noise / std::abs(pair.on_residual * (if_glass - if_electrode));
        found.doubtful = !towards_on && std::abs(place - tuning.search.electrode_share) <
                                            tuning.search.electrode_doubt + 1.5 * place_noise;
        if (place < tuning.search.electrode_share) {
            return {towards_on ? Cause::extra_electrode : Cause::missing_electrode, found.doubtful, found.white_level};
        }
    }
    if (blob.sign > 0) {
        found.white_level = solve_white(pair, found.white_level, on_depth, views.on->optics.gap_share());
    }
    return found;
}

Estimate white_level_along(const Views& views, const FrameFit& fit, const Patch& patch, const Path& path,
                           double reach) {
    const specs::Dot dot = views.dot_near(path[path.size() / 2]);
    const float on_depth = views.on_depth(dot.row, dot.column);
    const Estimate usual = usual_white(views.polarity, on_depth);
    if (views.on == nullptr) {
        return usual;
    }
    const cv::Point2f offset = views.offset_to_other(fit);
    const Patch other = views.other_than(fit)->patch(patch.area + cv::Point(offset));
    std::array<double, 2> residuals{};
    std::array<double, 2> expected{};
    int count = 0;
    for (int index = 0; index < static_cast<int>(path.size()); ++index) {
        if (views.depth_in_dot(fit, path[index]) < 2) {
            continue;
        }
        ++count;
        const cv::Point2f across = normal_to(heading_at(path, index, 5));
        for (const Patch* of : {&patch, &other}) {
            const int slot = (of == &patch) == (&fit == views.first) ? 0 : 1;
            const cv::Point2f at = path[index] + (of == &patch ? cv::Point2f() : offset) - cv::Point2f(of->area.tl());
            expected[slot] += sample(of->expected, at);
            for (int aside = -rounded(reach); aside <= rounded(reach); ++aside) {
                residuals[slot] += sample(of->residual, at + across * aside);
            }
        }
    }
    constexpr int least_points = 10;
    return count < least_points ? usual
                                : solve_white({residuals[0], residuals[1], expected[0] / count, expected[1] / count},
                                              usual, on_depth, views.on->optics.gap_share());
}

}  // namespace vision
