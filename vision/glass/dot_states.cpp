#include "vision/glass/dot_states.hpp"

#include <limits>
#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

/// How far `light` lies beyond a dot's off level, as a share of the way from there to on. Glare does not change it.
float beyond_off(float light, const Levels& levels, specs::Dot dot) {
    const float off = levels.off(dot.row, dot.column);
    return (off - light) / (levels.on(dot.row, dot.column) - off);
}

/// Off dots are slightly driven too. The margin beside the outermost ones shows by how much.
float off_drive_by_margin(const Levels& levels, const Picture& picture, const Lattice& lattice) {
    const specs::Geometry& geometry = lattice.geometry;
    const specs::RectMm view = geometry.viewing_area();
    const double out_mm = std::min({0.5, -view.left / 2, -view.top / 2});
    std::vector<float> drives;
    const auto probe = [&](specs::Dot dot, double dx, double dy) {
        const specs::PointMm centre = geometry.centre_of(dot);
        const specs::PointMm at{centre.x + dx * (geometry.dot.width / 2 + out_mm),
                                centre.y + dy * (geometry.dot.height / 2 + out_mm)};
        drives.push_back(beyond_off(picture.light_at(lattice.map.to_pixel(at)), levels, dot));
    };
    for (int column = 0; column < geometry.columns; ++column) {
        probe({column, 0}, 0, -1);
        probe({column, geometry.rows - 1}, 0, 1);
    }
    for (int row = 0; row < geometry.rows; ++row) {
        probe({0, row}, -1, 0);
        probe({geometry.columns - 1, row}, 1, 0);
    }
    return median(drives);
}

/// Replaces outliers among the dots of one state with the level of their neighbours.
void hold_to_neighbours(cv::Mat1f& light, const cv::Mat1f& level, const cv::Mat1b& in_state, float least_limit) {
    if (cv::countNonZero(in_state) == 0) {
        return;
    }
    cv::Mat1f ratio(light / level);
    ratio.setTo(std::numeric_limits<float>::quiet_NaN(), ~in_state);
    cv::Mat1f nodes = local_medians(ratio);
    if (std::ranges::all_of(nodes, [](float value) { return std::isnan(value); })) {
        nodes = 1;
    }
    const cv::Mat1f usual = spread_over_dots(nodes, light.size());
    std::vector<float> strays;
    for (int i = 0; i < static_cast<int>(light.total()); ++i) {
        if (in_state(i) != 0) {
            strays.push_back(std::abs(ratio(i) - usual(i)));
        }
    }
    const float limit = std::max(tuning.dots.most_scatter * median(strays), least_limit);
    for (int i = 0; i < static_cast<int>(light.total()); ++i) {
        // A dot far out is under dirt, which says nothing of its own level.
        if (in_state(i) != 0 && std::abs(ratio(i) - usual(i)) > limit) {
            light(i) = level(i) * usual(i);
        }
    }
}

/// A small group of dots that do not switch is modelled as commanded: dirt may hide them, and must be measured against
/// clean dots.
cv::Mat1b dots_that_are_on(const DotReading::Shown& shown, const cv::Mat1b& frozen) {
    cv::Mat1b on = shown.drive > 0.5;
    cv::Mat1i labels;
    cv::Mat1i stats;
    cv::Mat centres;
    cv::connectedComponentsWithStats(frozen, labels, stats, centres);
    for (int i = 0; i < static_cast<int>(on.total()); ++i) {
        if (frozen(i) != 0 && stats(labels(i), cv::CC_STAT_AREA) < tuning.dots.least_leak_dots) {
            on(i) = shown.pattern.dots[i] != 0 ? 255 : 0;
        }
    }
    return on;
}

/// A dot of one even tone between on and off was caught switching.
bool is_switching(DotSamples::Points points, float on, float off) {
    const float low = quantile_in_place(points, 0.1);
    const float high = quantile_in_place(points, 0.9);
    const float drive = ((low + high) / 2 - off) / (on - off);
    return drive > 0 && drive < 1 && high - low < 1.2F * std::min(drive, 1 - drive) * std::abs(on - off);
}

}  // namespace

DotStates dot_states(const DotSamples& samples, const DotReading& reading, std::size_t frame, const Picture& picture,
                     const Lattice& lattice) {
    const Levels& levels = reading.levels;
    const cv::Mat1b frozen = reading.swing < 0.5;
    const cv::Mat1b on = dots_that_are_on(reading.frames[frame], frozen);
    cv::Mat1f light = samples.median.clone();
    const auto swing_share = static_cast<float>(std::abs(1 - cv::sum(levels.off)[0] / cv::sum(levels.on)[0]));
    hold_to_neighbours(light, levels.on, on, std::min(tuning.dots.usual_drive_spread * swing_share, 0.5F));
    hold_to_neighbours(light, levels.off, ~on, 0);
    const auto [least, most] = std::ranges::minmax(samples.pattern.dots);
    for (int i = 0; least != most && i < static_cast<int>(light.total()); ++i) {
        if (is_switching(samples.points[i], levels.on(i), levels.off(i))) {
            light(i) = samples.median(i);
        }
    }
    const cv::Mat1f bare(levels.off - off_drive_by_margin(levels, picture, lattice) * (levels.on - levels.off));
    return {light, levels.off, cv::Mat1f(cv::max(bare, cv::Mat1f(levels.off / 20))), on, frozen};
}

}  // namespace vision
