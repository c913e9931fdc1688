#include "drivers/sim/dust.hpp"

#include <algorithm>
#include <cmath>

namespace drivers::sim {
namespace {

specs::PointMm within_view(const specs::Geometry& geometry, specs::PointMm at) {
    const specs::RectMm view = geometry.viewing_area();
    return {std::clamp(at.x, view.left, view.right), std::clamp(at.y, view.top, view.bottom)};
}

}  // namespace

Defect on_surface(Defect defect, Dice& dice) {
    // From soot to white lint, and from a lens that is stopped down to one that is wide open.
    defect.glint = std::exp(dice.between(std::log(0.15), std::log(2)));
    defect.defocus_mm = dice.between(0.005, 0.025);
    return defect;
}

Defect speck_of_dust(const specs::Geometry& geometry, double size_mm, Dice& dice) {
    const specs::RectMm view = geometry.viewing_area();
    const specs::PointMm at{dice.between(view.left, view.right), dice.between(view.top, view.bottom)};
    const double stretch = dice.between(0, 0.3);
    const Defect speck =
        spot(specs::DefectKind::black_spot, at, size_mm * (1 + stretch), size_mm * (1 - stretch), dice.between(0, 180));
    Defect dust = on_surface(with_any_opacity(speck, dice), dice);
    dust.loose = true;
    return dust;
}

void wipe(Glass& glass, const Cloth& cloth, Dice& dice) {
    const auto happens = [&dice](double chance) { return dice.between(0, 1) < chance; };
    std::erase_if(glass.defects, [&](const Defect& defect) { return defect.loose && happens(cloth.removes); });
    for (Defect& defect : glass.defects) {
        if (defect.loose && happens(cloth.drags)) {
            specs::Finding& speck = defect.finding;
            const double way_mm = dice.between(1, 10);
            const double heading = dice.phase();
            const specs::PointMm to = within_view(
                glass.geometry, {speck.x_mm + way_mm * std::cos(heading), speck.y_mm + way_mm * std::sin(heading)});
            speck.x_mm = to.x;
            speck.y_mm = to.y;
        }
    }
    if (happens(cloth.adds)) {
        glass.defects.push_back(speck_of_dust(glass.geometry, dice.between(smallest_speck_mm, largest_speck_mm), dice));
    }
}

}  // namespace drivers::sim
