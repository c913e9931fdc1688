#include "vision/glass/flat.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/lattice/map_fit.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr int cell = 64;  // across this many pixels no lens bends the map by more than a twentieth of one
constexpr int cells_per_tile = 2;
constexpr int tile = cell * cells_per_tile;
constexpr double finest_step_mm = 0.0125;  // finer pixels add time and no accuracy

constexpr int lanes = 8;

/// out[i] is `source` at i, moved by (position + slope * i) strides. It reads and writes up to `lanes` values too many,
/// which spares each run a slow tail.
[[gnu::always_inline]] inline void resample(const float* source, std::ptrdiff_t stride, float position, float slope,
                                            int count, float* __restrict out) {
    const float steps_per_stride = 1 / std::max(std::abs(slope), 1e-4F);
    for (int done = 0; done < count;) {
        const float here = position + slope * static_cast<float>(done);
        const int whole = cvRound(here);
        const float first = here - static_cast<float>(whole);
        const float room = (slope > 0 ? 0.5F - first : 0.5F + first) * steps_per_stride;
        const int run = std::min(count - done, static_cast<int>(room) + 1);
        for (int start = 0; start < run; start += lanes) {
            const float* centre = source + whole * stride + done + start;
#pragma GCC unroll 1
            for (int i = 0; i < lanes; ++i) {
                const float t = first + slope * static_cast<float>(start + i);
                out[done + start + i] = centre[i] + 0.5F * (squared(0.5F - t) * (centre[i - stride] - centre[i]) +
                                                            squared(0.5F + t) * (centre[i + stride] - centre[i]));
            }
        }
        done += run;
    }
}

/// `count` pixels of a row that runs through `light` from `from`, reaching `to` after a cell.
LCDQC_WIDE_VECTORS void resample_row(const cv::Mat1f& light, cv::Point2f from, cv::Point2f to, int count, float* out) {
    constexpr int most_source = 3 * cell;
    std::array<float, most_source + 2 * lanes> between;
    std::array<float, cell + lanes> row;
    const float advance = (to.x - from.x) / cell;
    const float rise = (to.y - from.y) / (to.x - from.x);
    const int first = cvFloor(from.x) - 1;
    const int length = cvCeil(from.x + advance * static_cast<float>(count)) + 2 - first;
    if (!(advance > 0.3F && length <= most_source && std::abs(rise) < 1)) {  // the map has run wild out here
        std::fill_n(out, count, 0.0F);
        return;
    }
    resample(light[0] + first, static_cast<std::ptrdiff_t>(light.step1()),
             from.y + rise * (static_cast<float>(first) - from.x), rise, length, between.data());
    resample(between.data(), 1, from.x - static_cast<float>(first), advance - 1, count, row.data());
    std::copy_n(row.begin(), count, out);
}

}  // namespace

FlatGrid FlatGrid::covering(specs::RectMm area, double camera_mm_per_pixel) {
    double step = camera_mm_per_pixel;
    while (step < finest_step_mm) {
        step *= 2;
    }
    return {{area.left, area.top},
            step,
            {cvCeil((area.right - area.left) / step), cvCeil((area.bottom - area.top) / step)}};
}

cv::Mat1f flatten(const Picture& picture, const GlassMap& map, const FlatGrid& grid) {
    if (grid.step_mm > 1.5 * map.mm_per_pixel(map.centre)) {
        return flatten(picture.halved(), enlarged(map, 0.5), grid);
    }
    cv::Mat1f flat(grid.size);
    in_parallel((flat.rows + tile - 1) / tile, [&](int band) {
        cv::Mat1f light;
        for (int left = 0; left < flat.cols; left += tile) {
            const cv::Rect area = cv::Rect(left, band * tile, tile, tile) & bounds_of(flat);
            cv::Mat2f nodes(cells_per_tile + 1, cells_per_tile + 1);
            for (int y = 0; y <= cells_per_tile; ++y) {
                for (int x = 0; x <= cells_per_tile; ++x) {
                    nodes(y, x) = cv::Point2f(map.to_pixel(grid.to_glass(area.tl() + cv::Point(x, y) * cell)));
                }
            }
            const cv::Rect source = grown(cv::boundingRect(nodes.reshape(2, 1)), 5);
            if (std::max(source.width, source.height) > 4 * tile) {
                flat(area) = 0;
                continue;
            }
            picture.read_light(source, light);

            for (int y = 0; y < area.height; ++y) {
                const auto node = [&](int x) {
                    const float share = static_cast<float>(y % cell) / cell;
                    return cv::Point2f(nodes(y / cell, x) * (1 - share) + nodes(y / cell + 1, x) * share) -
                           cv::Point2f(source.tl());
                };
                for (int x = 0; x < area.width; x += cell) {
                    resample_row(light, node(x / cell), node(x / cell + 1), std::min(cell, area.width - x),
                                 flat[area.y + y] + area.x + x);
                }
            }
        }
    });
    return flat;
}

}  // namespace vision
