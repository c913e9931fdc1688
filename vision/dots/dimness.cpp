#include "vision/dots/dimness.hpp"

#include <fmt/core.h>

#include <numeric>
#include <opencv2/imgproc.hpp>

#include "vision/dots/levels.hpp"
#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

/// For each row, how far its values lie below the other rows'. Contrast may drift across the glass, so a narrow band of
/// rows is compared with its neighbours, and a wide band counts only if it begins with a step.
std::vector<float> shortfall_of_rows(const cv::Mat1f& values, float least_step) {
    constexpr int few_rows = 5;
    cv::Mat1f profile(values.rows, 1, 0.0F);
    for (int row = 1, last = 0; row < values.rows; ++row) {
        std::vector<float> steps(values.cols);
        std::transform(values[row], values[row] + values.cols, values[last], steps.begin(), std::minus{});
        std::erase_if(steps, [](float step) { return std::isnan(step); });
        const bool is_known = 4 * std::ssize(steps) > values.cols;
        profile(row) = profile(row - 1) + (is_known ? quantile_in_place(steps, 0.5) : 0);
        last = is_known || cv::countNonZero(values.row(last) == values.row(last)) == 0 ? row : last;
    }
    cv::Mat1f closed;
    cv::morphologyEx(profile, closed, cv::MORPH_CLOSE, cv::Mat1b::ones(few_rows, 1));
    cv::Mat1f plateaus;
    cv::medianBlur(closed, plateaus, few_rows);
    std::vector<float> levels(values.rows);
    for (int row = 1; row < values.rows; ++row) {
        const float step = plateaus(row) - plateaus(row - 1);
        levels[row] = levels[row - 1] + (std::abs(step) > least_step ? step : 0);
    }
    const float usual = quantile(levels, 0.8);
    for (int row = 0; row < values.rows; ++row) {
        levels[row] = std::max(usual - levels[row] + plateaus(row) - profile(row), 0.0F);
    }
    return levels;
}

/// How far dots lie below comparable dots: by column, by row, and the rest dot by dot.
struct Shortfall {
    std::vector<float> columns;
    std::vector<float> rows;
    cv::Mat1f rest;

    Shortfall(const cv::Mat1f& values, float least_step)
        : columns(shortfall_of_rows(cv::Mat1f(values.t()), least_step)),
          rows(shortfall_of_rows(values, least_step)),
          rest(values.size()) {
        rest.forEach([&](float& value, const int* at) { value = values(at[0], at[1]) + rows[at[0]] + columns[at[1]]; });
        // Wide medians follow a drift, and pass over a patch.
        cv::Mat1f nodes = local_medians(rest);
        cv::Mat1f usual = spread_over_dots(nodes, rest.size());
        const cv::Size few((rest.cols + 11) / 12, (rest.rows + 11) / 12);
        cv::resize(usual, nodes, few, 0, 0, cv::INTER_AREA);
        cv::medianBlur(nodes, nodes, 5);
        cv::resize(nodes, usual, rest.size());
        rest = usual - rest;
        cv::patchNaNs(rest, 0);
    }

    /// Keeps a row's or column's shortfall only as far as `other` has it too.
    void confirm(const Shortfall& other) {
        const auto least = [](float a, float b) { return std::min(a, b); };
        std::ranges::transform(columns, other.columns, columns.begin(), least);
        std::ranges::transform(rows, other.rows, rows.begin(), least);
    }
};

Candidate dim_at(cv::Rect dots, float shortfall, float limit, const specs::Geometry& geometry) {
    const specs::PointMm first = geometry.centre_of({dots.x, dots.y});
    const specs::PointMm last = geometry.centre_of({dots.br().x - 1, dots.br().y - 1});
    const auto [width, length] =
        std::minmax({last.x - first.x + geometry.dot.width, last.y - first.y + geometry.dot.height});
    specs::Finding finding{specs::DefectKind::dim, (first.x + last.x) / 2, (first.y + last.y) / 2, length, width};
    finding.note = tr("switches {:.0f} % less than its neighbours", -100 * std::expm1(-shortfall));
    if (shortfall < limit * (1 + tuning.patches.doubt_share)) {
        cast_doubt(finding, tr("near the limit of what is visible"));
    }
    return {finding, "dots", std::expm1(-shortfall)};
}

cv::Mat1f logarithm_of(cv::Mat1f values, const cv::Mat1b& faulty) {
    cv::log(cv::max(values, 1e-5), values);
    return values.setTo(NAN, faulty);
}

}  // namespace

Dimness find_dim_dots(const cv::Mat1f& on, const cv::Mat1f& off, const cv::Mat1b& faulty,
                      const specs::Geometry& geometry, const specs::Visibility& visibility) {
    const cv::Mat1f swing(cv::abs(on - off));
    const auto limit = static_cast<float>(-std::log1p(-visibility.dim));

    // Shade and dirt lower the swing and glare lowers the ratio, but a weak dot is low in both.
    Shortfall weak(logarithm_of(swing.clone(), faulty), limit / 3);
    const Shortfall by_ratio(logarithm_of(cv::Mat1f(swing / cv::min(on, off)), faulty), limit / 3);
    weak.confirm(by_ratio);

    const auto least = static_cast<float>(limit * (1 - tuning.patches.doubt_share));
    Dimness found{{}, cv::Mat1b::zeros(on.size())};
    for (const bool of_columns : {true, false}) {
        const std::vector<float>& shortfalls = of_columns ? weak.columns : weak.rows;
        std::vector<int> lines;
        cv::Rect box;
        for (int line = 0; line < std::ssize(shortfalls); ++line) {
            if (shortfalls[line] > least) {
                const cv::Rect dots = of_columns ? cv::Rect(line, 0, 1, on.rows) : cv::Rect(0, line, on.cols, 1);
                lines.push_back(line);
                box |= dots;
            }
        }
        // A fault of the drive ends at a line. A shadow across the lines fades.
        const auto is_step = [&](float a, float b) { return std::abs(a - b) > 2 * limit / 3; };
        if (!lines.empty() && std::ranges::adjacent_find(shortfalls, is_step) != shortfalls.end()) {
            std::ranges::for_each(lines,
                                  [&](int line) { (of_columns ? found.dim.col(line) : found.dim.row(line)) = 255; });
            specs::Finding& finding =
                found.candidates.emplace_back(dim_at(box, std::ranges::max(shortfalls), limit, geometry)).finding;
            (of_columns ? finding.columns : finding.rows) = lines;
        }
    }
    cv::Mat1i labels;
    cv::Mat1i stats;
    cv::Mat centres;
    const int count = cv::connectedComponentsWithStats((weak.rest > least) & ~found.dim, labels, stats, centres);
    if (count == 1) {
        return found;
    }
    const Shortfall light_state(logarithm_of(cv::Mat1f(cv::max(on, off)), faulty), limit / 3);
    for (int label = 1; label < count; ++label) {
        const cv::Mat1b patch = labels == label;
        const int dots = stats(label, cv::CC_STAT_AREA);
        const auto shortfall = static_cast<float>(cv::mean(weak.rest, patch)[0]);
        // The fewer the dots, the weaker they must be. A few dots that have lost most of their swing have pinholes,
        // which the glass search sizes.
        const bool is_plain =
            dots > 1 && dots * squared(shortfall / limit) >= tuning.dots.least_dim_dots && shortfall < std::log(2.0F);
        if ((dots >= tuning.dots.least_dim_dots || is_plain) && cv::mean(by_ratio.rest, patch)[0] > 0.8 * shortfall) {
            specs::Finding& finding =
                found.candidates.emplace_back(dim_at(cv::boundingRect(patch), shortfall, limit, geometry)).finding;
            // A drive fault ends sharply at a dot. Contrast that fades gradually is mura.
            cv::Mat1b inner;
            cv::Mat1b outer;
            cv::erode(patch, inner, cv::Mat());
            cv::dilate(patch, outer, cv::Mat());
            if (cv::mean(weak.rest, patch & ~inner)[0] - cv::mean(weak.rest, outer & ~patch)[0] < 2 * shortfall / 3) {
                finding.kind = specs::DefectKind::mura;
            }
            // No fault of the drive makes a dot's light state lighter. A bubble in front of it does.
            if (cv::mean(light_state.rest, patch)[0] > -limit / 3) {
                found.dim |= patch;
            }
        }
    }
    return found;
}

}  // namespace vision
