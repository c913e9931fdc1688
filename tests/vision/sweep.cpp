#include "tests/vision/sweep.hpp"

#include <fmt/core.h>

#include <map>

#include "tests/support/rendered.hpp"

namespace tests {
namespace {

using specs::DefectKind;

constexpr double least_mm = 0.1;
constexpr double most_mm = 20;
constexpr int sizes = 6;

struct Place {
    specs::Geometry geometry;
    specs::PointMm at;
    double angle_deg = 0;
};

struct Kind {
    sim::Defect (*make)(const Place& place, double size_mm, double depth);
    std::array<double, 2> depths;
    bool in_dots = false;
};

sim::Defect with_opacity(sim::Defect defect, double opacity) {
    defect.opacity = opacity;
    return defect;
}

template <DefectKind kind>
sim::Defect round_one(const Place& place, double size_mm, double depth) {
    return with_opacity(sim::spot(kind, place.at, size_mm, 0.85 * size_mm, place.angle_deg), depth);
}

template <bool bright>
sim::Defect line(const Place& place, double size_mm, double depth) {
    sim::Defect made = sim::hair(place.at, 0.4 + size_mm, 0.03 + size_mm / 15, place.angle_deg);
    made.bright = bright;
    return with_opacity(made, depth);
}

template <int sign>
sim::Defect mura(const Place& place, double size_mm, double depth) {
    return sim::mura(place.at, size_mm, 0.8 * size_mm, std::min(size_mm / 8, 0.8), sign * depth, place.angle_deg);
}

sim::Defect dim_patch(const Place& place, double size_mm, double depth) {
    const specs::Dot first = place.geometry.nearest_dot({place.at.x - size_mm / 2, place.at.y - size_mm / 2});
    const specs::Dot last = place.geometry.nearest_dot({place.at.x + size_mm / 2, place.at.y + size_mm / 2});
    return sim::dim_dots(sim::lines_from(first.column, last.column - first.column + 1),
                         sim::lines_from(first.row, last.row - first.row + 1), 1 - depth);
}

const std::map<std::string, Kind> kinds{
    {"black spot", {round_one<DefectKind::black_spot>, {0.3, 0.95}}},
    {"white spot", {round_one<DefectKind::white_spot>, {0.5, 0.95}}},
    {"bubble", {round_one<DefectKind::bubble>, {0.4, 0.85}}},
    {"missing electrode", {round_one<DefectKind::pinhole>, {1, 1}, true}},
    {"leak", {round_one<DefectKind::lc_leak>, {0.5, 1}}},
    {"fibre", {line<false>, {0.4, 0.95}}},
    {"scratch", {line<true>, {0.5, 0.95}}},
    {"dark mura", {mura<-1>, {0.15, 0.4}}},
    {"bright mura", {mura<1>, {0.15, 0.3}}},
    {"dim patch", {dim_patch, {0.22, 0.6}, true}},
};

Place place_for(const Kind& kind, const specs::Geometry& geometry, bool at_bezel, sim::Dice& dice) {
    const specs::RectMm area = kind.in_dots ? geometry.active_area() : geometry.viewing_area();
    const specs::PointMm inside{dice.between(area.left + 0.2, area.right - 0.2),
                                dice.between(area.top + 0.2, area.bottom - 0.2)};
    const specs::RectMm rim{area.left + 0.25, area.top + 0.25, area.right - 0.25, area.bottom - 0.25};
    const auto side = static_cast<sim::Side>(dice.below(4));
    const double along = dice.between(0.05, 0.95);
    return {geometry, at_bezel ? sim::on_side(rim, side, along) : inside, dice.between(0, 180)};
}

}  // namespace

std::vector<std::string> swept_kinds() {
    std::vector<std::string> names;
    std::ranges::transform(kinds, std::back_inserter(names), [](const auto& entry) { return entry.first; });
    return names;
}

Sweep sweep(const std::string& kind_name, unsigned seed) {
    const Kind& kind = kinds.at(kind_name);
    sim::Dice dice(seed, sim::Dice::Use::planting, std::distance(kinds.begin(), kinds.find(kind_name)));
    sim::Glass glass =
        std::array{positive_glass(), negative_glass(two_lines), reflective_glass(), negative_glass()}[dice.below(4)];
    const Place place = place_for(kind, glass.geometry, seed % 2 == 1, dice);
    const vision::Setup setup = setup_with_sample(glass);
    const sim::Conditions conditions = sim::placed_anew({.mm_per_pixel = 0.025}, seed);

    Sweep result;
    std::array<bool, 2> has_failed{};  // at each depth, at this size or a smaller one
    const double first_step = dice.between(0, 1);
    for (int step = 0; step < sizes; ++step) {
        const double size_mm = least_mm * std::pow(most_mm / least_mm, (step + first_step) / sizes);
        for (std::size_t level = 0; level < (kind.depths[0] == kind.depths[1] ? 1 : 2); ++level) {
            glass.defects = {kind.make(place, size_mm, kind.depths[level])};
            const specs::Verdict verdict =
                verdict_of(vision::inspect(setup, photograph(glass, conditions, seed)), glass.geometry);
            if (verdict == specs::Verdict::pass && (has_failed[0] || has_failed[level])) {
                result.escapes += fmt::format(
                    "{}, seed {}: {:.2f} mm, {} deep, at {:.2f}, {:.2f} on {} rows of {} glass\n", kind_name, seed,
                    size_mm, kind.depths[level], place.at.x, place.at.y, glass.geometry.rows,
                    glass.polarity == specs::Polarity::positive ? "positive" : "negative");
            }
            has_failed[level] = has_failed[level] || verdict == specs::Verdict::fail;
            result.failed += verdict == specs::Verdict::fail ? 1 : 0;
            ++result.modules;
        }
    }
    return result;
}

}  // namespace tests
