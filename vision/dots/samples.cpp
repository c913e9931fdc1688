#include "vision/dots/samples.hpp"

#include "vision/lattice/map_fit.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

/// The median, found by counting, which unlike sorting has no branches to mispredict.
LCDQC_WIDE_VECTORS float median_of(const DotSamples::Points& points) {
    constexpr int count = DotSamples::side * DotSamples::side;
    constexpr std::size_t lanes = 32;
    std::array<float, lanes> values{};
    std::ranges::copy(points, values.begin());
    std::array<int, lanes> below{};
    for (const float other : points) {
#pragma GCC unroll 1
        for (std::size_t i = 0; i < lanes; ++i) {
            below[i] += other < values[i] ? 1 : 0;
        }
    }
    float middle = 0;
    for (int i = 0; i < count; ++i) {
        middle = std::max(middle, values[i] * static_cast<float>(below[i] <= count / 2));
    }
    return middle;
}

}  // namespace

DotSamples sample_dots(const PatternPicture& shot, const Lattice& lattice) {
    constexpr double widest_reach = 0.36;  // of the dot, from its centre
    constexpr double clear_of_edge_px = 2;
    const specs::Geometry& geometry = lattice.geometry;
    const auto step_in = [&](double dot_mm) {
        const double reach = dot_mm / 2 - clear_of_edge_px * lattice.mm_per_pixel();
        return std::clamp(reach, 0.1 * dot_mm, widest_reach * dot_mm) * 2 / (DotSamples::side - 1);
    };
    const double step_x = step_in(geometry.dot.width);
    const double step_y = step_in(geometry.dot.height);

    DotSamples samples{shot.pattern, std::vector<DotSamples::Points>(shot.pattern.dots.size()),
                       cv::Mat1f(geometry.rows, geometry.columns)};
    in_parallel(geometry.rows, [&](int row) {
        constexpr int dots_per_local_map = 8;
        constexpr int middle = DotSamples::side / 2;
        LocalMap local(lattice.map, {});
        for (int column = 0; column < geometry.columns; ++column) {
            const specs::PointMm centre = geometry.centre_of({column, row});
            if (column % dots_per_local_map == 0) {
                local = LocalMap(lattice.map, centre);
            }
            local.origin = lattice.map.to_pixel(centre);
            DotSamples::Points& points = samples.points[static_cast<std::size_t>(row) * geometry.columns + column];
            std::array<cv::Point, std::tuple_size_v<DotSamples::Points>> pixels;
            for (int y = 0; y < DotSamples::side; ++y) {
                for (int x = 0; x < DotSamples::side; ++x) {
                    pixels[y * DotSamples::side + x] = local.to_pixel((x - middle) * step_x, (y - middle) * step_y);
                }
            }
            shot.picture.read_light(pixels, points.data());
            samples.median(row, column) = median_of(points);
        }
    });
    return samples;
}

}  // namespace vision
