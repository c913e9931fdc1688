#include "vision/glass/rectify.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/lattice/map_fit.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr int span = 64;  // across this many pixels no lens bends the map by more than a twentieth of one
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

/// `count` pixels of a row that runs through `light` from `from`, reaching `to` after the last.
LCDQC_WIDE_VECTORS void resample_row(const cv::Mat1f& light, cv::Point2f from, cv::Point2f to, int count, float* out) {
    constexpr int most_source = 3 * span;
    std::array<float, most_source + 2 * lanes> between;
    std::array<float, span + lanes> row;
    const float advance = (to.x - from.x) / static_cast<float>(count);
    const float rise = (to.y - from.y) / (to.x - from.x);
    const int first = cvFloor(from.x) - 1;
    const int length = cvCeil(from.x + advance * static_cast<float>(count)) + 2 - first;
    if (!(advance > 0.3F && length <= most_source && std::abs(rise) < 1)) {  // the map is not valid this far out
        std::fill_n(out, count, 0.0F);
        return;
    }
    resample(light[0] + first, static_cast<std::ptrdiff_t>(light.step1()),
             from.y + rise * (static_cast<float>(first) - from.x), rise, length, between.data());
    resample(between.data(), 1, from.x - static_cast<float>(first), advance - 1, count, row.data());
    std::copy_n(row.begin(), count, out);
}

/// The part of the image between a few neighbouring knots of each direction.
void rectify_part(const Picture& picture, const GlassMap& map, const Grid& grid, std::span<const int> xs,
                  std::span<const int> ys, cv::Mat1f& light, cv::Mat1f& image) {
    cv::Mat2f nodes(static_cast<int>(ys.size()), static_cast<int>(xs.size()));
    for (int y = 0; y < nodes.rows; ++y) {
        for (int x = 0; x < nodes.cols; ++x) {
            nodes(y, x) = cv::Point2f(map.to_pixel(grid.to_glass(cv::Point(xs[x], ys[y]))));
        }
    }
    const cv::Rect source = grown(cv::boundingRect(nodes.reshape(2, 1)), 5);
    if (std::max(source.width, source.height) > 8 * span) {
        image(cv::Range(ys.front(), ys.back()), cv::Range(xs.front(), xs.back())) = 0;
        return;
    }
    picture.read_light(source, light);
    for (int band = 0; band + 1 < nodes.rows; ++band) {
        for (int y = ys[band]; y < ys[band + 1]; ++y) {
            const float share = static_cast<float>(y - ys[band]) / static_cast<float>(ys[band + 1] - ys[band]);
            const auto node = [&](int x) {
                return cv::Point2f(nodes(band, x) * (1 - share) + nodes(band + 1, x) * share) -
                       cv::Point2f(source.tl());
            };
            for (int x = 0; x + 1 < nodes.cols; ++x) {
                resample_row(light, node(x), node(x + 1), xs[x + 1] - xs[x], image[y] + xs[x]);
            }
        }
    }
}

}  // namespace

cv::Mat1f rectify(const Picture& picture, const GlassMap& map, const Grid& grid) {
    if (grid.step_mm > 1.5 * map.mm_per_pixel(map.centre)) {
        return rectify(picture.halved(), enlarged(map, 0.5), grid);
    }
    const std::vector<int> xs = grid.x.knots(span);
    const std::vector<int> ys = grid.y.knots(span);
    const auto two_spans = [](std::span<const int> knots, std::size_t part) {
        return knots.subspan(2 * part, std::min<std::size_t>(3, knots.size() - 2 * part));
    };
    cv::Mat1f image(grid.size());
    in_parallel(static_cast<int>(ys.size()) / 2, [&](int down) {
        cv::Mat1f light;
        for (std::size_t across = 0; across < xs.size() / 2; ++across) {
            rectify_part(picture, map, grid, two_spans(xs, across), two_spans(ys, down), light, image);
        }
    });
    return image;
}

}  // namespace vision
