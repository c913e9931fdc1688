#include "vision/glass/medians.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/lattice/axis.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

// By value, unlike std::min and std::max, which lets the compiler use vector instructions.
float lesser(float a, float b) {
    return a < b ? a : b;
}

float greater(float a, float b) {
    return a > b ? a : b;
}

LCDQC_WIDE_VECTORS void medians_of_five(const std::array<const float*, 5>& in, int count, float* __restrict out) {
    const auto [a, b, c, d, e] = in;
    for (int i = 0; i < count; ++i) {
        const float low = greater(lesser(a[i], b[i]), lesser(c[i], d[i]));
        const float high = lesser(greater(a[i], b[i]), greater(c[i], d[i]));
        out[i] = greater(lesser(low, high), lesser(greater(low, high), e[i]));
    }
}

int stride_at(const MarkFilter& filter, int index, int count) {
    const int inside = std::min(index, count - 1 - index) - filter.edge_blocks;
    return std::clamp(inside / 3, std::min(filter.least_stride, filter.stride), filter.stride);
}

void filter_row(const MarkFilter& filter, const float* in, int count, float* out) {
    const int plain_from = filter.edge_blocks + 3 * filter.stride;
    for (int x = 0; x < count;) {
        const int apart = stride_at(filter, x, count);
        const int run = x == plain_from ? std::max(count - 2 * plain_from, 1) : 1;
        const auto at = [&](int offset) { return in + std::clamp(x + offset * apart, 0, count - 1); };
        medians_of_five({at(-2), at(-1), at(0), at(1), at(2)}, run, out + x);
        x += run;
    }
}

/// For each block from `first` on, the median of the same place in the five nearest other groups along the row.
cv::Mat1f common_to_groups(const cv::Mat1f& values, double first, double period, int groups) {
    constexpr int peers = 5;
    cv::Mat1f common(values.size(), 1.0F);
    in_parallel(groups > peers ? values.rows : 0, [&](int y) {
        std::array<std::vector<float>, peers> shifted;
        for (int group = 0; group < groups; ++group) {
            const int from = std::clamp(rounded(first + group * period), 0, values.cols);
            const int count = std::clamp(rounded(first + (group + 1) * period), from, values.cols) - from;
            const int lowest = std::clamp(group - peers / 2, 0, groups - peers - 1);
            for (int peer = 0; peer < peers; ++peer) {
                const double start = from + (lowest + peer + (lowest + peer >= group ? 1 : 0) - group) * period;
                const int whole = std::clamp(cvFloor(start), 0, values.cols - count - 1);
                const auto share = static_cast<float>(start - cvFloor(start));
                const float* in = values[y] + whole;
                shifted[peer].resize(count);
                for (int i = 0; i < count; ++i) {
                    shifted[peer][i] = in[i] + share * (in[i + 1] - in[i]);
                }
            }
            medians_of_five(
                {shifted[0].data(), shifted[1].data(), shifted[2].data(), shifted[3].data(), shifted[4].data()}, count,
                common[y] + from);
        }
    });
    return common;
}

}  // namespace

void MarkFilter::apply(cv::Mat1f& light, cv::Mat1f& scratch) const {
    in_parallel(light.rows, [&](int y) { filter_row(*this, light[y], light.cols, scratch[y]); });
    in_parallel(light.rows, [&](int y) {
        const int apart = stride_at(*this, y, light.rows);
        const auto row = [&](int offset) { return scratch[std::clamp(y + offset * apart, 0, light.rows - 1)]; };
        medians_of_five({row(-2), row(-1), row(0), row(1), row(2)}, light.cols, light[y]);
    });
}

cv::Mat1f cell_shadows(const cv::Mat1f& blocks, const FlatGrid& grid, int block, const specs::Geometry& geometry) {
    constexpr double reach_mm = 0.7;
    const double mm = block * grid.step_mm;
    const Axis axis = Axis::across(geometry);
    const cv::Point2d corner = grid.to_flat({(axis.group_extent() - axis.period) / 2, -reach_mm}) / block;
    cv::Mat1f mean;
    cv::blur(blocks, mean, {rounded(axis.period / mm), 2 * rounded(reach_mm / mm) + 1});
    cv::Mat1f shadows = common_to_groups(blocks / mean, corner.x, axis.period / mm, axis.groups());
    const int last_row = rounded(corner.y + (geometry.active_area().bottom + 2 * reach_mm) / mm);
    shadows.rowRange(0, std::clamp(rounded(corner.y), 0, shadows.rows)) = 1;
    shadows.rowRange(std::clamp(last_row, 0, shadows.rows), shadows.rows) = 1;
    return shadows;
}

}  // namespace vision
