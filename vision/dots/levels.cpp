#include "vision/dots/levels.hpp"

#include <limits>
#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr float unknown = std::numeric_limits<float>::quiet_NaN();
constexpr int node_spacing = 4;  // dots
constexpr int node_reach = 4;
constexpr std::size_t least_dots_per_node = 5;
constexpr float least_light = 1e-4F;

/// Grows the known values outwards, ring by ring.
void fill_unknown(cv::Mat1f& values) {
    for (bool changed = true; changed;) {
        changed = false;
        const cv::Mat1f before = values.clone();
        for (int y = 0; y < values.rows; ++y) {
            for (int x = 0; x < values.cols; ++x) {
                if (!std::isnan(before(y, x))) {
                    continue;
                }
                float sum = 0;
                int count = 0;
                for (const float near : before(cv::Rect(x - 1, y - 1, 3, 3) & bounds_of(before))) {
                    sum += std::isnan(near) ? 0 : near;
                    count += std::isnan(near) ? 0 : 1;
                }
                if (count > 0) {
                    values(y, x) = sum / static_cast<float>(count);
                    changed = true;
                }
            }
        }
    }
    cv::patchNaNs(values, 0);
}

/// Where dots do not switch, their level is trusted as the off level only if it continues smoothly from healthy glass.
void forget_sick_levels(cv::Mat1f& off, cv::Mat1b sick) {
    constexpr float smooth_step = 0.08F;
    if (cv::countNonZero(sick) == static_cast<int>(sick.total())) {
        return;
    }
    sick = sick.clone();
    for (bool changed = true; changed;) {
        changed = false;
        for (int index = 0; index < static_cast<int>(off.total()); ++index) {
            const cv::Point at(index % off.cols, index / off.cols);
            for (const cv::Point move : {cv::Point(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
                if (sick(at) != 0 && bounds_of(off).contains(at + move) && sick(at + move) == 0 &&
                    std::abs(off(at) - off(at + move)) < smooth_step) {
                    sick(at) = 0;
                    changed = true;
                }
            }
        }
    }
    off.setTo(unknown, sick);
}

/// The nodes whose dots really switch too little. Glare also lowers the on/off ratio, but leaves the difference as it
/// is nearby.
cv::Mat1b sick_nodes(const cv::Mat1f& on, const cv::Mat1f& off, const cv::Mat1b& low_ratio) {
    constexpr float least_share_of_swing = 0.7F;
    if (cv::countNonZero(low_ratio) == 0) {
        return low_ratio;
    }
    cv::Mat1f swing(on.size());
    std::transform(on.begin(), on.end(), off.begin(), swing.begin(),
                   [](float a, float b) { return std::exp(a) - std::exp(b); });
    cv::Mat1f nearby = swing.clone();
    nearby.setTo(unknown, low_ratio);
    fill_unknown(nearby);
    return low_ratio & (swing.mul(nearby) <= least_share_of_swing * nearby.mul(nearby));
}

/// The nodes are too far apart to follow the peak of a reflection, so each dot's own value adds the detail. Takes
/// logarithms, and returns linear light.
cv::Mat1f level_of_dots(const cv::Mat1f& nodes, const cv::Mat1f& of_dots, float most_detail) {
    const cv::Mat1f smooth = spread_over_dots(nodes, of_dots.size());

    cv::Mat1f detail(smooth.size());
    std::transform(of_dots.begin(), of_dots.end(), smooth.begin(), detail.begin(),
                   [&](float own, float usual) { return std::abs(own - usual) < most_detail ? own - usual : 0; });
    cv::medianBlur(detail, detail, 5);
    cv::Mat1f light;
    cv::exp(smooth + detail, light);
    return light;
}

/// The logarithm of each dot's brightest or darkest light, among the frames that command it to the state `on`.
cv::Mat1f extremes(const std::vector<DotSamples>& frames, bool on, bool want_brightest) {
    cv::Mat1f values(frames.front().median.size(), unknown);
    for (const DotSamples& frame : frames) {
        for (int row = 0; row < values.rows; ++row) {
            for (int column = 0; column < values.cols; ++column) {
                if (frame.pattern.on(column, row) == on) {
                    const float light = std::log(std::max(frame.median(row, column), least_light));
                    float& value = values(row, column);
                    value = want_brightest ? std::fmax(value, light) : std::fmin(value, light);
                }
            }
        }
    }
    return values;
}

}  // namespace

cv::Mat1f local_medians(const cv::Mat1f& values) {
    cv::Mat1f nodes((values.rows + node_spacing - 1) / node_spacing, (values.cols + node_spacing - 1) / node_spacing);
    in_parallel(nodes.rows, [&](int y) {
        std::vector<float> known;
        for (int x = 0; x < nodes.cols; ++x) {
            const cv::Rect own(x * node_spacing, y * node_spacing, node_spacing, node_spacing);
            const cv::Rect near = grown(own, node_reach - node_spacing / 2) & bounds_of(values);
            known.clear();
            for (int row = near.y; row < near.br().y; ++row) {
                std::copy_if(values[row] + near.x, values[row] + near.br().x, std::back_inserter(known),
                             [](float value) { return !std::isnan(value); });
            }
            nodes(y, x) = known.size() < least_dots_per_node ? unknown : quantile_in_place(known, 0.5);
        }
    });
    return nodes;
}

cv::Mat1f spread_over_dots(cv::Mat1f nodes, cv::Size size) {
    fill_unknown(nodes);
    cv::Mat1f spread;
    cv::resize(nodes, spread, nodes.size() * node_spacing, 0, 0, cv::INTER_LINEAR);
    return spread(cv::Rect({}, size)).clone();
}

Levels find_levels(const std::vector<DotSamples>& frames, specs::Polarity polarity) {
    constexpr float least_healthy_share = 0.5F;  // of the contrast that the better part of the glass has
    constexpr float assumed_contrast = 1;        // a ratio of e, when no frame shows both levels
    const bool on_is_bright = polarity == specs::Polarity::negative;
    const float sign = on_is_bright ? 1.0F : -1.0F;
    const cv::Mat1f on_dots = extremes(frames, true, on_is_bright);
    cv::Mat1f on = local_medians(on_dots);
    const cv::Mat1f off_dots = extremes(frames, false, !on_is_bright);
    cv::Mat1f off = local_medians(off_dots);

    cv::Mat1f contrast = (on - off) * sign;
    std::vector<float> known;
    std::copy_if(contrast.begin(), contrast.end(), std::back_inserter(known), [](float c) { return !std::isnan(c); });
    const float typical = known.empty() ? assumed_contrast : std::max(quantile(known, 0.85), 0.02F);
    const cv::Mat1b sick = sick_nodes(on, off, contrast < least_healthy_share * typical);

    contrast.setTo(unknown, sick);
    if (std::ranges::all_of(contrast, [](float c) { return std::isnan(c); })) {
        contrast = typical;
    }
    fill_unknown(contrast);

    const cv::Mat1f step = contrast * sign;
    for (int index = 0; index < static_cast<int>(off.total()); ++index) {
        off(index) = std::isnan(off(index)) ? on(index) - step(index) : off(index);
    }
    forget_sick_levels(off, sick);
    fill_unknown(off);
    on = off + step;
    const float most_detail = std::min(0.25F, typical / 5);  // more is dirt, or a dot that is wrong
    return {.on = level_of_dots(on, on_dots, most_detail), .off = level_of_dots(off, off_dots, most_detail)};
}

}  // namespace vision
