#include "vision/sizing/line.hpp"

#include <numeric>

#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr double across_step = 0.5;
constexpr int heading_reach = 5;

constexpr double least_width_error_px = 0.05;

/// The coverage straightened out along a path: a row for each point, and the middle column on the path.
struct Strip {
    cv::Mat1f share;
    std::vector<float> weight;  ///< of each row

    int middle() const { return share.cols / 2; }
};

Strip straightened(const Coverage& coverage, const Path& path, double reach) {
    const int half = cvCeil(reach / across_step);
    Strip strip{cv::Mat1f(static_cast<int>(path.size()), 2 * half + 1), {}};
    for (int row = 0; row < strip.share.rows; ++row) {
        const cv::Point2f across = normal_to(heading_at(path, row, heading_reach)) * across_step;
        for (int column = 0; column < strip.share.cols; ++column) {
            strip.share(row, column) = coverage.at(path[row] + across * (column - half));
        }
        strip.weight.push_back(std::min({coverage.weight_at(path[row]), coverage.weight_at(path[row] + across * 4),
                                         coverage.weight_at(path[row] - across * 4)}));
    }
    return strip;
}

/// Moves each point across the path to the middle of the line near it.
Path centred(const Coverage& coverage, const Path& path, double reach) {
    constexpr int along = 5;
    const Strip strip = straightened(coverage, path, reach);
    Path moved = path;
    for (int row = 0; row < strip.share.rows; ++row) {
        double sum = 1e-9;
        double moment = 0;
        for (int column = 0; column < strip.share.cols; ++column) {
            double value = 0;
            for (int near = std::max(row - along, 0); near <= std::min(row + along, strip.share.rows - 1); ++near) {
                value += strip.share(near, column);
            }
            sum += squared(std::max(value, 0.0));
            moment += squared(std::max(value, 0.0)) * (column - strip.middle()) * across_step;
        }
        moved[row] += normal_to(heading_at(path, row, heading_reach)) * (moment / sum);
    }
    return evenly_spaced(smoothed(moved, along));
}

/// The mean of each row over `half` columns on either side of the middle.
std::vector<float> row_means(const Strip& strip, int half) {
    half = std::min(half, strip.middle());
    std::vector<float> means;
    for (int row = 0; row < strip.share.rows; ++row) {
        const float* middle = strip.share[row] + strip.middle();
        means.push_back(std::accumulate(middle - half, middle + half + 1, 0.0F) / static_cast<float>(2 * half + 1));
    }
    return means;
}

/// Where the line ends: the point that best separates the rows at the line's level from the empty rows after them.
double end_of(const std::vector<float>& levels, const std::vector<float>& weights, float level) {
    const float best_weight = quantile(weights, 0.75);
    double sum = 0;
    double most = -1e9;
    int last = 0;
    for (int row = static_cast<int>(levels.size()) / 3; row < static_cast<int>(levels.size()); ++row) {
        sum += (levels[row] - level / 2) * std::min(weights[row] / best_weight, 1.0F);
        if (sum > most) {
            most = sum;
            last = row;
        }
    }
    if (last + 1 == static_cast<int>(levels.size()) || levels[last] <= levels[last + 1]) {
        return last;
    }
    return last + std::clamp((levels[last] - level / 2) / (levels[last] - levels[last + 1]), 0.0F, 1.0F);
}

/// A hair tapers, so each end is looked for against the level just before it.
std::pair<double, double> ends_of(const Strip& strip, int half, int spare) {
    std::vector<float> levels = row_means(strip, half);
    std::vector<float> weights = strip.weight;
    std::array<double, 2> ends{};
    for (double& end : ends) {
        const auto count = static_cast<std::ptrdiff_t>(levels.size());
        const float whole = median({levels.begin() + spare, levels.end() - spare});
        const float late =
            median({levels.begin() + std::max<std::ptrdiff_t>(count - spare - 60, spare), levels.end() - spare});
        end = end_of(levels, weights, std::clamp(late, whole / 2, whole));
        std::ranges::reverse(levels);
        std::ranges::reverse(weights);
    }
    return {static_cast<double>(levels.size()) - 1 - ends[1], ends[0]};
}

double width_at(const std::vector<double>& profile, double level) {
    const int middle = static_cast<int>(profile.size()) / 2;
    double width = 0;
    for (const int way : {-1, 1}) {
        int out = 0;
        while (out + 1 < middle && profile[middle + way * (out + 1)] >= level) {
            ++out;
        }
        const double inner = profile[middle + way * out];
        const double outer = profile[middle + way * (out + 1)];
        width += across_step * (out + (inner > outer ? std::clamp((inner - level) / (inner - outer), 0.0, 1.0) : 0));
    }
    return width;
}

/// The width of the band that the blur widens to `seen`.
double unblurred_width(double seen, Blur blur) {
    double narrow = 0;
    double wide = seen + blur.sigma;
    for (int halving = 0; halving < 14; ++halving) {
        const double width = (narrow + wide) / 2;
        (blur.band(seen / 2, width) > blur.band(0, width) / 2 ? wide : narrow) = width;
    }
    return narrow;
}

Estimate width_by_outline(Estimate seen, Blur blur) {
    const double narrowest =
        unblurred_width(seen.value - seen.deviation, {blur.sigma * (1 + tuning.lines.blur_error), blur.halo});
    const double widest =
        unblurred_width(seen.value + seen.deviation, {blur.sigma * (1 - tuning.lines.blur_error), blur.halo});
    // Below the blur, all that the outline can say is that the line is thin.
    return {unblurred_width(seen.value, blur),
            narrowest > 0.1 ? (widest - narrowest) / 2.5 : std::max(widest, blur.sigma)};
}

}  // namespace

int line_margin(double thickness, Blur blur) {
    return cvCeil(1.5 * thickness + 6 * blur.sigma + 8);
}

std::optional<Line> measure_line(const Coverage& coverage, const Path& rough, double thickness, Blur blur,
                                 Estimate opacity) {
    const double near = thickness / 2 + blur.sigma;
    Path path = centred(coverage, centred(coverage, evenly_spaced(smoothed(rough, 4)), near), near);
    if (path.size() < 4) {
        return std::nullopt;
    }
    const int spare = cvCeil(thickness + 2 * blur.sigma + 4);
    path = lengthened(path, spare);
    const double reach = thickness / 2 + 3 * blur.sigma;
    const Strip strip = straightened(coverage, path, reach + 3);
    const auto [start, end] = ends_of(strip, std::max(1, rounded(0.25 * thickness / across_step)), spare);
    if (end - start < 3 * blur.sigma) {
        return std::nullopt;
    }

    // The mean profile leaves out the fading ends, and any spot that lies on the line.
    const std::vector<float> loads = row_means(strip, rounded(reach / across_step));
    const int fade = std::min(rounded(2 * blur.sigma), static_cast<int>((end - start) / 3));
    const int first = cvCeil(start) + fade;
    const int last = std::max(cvFloor(end) - fade, first);
    const float bulge = 2.2F * quantile({loads.begin() + first, loads.begin() + last + 1}, 0.6) + 2 * coverage.noise;
    Line line;
    std::vector<double> profile(strip.share.cols);
    double total = 1e-12;
    for (int row = first; row <= last; ++row) {
        const double weight = loads[row] > bulge ? 0 : strip.weight[row];
        total += weight;
        for (int column = 0; column < strip.share.cols; ++column) {
            profile[column] += weight * strip.share(row, column);
        }
    }
    const int flank = rounded(3 / across_step);
    const double base = (std::accumulate(profile.begin(), profile.begin() + flank, 0.0) +
                         std::accumulate(profile.end() - flank, profile.end(), 0.0)) /
                        (2 * flank);
    std::ranges::transform(profile, profile.begin(), [&](double sum) { return (sum - base) / total; });
    const double top = profile[strip.middle()];
    if (top <= 0) {
        return std::nullopt;
    }
    const double light = std::accumulate(profile.begin() + flank, profile.end() - flank, 0.0) * across_step;
    const double profile_noise = 2 / std::sqrt(total);  // neighbouring rows share much of their noise
    line.seen_width = width_at(profile, top / 2);
    line.softness = (width_at(profile, 0.3 * top) - width_at(profile, 0.7 * top)) / 2.1;
    const double by_light = light / opacity.value;
    Estimate width = reconcile(
        width_by_outline({line.seen_width, 0.03 + 2 * blur.sigma * profile_noise / top}, blur.after_sampling()),
        {by_light, std::hypot(by_light * opacity.deviation / opacity.value, profile_noise * std::sqrt(6 * reach))});
    width.deviation = std::hypot(width.deviation, least_width_error_px);

    const double length = end - start;
    const double end_error = 0.5 + 10 * squared(coverage.noise / top) + 2 * blur.sigma * coverage.noise / top;
    line.size = {path[rounded((start + end) / 2)], {length, std::hypot(end_error, 0.005 * length)}, width, top};
    line.size.reach = line.seen_width / 2 + 3.5 * blur.sigma;
    line.path.assign(path.begin() + rounded(start), path.begin() + rounded(end) + 1);
    for (int row = rounded(start); row <= rounded(end); ++row) {
        const int clear = rounded(line.size.reach / 2);
        if (std::all_of(loads.begin() + std::max(row - clear, 0),
                        loads.begin() + std::min(row + clear + 1, strip.share.rows),
                        [&](float load) { return load <= bulge; })) {
            line.size.footprint.push_back(path[row]);
        }
    }
    return line;
}

}  // namespace vision
