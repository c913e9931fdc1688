#include "specs/geometry.hpp"

#include <algorithm>
#include <cmath>

namespace specs {
namespace {

/// One direction of the lattice. A graphic module is a single cell.
struct Axis {
    int count;
    int per_cell;
    double dot;
    double pitch;
    double cell_pitch;

    double start(int index) const {
        const int cell = index / per_cell;
        return cell * cell_pitch + (index % per_cell) * pitch;
    }

    int nearest(double at) const {
        const int last_cell = (count - 1) / per_cell;
        const double cell_centre = ((per_cell - 1) * pitch + dot) / 2;
        const double cell =
            last_cell == 0 ? 0 : std::clamp(std::round((at - cell_centre) / cell_pitch), 0.0, 1.0 * last_cell);
        const double within = std::clamp(std::round((at - cell * cell_pitch - dot / 2) / pitch), 0.0, per_cell - 1.0);
        return static_cast<int>(cell * per_cell + within);
    }
};

Axis across(const Geometry& g) {
    return {g.columns, std::max(1, g.cells ? g.cells->columns : g.columns), g.dot.width, g.pitch.width,
            g.cells ? g.cells->pitch.width : 0};
}

Axis down(const Geometry& g) {
    return {g.rows, std::max(1, g.cells ? g.cells->rows : g.rows), g.dot.height, g.pitch.height,
            g.cells ? g.cells->pitch.height : 0};
}

}  // namespace

double Geometry::column_left_mm(int column) const {
    return across(*this).start(column);
}

double Geometry::row_top_mm(int row) const {
    return down(*this).start(row);
}

PointMm Geometry::centre_of(Dot which) const {
    return {column_left_mm(which.column) + dot.width / 2, row_top_mm(which.row) + dot.height / 2};
}

Dot Geometry::nearest_dot(PointMm at) const {
    return {across(*this).nearest(at.x), down(*this).nearest(at.y)};
}

RectMm Geometry::active_area() const {
    return {0, 0, column_left_mm(columns - 1) + dot.width, row_top_mm(rows - 1) + dot.height};
}

RectMm Geometry::viewing_area() const {
    const RectMm active = active_area();
    const double left = (active.right - view.width) / 2 - active_offset.x;
    const double top = (active.bottom - view.height) / 2 - active_offset.y;
    return {left, top, left + view.width, top + view.height};
}

}  // namespace specs
