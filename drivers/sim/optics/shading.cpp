#include "drivers/sim/optics/shading.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "drivers/sim/optics/blur.hpp"

namespace drivers::sim {
namespace {

constexpr double lead_share = 0.5;     // of a dot's side
constexpr double under_bezel_mm = 3;   // so that no lead ends in a window that is tilted or off centre
constexpr double sharpest_mm = 0.001;  // of a patch's edge

/// How much of a soft ellipse lies at a place, by the distance from its outline to first order.
float in_ellipse(float along, float across, float half_length, float half_width, float softness) {
    const float u = along / half_length;
    const float v = across / half_width;
    const float radius = std::sqrt(u * u + v * v);
    // The small terms give the centre the distance of the nearest side.
    constexpr float small = 1e-6F;
    const float slope = std::sqrt(u * u / (half_length * half_length) + v * v / (half_width * half_width)) +
                        small / std::min(half_length, half_width);
    return share_below((1 - radius) * (radius + small) / (slope * softness));
}

/// The same for a wedge, which is widest at its near end and continues behind that, under the bezel.
float in_wedge(float along, float across, float half_length, float half_width, float softness) {
    const float half = half_width * std::clamp(0.5F - 0.5F * along / half_length, 0.0F, 1.0F);
    return share_below((half - across) / softness) - share_below((-half - across) / softness);
}

LCDQC_WIDE_VECTORS void paint_patch(const Defect& patch, const Corners& x_mm, const Corners& y_mm, Plane& gain) {
    const specs::Finding& place = patch.finding;
    const double tile_mm = std::hypot(x_mm[3] - x_mm[0], y_mm[3] - y_mm[0]);
    const double reach_mm = std::hypot(place.length_mm, place.width_mm) / 2 + 4 * patch.softness_mm + under_bezel_mm;
    if (std::hypot(x_mm[0] - place.x_mm, y_mm[0] - place.y_mm) > reach_mm + tile_mm) {
        return;
    }
    const auto [along, across] = along_and_across(patch, x_mm, y_mm);
    const auto half_length = static_cast<float>(place.length_mm / 2);
    const auto half_width = static_cast<float>(place.width_mm / 2);
    const auto softness = static_cast<float>(std::max(patch.softness_mm, sharpest_mm));
    const auto contrast = static_cast<float>(patch.contrast);
    const bool wedge = patch.wedge;
    for (int y = 0; y < tile_side; ++y) {
        const Ramp u = along_row(along, y);
        const Ramp v = along_row(across, y);
        for (int x = 0; x < tile_side; ++x) {
            const float share = wedge ? in_wedge(u.at(x), v.at(x), half_length, half_width, softness)
                                      : in_ellipse(u.at(x), v.at(x), half_length, half_width, softness);
            gain[y * tile_side + x] *= 1 + contrast * share;
        }
    }
}

}  // namespace

std::pair<Corners, Corners> along_and_across(const Defect& defect, const Corners& x_mm, const Corners& y_mm) {
    const double turn = defect.angle_deg * std::numbers::pi / 180;
    Corners along;
    Corners across;
    for (std::size_t corner = 0; corner < along.size(); ++corner) {
        const double x = x_mm[corner] - defect.finding.x_mm;
        const double y = y_mm[corner] - defect.finding.y_mm;
        along[corner] = static_cast<float>(x * std::cos(turn) + y * std::sin(turn));
        across[corner] = static_cast<float>(y * std::cos(turn) - x * std::sin(turn));
    }
    return {along, across};
}

Shading::Shading(const Glass& glass, double blur_mm, double mm_per_pixel)
    : lead_contrast_(static_cast<float>(glass.lead_contrast)) {
    std::ranges::copy_if(glass.defects, std::back_inserter(patches_),
                         [](const Defect& defect) { return defect.finding.kind == specs::DefectKind::mura; });
    const HotSpots& spots = glass.hot_spots;
    for (int led = 0; led < spots.count; ++led) {
        patches_.push_back(mura(on_side(glass.window(), spots.side, (led + 0.5) / spots.count), 2 * spots.reach_mm,
                                2 * spots.reach_mm, spots.reach_mm / 2.5, spots.contrast));
    }
    if (glass.lead_contrast == 0) {
        return;
    }
    const specs::Geometry& dots = glass.geometry;
    const specs::RectMm active = dots.active_area();
    const double length_mm =
        std::max(dots.view.width - active.right, dots.view.height - active.bottom) + under_bezel_mm;
    specs::Geometry of_columns = dots;
    of_columns.rows = 1;
    of_columns.dot = {lead_share * dots.dot.width, length_mm};
    specs::Geometry of_rows = dots;
    of_rows.columns = 1;
    of_rows.dot = {length_mm, lead_share * dots.dot.height};
    const auto add = [&](const specs::Geometry& line, specs::PointMm origin) {
        const DotLevels all(static_cast<std::size_t>(line.columns) * line.rows, 1);
        leads_.push_back({origin, {line, all}, {line, blur_mm, mm_per_pixel}});
    };
    constexpr double inset = (1 - lead_share) / 2;
    add(of_columns, {inset * dots.dot.width, -length_mm});
    add(of_columns, {inset * dots.dot.width, active.bottom});
    add(of_rows, {-length_mm, inset * dots.dot.height});
    add(of_rows, {active.right, inset * dots.dot.height});
}

void Shading::paint(const Corners& x_mm, const Corners& y_mm, Plane& gain) const {
    for (const Defect& patch : patches_) {
        paint_patch(patch, x_mm, y_mm, gain);
    }
    for (const Leads& leads : leads_) {
        Plane covered;
        leads.painter.paint(leads.levels, x_mm - leads.origin.x, y_mm - leads.origin.y, covered);
        for (int index = 0; index < tile_pixels; ++index) {
            gain[index] *= 1 + lead_contrast_ * covered[index];
        }
    }
}

}  // namespace drivers::sim
