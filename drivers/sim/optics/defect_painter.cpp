#include "drivers/sim/optics/defect_painter.hpp"

#include <algorithm>
#include <cmath>

#include "drivers/sim/optics/blur.hpp"
#include "drivers/sim/optics/outline.hpp"
#include "drivers/sim/optics/shading.hpp"
#include "specs/support/error.hpp"

namespace drivers::sim {
namespace {

using specs::DefectKind;

constexpr float bubble_haze = 0.3F;  // how much of a bubble's middle is scattered light
constexpr double far_side_glint = 0.25;
constexpr float leak_edge_mm = 0.08F;
constexpr double widest_crumbled_mm =
    1.5;  // crumbs grow with the area, and beyond this the edge is as good as straight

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

float distance_to_side(cv::Point2f at, cv::Point2f from, cv::Point2f to) {
    const cv::Point2f side = to - from;
    const cv::Point2f gap =
        at - from - side * std::clamp((at - from).dot(side) / std::max(side.dot(side), 1e-12F), 0.0F, 1.0F);
    return std::sqrt(gap.dot(gap));
}

/// How deep each pixel of the tile at `origin` lies in the outline, up to `reach` either way. False if all lie clear.
bool depths_in(const std::vector<cv::Point2f>& outline, cv::Point2f origin, float reach, Plane& depths) {
    constexpr float half_tile = tile_side / 2.0F;
    const cv::Point2f middle = origin + cv::Point2f(half_tile, half_tile);
    const auto crossing = [](cv::Point2f from, cv::Point2f to, float y) {
        return (from.y <= y) != (to.y <= y) ? from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y) : INFINITY;
    };
    std::vector<std::pair<cv::Point2f, cv::Point2f>> near;
    bool holds_middle = false;
    cv::Point2f from = outline.back();
    for (const cv::Point2f to : outline) {
        if (distance_to_side(middle, from, to) < reach + 1.5F * half_tile) {
            near.emplace_back(from, to);
        }
        holds_middle = holds_middle != (crossing(from, to, middle.y) < middle.x);
        from = to;
    }
    if (near.empty()) {
        depths.fill(reach);
        return holds_middle;
    }
    std::vector<float> crossings;
    for (int y = 0; y < tile_side; ++y) {
        crossings.clear();
        for (const cv::Point2f to : outline) {
            if (const float x = crossing(from, to, origin.y + static_cast<float>(y)); std::isfinite(x)) {
                crossings.push_back(x);
            }
            from = to;
        }
        for (int x = 0; x < tile_side; ++x) {
            const cv::Point2f at = origin + cv::Point2f(cv::Point(x, y));
            float distance = reach;
            for (const auto& [first, second] : near) {
                distance = std::min(distance, distance_to_side(at, first, second));
            }
            const bool inside = std::ranges::count_if(crossings, [&](float edge) { return edge < at.x; }) % 2 == 1;
            depths[y * tile_side + x] = inside ? distance : -distance;
        }
    }
    return true;
}

}  // namespace

DefectPainter::Matter DefectPainter::matter_of(const Defect& defect, bool rim, int columns) {
    const DefectKind kind = defect.finding.kind;
    if (kind == DefectKind::pinhole) {
        return {.electrode = missing};
    }
    if (kind == DefectKind::protrusion) {
        return {.electrode = defect.edge->dot.row * columns + defect.edge->dot.column};
    }
    if (kind == DefectKind::bubble && !rim) {
        return {bubble_haze, bubble_haze};
    }
    const auto opacity = static_cast<float>(defect.opacity);
    return {opacity, kind == DefectKind::white_spot || defect.bright ? opacity : 0};
}

DefectPainter::DefectPainter(const Glass& glass, const Projection& projection, double mm_per_pixel, double reach_px,
                             unsigned seed)
    : tiles_(tiles_over(projection.frame_size())), crumbs_(tiles_.area()) {
    const specs::Geometry& geometry = glass.geometry;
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
            throw specs::Error(tr("A planted protrusion needs the edge that it stands on; make it with protrusion()."));
        }
        Dice dice(seed, Dice::Use::outline, number++);
        const double pixels_per_mm2 =
            projection.pixels_per_square_mm(projection.to_pixel({finding.x_mm, finding.y_mm}));
        const Matter rim = matter_of(defect, true, geometry.columns);
        const Matter middle = matter_of(defect, false, geometry.columns);
        if (finding.kind != DefectKind::line && std::min(finding.length_mm, finding.width_mm) > widest_crumbled_mm) {
            Blot blot{{}, static_cast<float>(rim_width_mm(defect) * std::sqrt(pixels_per_mm2)), rim, middle};
            for (const specs::PointMm corner : outline_of(defect, glass.raggedness, dice)) {
                blot.outline.emplace_back(projection.to_pixel(corner));
            }
            blots_.push_back(std::move(blot));
            continue;
        }
        const auto defocus_px = static_cast<float>(defect.defocus_mm / mm_per_pixel);
        for (const Crumb& crumb : crumble(defect, glass.raggedness, step_mm, dice)) {
            // The lamp is on the left, and a speck's far side lies in its own shadow.
            const double facing = crumb.at.x < finding.x_mm || finding.kind == DefectKind::line ? 1 : far_side_glint;
            const specs::Dot dot = geometry.nearest_dot(crumb.at);
            place({projection.to_pixel(crumb.at), static_cast<float>(crumb.area_mm2 * pixels_per_mm2),
                   dot.row * geometry.columns + dot.column,
                   static_cast<float>(share_on(geometry, dot, crumb.at, step_mm)), crumb.rim ? rim : middle,
                   static_cast<float>(defect.glint * facing), defocus_px},
                  reach_px + 4 * defocus_px);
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
        const auto [along, across] = along_and_across(leak, x_mm, y_mm);
        const auto per_length = static_cast<float>(2 / blotch.length_mm);
        const auto per_width = static_cast<float>(2 / blotch.width_mm);
        const float steepness = static_cast<float>(blotch.size_mm()) / 2 / leak_edge_mm;
        const auto level = static_cast<float>(leak.opacity);
        for (int y = 0; y < tile_side; ++y) {
            const Ramp u = along_row(along, y);
            const Ramp v = along_row(across, y);
            for (int x = 0; x < tile_side; ++x) {
                const cv::Point2f in_circle(u.at(x) * per_length, v.at(x) * per_width);
                const float inside = share_below((1 - std::sqrt(in_circle.dot(in_circle))) * steepness);
                on[y * tile_side + x] += inside * (level - on[y * tile_side + x]);
            }
        }
    }
}

void DefectPainter::paint_crumbs(const DotLevels& levels, cv::Point tile, cv::Point2f shake_px, float blur_px,
                                 Mixture& mixture) const {
    const cv::Point2f origin = cv::Point2f(tile * tile_side) - shake_px;
    for (const PlacedCrumb& crumb : crumbs_[tile.y * tiles_.width + tile.x]) {
        const Matter& matter = crumb.matter;
        const float on = crumb.on_dot * levels[crumb.dot];
        float gained = 0;
        if (matter.electrode == missing) {
            gained = -on;
        } else if (matter.electrode != unchanged) {
            gained = std::max(0.0F, levels[matter.electrode] - levels[crumb.dot]) * crumb.on_dot +
                     levels[matter.electrode] * (1 - crumb.on_dot);
        }
        const float on_change = crumb.area_px * (gained - matter.hidden * on);
        const float off_change = crumb.area_px * (-gained - matter.hidden * (1 - on));
        const float bright_change = crumb.area_px * matter.bright;

        const float spread_px = crumb.defocus_px > 0 ? std::hypot(blur_px, crumb.defocus_px) : blur_px;
        const Spread across(crumb.pixel.x - origin.x, spread_px);
        const Spread down(crumb.pixel.y - origin.y, spread_px);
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

void DefectPainter::paint_glints(cv::Point tile, cv::Point2f shake_px, float blur_px, Plane& light) const {
    const cv::Point2f origin = cv::Point2f(tile * tile_side) - shake_px;
    for (const PlacedCrumb& crumb : crumbs_[tile.y * tiles_.width + tile.x]) {
        const Spread across(crumb.pixel.x - origin.x, std::hypot(blur_px, crumb.defocus_px));
        const Spread down(crumb.pixel.y - origin.y, std::hypot(blur_px, crumb.defocus_px));
        for (int y = down.first; y < down.end; ++y) {
            for (int x = across.first; x < across.end; ++x) {
                light[y * tile_side + x] += down.shares[y] * across.shares[x] * crumb.area_px * crumb.glint;
            }
        }
    }
}

LCDQC_WIDE_VECTORS void DefectPainter::paint_blots(const DotLevels& levels, cv::Point tile, cv::Point2f shake_px,
                                                   float blur_px, Mixture& mixture) const {
    const auto edge_px = static_cast<float>(with_pixel_area(blur_px));
    for (const Blot& blot : blots_) {
        Plane depths;
        if (!depths_in(blot.outline, cv::Point2f(tile * tile_side) - shake_px, blot.rim_px + 5 * edge_px, depths)) {
            continue;
        }
        const int electrode = blot.middle.electrode;
        const float least_on = electrode >= 0 ? levels[electrode] : 0;
        const float most_on = electrode == missing ? 0 : INFINITY;
        for (int index = 0; index < tile_pixels; ++index) {
            const float covered = share_below(depths[index] / edge_px);
            const float in_middle = share_below((depths[index] - blot.rim_px) / edge_px);
            const float in_rim = covered - in_middle;
            const float on = mixture.on[index];
            const float gained = covered * (std::min(std::max(on, least_on), most_on) - on);
            const float kept = 1 - in_rim * blot.rim.hidden - in_middle * blot.middle.hidden;
            mixture.on[index] = kept * (on + gained);
            mixture.off[index] = kept * (mixture.off[index] - gained);
            mixture.bright[index] =
                kept * mixture.bright[index] + in_rim * blot.rim.bright + in_middle * blot.middle.bright;
        }
    }
}

}  // namespace drivers::sim
