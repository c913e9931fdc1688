#include "vision/dots/samples.hpp"

#include "vision/lattice/map_fit.hpp"
#include "vision/numeric.hpp"

namespace vision {

DotSamples sample_dots(const Shot& shot, const Lattice& lattice) {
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
            for (int y = 0; y < DotSamples::side; ++y) {
                for (int x = 0; x < DotSamples::side; ++x) {
                    points[y * DotSamples::side + x] =
                        shot.picture.light_at(local.to_pixel((x - middle) * step_x, (y - middle) * step_y));
                }
            }
            DotSamples::Points sorted = points;
            samples.median(row, column) = quantile_in_place(sorted, 0.5);
        }
    });
    return samples;
}

}  // namespace vision
