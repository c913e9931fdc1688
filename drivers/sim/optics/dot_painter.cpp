#include "drivers/sim/optics/dot_painter.hpp"

#include <algorithm>

#include "drivers/sim/optics/blur.hpp"

namespace drivers::sim {
namespace {

constexpr double steps_per_pixel = 32;
constexpr double blur_reach = 4;                   // standard deviations
constexpr double margin_pixels = 3.0 * tile_side;  // more than a tile's diagonal, however distorted

std::vector<double> starts_of(const specs::Geometry& geometry, bool across) {
    std::vector<double> starts(across ? geometry.columns : geometry.rows);
    for (int index = 0; index < std::ssize(starts); ++index) {
        starts[index] = across ? geometry.column_left_mm(index) : geometry.row_top_mm(index);
    }
    return starts;
}

}  // namespace

PaddedLevels::PaddedLevels(const specs::Geometry& geometry, const DotLevels& levels)
    : stride(geometry.columns + 2), values(static_cast<std::size_t>(stride) * (geometry.rows + 2)) {
    for (int row = 0; row < geometry.rows; ++row) {
        for (int column = 0; column < geometry.columns; ++column) {
            values[(row + 1) * stride + column + 1] = levels.at(row * geometry.columns + column);
        }
    }
}

DotPainter::Axis::Axis(const std::vector<double>& starts_mm, double dot_mm, double blur_mm, double step_mm)
    : steps_per_mm(1 / step_mm), margin_steps(margin_pixels * steps_per_pixel) {
    const double reach_mm = blur_reach * blur_mm;
    const double border_mm = reach_mm + margin_steps * step_mm;
    origin_mm = -border_mm;
    covers.resize(static_cast<std::size_t>((starts_mm.back() + dot_mm + 2 * border_mm) * steps_per_mm));
    const int count = static_cast<int>(starts_mm.size());
    int before = -1;
    for (std::size_t place = 0; place < covers.size(); ++place) {
        const double at = origin_mm + (static_cast<double>(place) + 0.5) * step_mm;
        while (before + 1 < count && starts_mm[before + 1] + dot_mm / 2 <= at) {
            ++before;
        }
        Cover& cover = covers[place];
        cover.before = before + 1;
        // Far out of focus, dots beyond the nearest two show as well. They are taken to be like the one of the two
        // that lies an even number away, which is so in plain and chequered patterns.
        for (int dot = std::max(0, before - 2); dot <= std::min(count - 1, before + 3); ++dot) {
            const double inside = at - starts_mm[dot];
            if (inside > -reach_mm && inside < dot_mm + reach_mm) {
                ((dot - before) % 2 == 0 ? cover.first : cover.second) +=
                    share_below(static_cast<float>(inside / blur_mm)) -
                    share_below(static_cast<float>((inside - dot_mm) / blur_mm));
            }
        }
    }
}

Corners DotPainter::Axis::places(const Corners& mm) const {
    Corners result;
    std::ranges::transform(mm, result.begin(),
                           [&](float at) { return static_cast<float>((at - origin_mm) * steps_per_mm); });
    return result;
}

bool DotPainter::Axis::reaches(const Corners& places) const {
    const auto [least, most] = std::ranges::minmax(places);
    const auto size = static_cast<double>(covers.size());
    return most > margin_steps && least < size - margin_steps && least >= 1 && most < size - 1;
}

DotPainter::DotPainter(const specs::Geometry& geometry, double blur_mm, double mm_per_pixel)
    : across_(starts_of(geometry, true), geometry.dot.width, blur_mm, mm_per_pixel / steps_per_pixel),
      down_(starts_of(geometry, false), geometry.dot.height, blur_mm, mm_per_pixel / steps_per_pixel) {}

LCDQC_WIDE_VECTORS void DotPainter::paint(const PaddedLevels& levels, const Corners& x_mm, const Corners& y_mm,
                                          Plane& on) const {
    const Corners x_places = across_.places(x_mm);
    const Corners y_places = down_.places(y_mm);
    if (!across_.reaches(x_places) || !down_.reaches(y_places)) {
        on.fill(0);
        return;
    }
    const std::ptrdiff_t stride = levels.stride;
    for (int y = 0; y < tile_side; ++y) {
        const Ramp x_ramp = along_row(x_places, y);
        const Ramp y_ramp = along_row(y_places, y);
        std::array<int, tile_side> columns;
        std::array<int, tile_side> rows;
        for (int x = 0; x < tile_side; ++x) {
            columns[x] = static_cast<int>(x_ramp.at(x));
            rows[x] = static_cast<int>(y_ramp.at(x));
        }
        float* out = &on[y * tile_side];

        // Most pixel rows lie wholly inside one row of dots.
        const auto row_filling = [](const Cover& cover) {
            constexpr float whole = 0.9995F;
            return cover.first > whole ? cover.before : cover.second > whole ? cover.before + 1 : -1;
        };
        const int row = row_filling(down_.covers[rows.front()]);
        if (row >= 0 && row == row_filling(down_.covers[rows.back()])) {
            const float* dots = &levels.values[row * stride];
            for (int x = 0; x < tile_side; ++x) {
                const Cover& h = across_.covers[columns[x]];
                out[x] = h.first * dots[h.before] + h.second * dots[h.before + 1];
            }
            continue;
        }
        for (int x = 0; x < tile_side; ++x) {
            const Cover& h = across_.covers[columns[x]];
            const Cover& v = down_.covers[rows[x]];
            const float* dots = &levels.values[v.before * stride + h.before];
            out[x] = v.first * (h.first * dots[0] + h.second * dots[1]) +
                     v.second * (h.first * dots[stride] + h.second * dots[stride + 1]);
        }
    }
}

}  // namespace drivers::sim
