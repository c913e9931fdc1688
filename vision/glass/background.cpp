#include "vision/glass/background.hpp"

#include <numeric>
#include <opencv2/core.hpp>

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

LCDQC_WIDE_VECTORS void add_row(const float* row, std::vector<float>& sums) {
    std::transform(sums.begin(), sums.end(), row, sums.begin(), std::plus{});
}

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

/// The median of five blocks `stride` apart, across and then down. A median keeps any light that only rises or falls,
/// so the bezel's shadow stays. It does not look into the bezel's rim from further in.
struct MedianFilter {
    int stride = 1;
    int rim_blocks = 0;

    int neighbour(int index, int offset, int count) const {
        return std::clamp(index + offset * stride, std::min(index, rim_blocks),
                          std::max(index, count - 1 - rim_blocks));
    }

    void filter_row(const float* in, int count, float* out) const {
        const int plain_from = rim_blocks + 2 * stride;
        for (int x = 0; x < count;) {
            const int run = x == plain_from ? std::max(count - 2 * plain_from, 1) : 1;
            const auto at = [&](int offset) { return in + neighbour(x, offset, count); };
            medians_of_five({at(-2), at(-1), at(0), at(1), at(2)}, run, out + x);
            x += run;
        }
    }

    void apply(cv::Mat1f& light, cv::Mat1f& scratch) const {
        in_parallel(light.rows, [&](int y) { filter_row(light[y], light.cols, scratch[y]); });
        in_parallel(light.rows, [&](int y) {
            const auto row = [&](int offset) { return scratch[neighbour(y, offset, light.rows)]; };
            medians_of_five({row(-2), row(-1), row(0), row(1), row(2)}, light.cols, light[y]);
        });
    }
};

/// In a corner the median filter lacks clean glass on two sides, so the light there is extrapolated from both sides.
void continue_into_corners(cv::Mat1f& light, int reach) {
    for (const cv::Point inward : {cv::Point(1, 1), {-1, 1}, {1, -1}, {-1, -1}}) {
        const cv::Point corner(inward.x > 0 ? 0 : light.cols - 1, inward.y > 0 ? 0 : light.rows - 1);
        const cv::Point inner = corner + inward * reach;
        for (int y = corner.y; y != inner.y; y += inward.y) {
            for (int x = corner.x; x != inner.x; x += inward.x) {
                light(y, x) = light(inner.y, x) * light(y, inner.x) / light(inner);
            }
        }
    }
}

}  // namespace

LCDQC_WIDE_VECTORS void Blocks::render_smooth(cv::Rect area, cv::Mat1f& image) const {
    image.create(area.size());
    const auto place = [&](int pixel, int blocks) {
        const float at = (static_cast<float>(pixel) + 0.5F) / static_cast<float>(side) - 0.5F;
        const int index = std::clamp(cvFloor(at), 0, blocks - 2);
        return std::pair(index, std::clamp(at - static_cast<float>(index), 0.0F, 1.0F));
    };
    cv::AutoBuffer<std::pair<int, float>, 512> columns(area.width);
    cv::AutoBuffer<float, 1024> rows(2 * static_cast<std::size_t>(area.width));
    for (int x = 0; x < area.width; ++x) {
        columns[x] = place(area.x + x, values.cols);
    }
    float* upper = rows.data();
    float* lower = upper + area.width;
    const auto widen_lower = [&](const float* in) {
        for (int x = 0; x < area.width; ++x) {
            lower[x] = in[columns[x].first] + columns[x].second * (in[columns[x].first + 1] - in[columns[x].first]);
        }
    };
    for (int y = 0, widened = -1; y < area.height; ++y) {
        const auto [row, share] = place(area.y + y, values.rows);
        if (row != widened) {
            if (widened < 0) {
                widen_lower(values[row]);
            }
            std::swap(upper, lower);
            widen_lower(values[row + 1]);
            widened = row;
        }
        float* __restrict out = image[y];
        for (int x = 0; x < area.width; ++x) {
            out[x] = upper[x] + share * (lower[x] - upper[x]);
        }
    }
}

void Blocks::render_stepped(cv::Rect area, cv::Mat1f& image) const {
    image.create(area.size());
    cv::AutoBuffer<int, 512> columns(area.width);
    for (int x = 0; x < area.width; ++x) {
        columns[x] = std::min((area.x + x) / side, values.cols - 1);
    }
    for (int y = 0; y < area.height; ++y) {
        if (y > 0 && (area.y + y) % side != 0) {
            std::copy_n(image[y - 1], area.width, image[y]);
            continue;
        }
        const float* in = values[std::min((area.y + y) / side, values.rows - 1)];
        std::transform(columns.data(), columns.data() + area.width, image[y], [in](int block) { return in[block]; });
    }
}

Blocks light_without_dots(const cv::Mat1f& image, const TileModel& dots, const Grid& grid) {
    const int side = std::max(2, rounded(tuning.model.block_mm / grid.step_mm));
    cv::Mat1f light(image.rows / side, image.cols / side);
    const int width = light.cols * side;
    const int band = 3 * grid.y.pitch_px() / side;
    const auto measure_bands = [&](const cv::Range& range) {
        cv::Mat1f factor;
        std::vector<float> seen(width);
        std::vector<float> expected(width);
        for (int y = range.start * band; y < std::min(range.end * band, light.rows); ++y) {
            if (y % band == 0) {
                dots.render(cv::Rect(0, y * side, width, band * side) & bounds_of(image), 1, factor);
            }
            std::ranges::fill(seen, 0);
            std::ranges::fill(expected, 0);
            for (int row = 0; row < side; ++row) {
                add_row(image[y * side + row], seen);
                add_row(factor[y % band * side + row], expected);
            }
            for (int x = 0; x < light.cols; ++x) {
                const auto sum = [first = x * side, side](const std::vector<float>& sums) {
                    return std::accumulate(sums.begin() + first, sums.begin() + first + side, 0.0F);
                };
                light(y, x) = std::max(sum(seen) / std::max(sum(expected), 1e-3F), 1e-4F);
            }
        }
    };
    cv::parallel_for_({0, (light.rows + band - 1) / band}, measure_bands, 2.0 * cv::getNumThreads());
    return {light, side};
}

Blocks without_marks(Blocks light, double width_mm, const Grid& grid) {
    const double block_mm = light.side * grid.step_mm;
    const int rim_blocks = rounded(tuning.window.rim_mm / block_mm);
    cv::Mat1f scratch(light.values.size());
    light.values = light.values.clone();
    for (const int stride : {1, std::max(2, rounded(width_mm / 2 / block_mm)), 1}) {
        MedianFilter{stride, stride > 1 ? rim_blocks : 0}.apply(light.values, scratch);
    }
    continue_into_corners(
        light.values, std::min({rounded(tuning.model.widest_mark_mm / block_mm), scratch.rows / 2, scratch.cols / 2}));
    return light;
}

Blocks steepness_of(const Blocks& light) {
    const cv::Mat1f& in = light.values;
    cv::Mat1f steepness(in.size(), 1.0F);
    for (int y = 1; y < in.rows - 1; ++y) {
        const std::array rows{in[y - 1], in[y], in[y + 1]};
        float* __restrict out = steepness[y];
        for (int x = 1, end = in.cols - 1; x < end; ++x) {
            out[x] = (std::abs(rows[1][x + 1] - rows[1][x - 1]) + std::abs(rows[2][x] - rows[0][x])) / (4 * rows[1][x]);
        }
    }
    return {steepness, light.side};
}

}  // namespace vision
