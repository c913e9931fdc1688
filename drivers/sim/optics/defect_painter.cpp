#include "drivers/sim/optics/defect_painter.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "drivers/sim/optics/blur.hpp"
#include "drivers/sim/optics/outline.hpp"
#include "specs/error.hpp"

namespace drivers::sim {
namespace {

using specs::DefectKind;

constexpr float bubble_haze = 0.3F;  // how much of a bubble's middle is scattered light
constexpr float leak_edge_mm = 0.08F;

/// The share of a square of side `step` about `at` that lies on the dot.
double share_on(const specs::Geometry& geometry, specs::Dot dot, specs::PointMm at, double step) {
    const specs::PointMm centre = geometry.centre_of(dot);
    const auto inside = [&](double offset, double size) {
        return std::clamp((size / 2 - std::abs(offset)) / step + 0.5, 0.0, 1.0);
    };
    return inside(at.x - centre.x, geometry.dot.width) * inside(at.y - centre.y, geometry.dot.height);
}

/// How a point of light spreads over the pixels of one axis of a tile.
struct Spread {
    Spread(float at, float blur_px) {
        const float reach = 3.5F * blur_px;
        first = std::max(0, static_cast<int>(std::floor(at - reach + 0.5F)));
        end = std::min(tile_side, static_cast<int>(std::floor(at + reach + 0.5F)) + 1);
        float below = share_below((static_cast<float>(first) - 0.5F - at) / blur_px);
        for (int pixel = first; pixel < end; ++pixel) {
            const float next = share_below((static_cast<float>(pixel) + 0.5F - at) / blur_px);
            shares[pixel] = next - below;
            below = next;
        }
    }

    int first;
    int end;
    std::array<float, tile_side> shares;
};

}  // namespace

DefectPainter::DefectPainter(const Glass& glass, const Projection& projection, double mm_per_pixel, double reach_px,
                             unsigned seed)
    : tiles_(tiles_over(projection.frame_size())), crumbs_(tiles_.area()) {
    const specs::Geometry& geometry = glass.geometry;
    const auto index_of = [&](specs::Dot dot) { return dot.row * geometry.columns + dot.column; };
    const double step_mm = std::min(0.5 * mm_per_pixel, 0.02);  // finer than a pixel, and than a gap between dots
    std::uint64_t number = 0;
    for (const Defect& defect : glass.defects) {
        const specs::Finding& finding = defect.finding;
        if (finding.kind == DefectKind::lc_leak) {
            leaks_.push_back(defect);
        }
        if (!specs::is_measured(finding.kind)) {
            continue;
        }
        if (finding.kind == DefectKind::protrusion && !defect.edge) {
            throw specs::Error("A planted protrusion needs the edge that it stands on; make it with protrusion().");
        }
        Dice dice(seed, Dice::Use::outline, number++);
        const double pixels_per_mm2 =
            projection.pixels_per_square_mm(projection.to_pixel({finding.x_mm, finding.y_mm}));
        const auto opacity = static_cast<float>(defect.opacity);
        for (const Crumb& crumb : crumble(defect, glass.raggedness, step_mm, dice)) {
            const specs::Dot dot = geometry.nearest_dot(crumb.at);
            PlacedCrumb placed{projection.to_pixel(crumb.at),
                               static_cast<float>(crumb.area_mm2 * pixels_per_mm2),
                               index_of(dot),
                               static_cast<float>(share_on(geometry, dot, crumb.at, step_mm)),
                               0,
                               0,
                               unchanged};
            if (finding.kind == DefectKind::pinhole) {
                placed.electrode = missing;
            } else if (finding.kind == DefectKind::protrusion) {
                placed.electrode = index_of(defect.edge->dot);
            } else if (finding.kind == DefectKind::bubble && !crumb.rim) {
                placed.hidden = placed.bright = bubble_haze;
            } else {
                placed.hidden = opacity;
                placed.bright = finding.kind == DefectKind::white_spot || defect.bright ? opacity : 0;
            }
            place(placed, reach_px);
        }
    }
}

void DefectPainter::place(const PlacedCrumb& crumb, double reach_px) {
    const auto tile_at = [](double pixel) { return static_cast<int>(std::floor(pixel / tile_side)); };
    for (int y = std::max(0, tile_at(crumb.pixel.y - reach_px));
         y <= std::min(tiles_.height - 1, tile_at(crumb.pixel.y + reach_px)); ++y) {
        for (int x = std::max(0, tile_at(crumb.pixel.x - reach_px));
             x <= std::min(tiles_.width - 1, tile_at(crumb.pixel.x + reach_px)); ++x) {
            crumbs_[y * tiles_.width + x].push_back(crumb);
        }
    }
}

void DefectPainter::paint_leaks(const Corners& x_mm, const Corners& y_mm, Plane& on) const {
    for (const Defect& leak : leaks_) {
        const specs::Finding& blotch = leak.finding;
        const double tile_mm = std::hypot(x_mm[3] - x_mm[0], y_mm[3] - y_mm[0]);
        if (std::hypot(x_mm[0] - blotch.x_mm, y_mm[0] - blotch.y_mm) > blotch.length_mm + tile_mm) {
            continue;
        }
        // In these coordinates the blotch is a unit circle.
        const double turn = leak.angle_deg * std::numbers::pi / 180;
        Corners along;
        Corners across;
        for (std::size_t corner = 0; corner < along.size(); ++corner) {
            const double x = x_mm[corner] - blotch.x_mm;
            const double y = y_mm[corner] - blotch.y_mm;
            along[corner] = static_cast<float>((x * std::cos(turn) + y * std::sin(turn)) * 2 / blotch.length_mm);
            across[corner] = static_cast<float>((y * std::cos(turn) - x * std::sin(turn)) * 2 / blotch.width_mm);
        }
        const float steepness = static_cast<float>(blotch.size_mm()) / 2 / leak_edge_mm;
        const auto level = static_cast<float>(leak.opacity);
        for (int y = 0; y < tile_side; ++y) {
            const Ramp u = along_row(along, y);
            const Ramp v = along_row(across, y);
            for (int x = 0; x < tile_side; ++x) {
                const float inside = share_below((1 - std::sqrt(u.at(x) * u.at(x) + v.at(x) * v.at(x))) * steepness);
                on[y * tile_side + x] += inside * (level - on[y * tile_side + x]);
            }
        }
    }
}

void DefectPainter::paint_crumbs(const DotLevels& levels, cv::Point tile, cv::Point2f shake_px, float blur_px,
                                 Mixture& mixture) const {
    const cv::Point2f origin = cv::Point2f(tile * tile_side) - shake_px;
    for (const PlacedCrumb& crumb : crumbs_[tile.y * tiles_.width + tile.x]) {
        const float on = crumb.on_dot * levels[crumb.dot];
        float gained = 0;
        if (crumb.electrode == missing) {
            gained = -on;
        } else if (crumb.electrode != unchanged) {
            gained = std::max(0.0F, levels[crumb.electrode] - levels[crumb.dot]) * crumb.on_dot +
                     levels[crumb.electrode] * (1 - crumb.on_dot);
        }
        const float on_change = crumb.area_px * (gained - crumb.hidden * on);
        const float off_change = crumb.area_px * (-gained - crumb.hidden * (1 - on));
        const float bright_change = crumb.area_px * crumb.bright;

        const Spread across(crumb.pixel.x - origin.x, blur_px);
        const Spread down(crumb.pixel.y - origin.y, blur_px);
        for (int y = down.first; y < down.end; ++y) {
            for (int x = across.first; x < across.end; ++x) {
                const float share = down.shares[y] * across.shares[x];
                mixture.on[y * tile_side + x] += share * on_change;
                mixture.off[y * tile_side + x] += share * off_change;
                mixture.bright[y * tile_side + x] += share * bright_change;
            }
        }
    }
}

}  // namespace drivers::sim
