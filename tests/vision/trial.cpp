#include "tests/vision/trial.hpp"

#include <fmt/core.h>

#include <cmath>
#include <opencv2/core.hpp>

namespace tests {
namespace {

using specs::DefectKind;

constexpr double smallest_mm = 0.08;

double distance(const specs::Finding& a, const specs::Finding& b) {
    return std::hypot(a.x_mm - b.x_mm, a.y_mm - b.y_mm);
}

bool matters(const specs::Finding& finding) {
    return !specs::is_measured(finding.kind) || finding.kind == DefectKind::line || finding.size_mm() >= smallest_mm;
}

std::string words(const specs::Finding& f) {
    return fmt::format("{} {:.3f} x {:.3f} at {:.2f}, {:.2f}", specs::name_of(f.kind), f.length_mm, f.width_mm, f.x_mm,
                       f.y_mm);
}

sim::Defect random_defect(const specs::Geometry& geometry, int number, cv::RNG& dice) {
    const specs::RectMm view = geometry.viewing_area();
    const auto anywhere = [&](double length) {
        const double clear = 0.7 + length / 2;
        return specs::PointMm{dice.uniform(view.left + clear, view.right - clear),
                              dice.uniform(view.top + clear, view.bottom - clear)};
    };
    const specs::Dot dot{dice.uniform(0, geometry.columns), dice.uniform(0, geometry.rows)};
    const double angle = dice.uniform(0.0, 180.0);
    const auto ellipse = [&](DefectKind kind, double least, double most, double stretch) {
        const double size = least * std::pow(most / least, dice.uniform(0.0, 1.0));
        stretch *= dice.uniform(0.0, 1.0);
        const specs::PointMm at = kind == DefectKind::pinhole ? geometry.centre_of(dot) : anywhere(size);
        return sim::spot(kind, at, size * (1 + stretch), size * (1 - stretch), angle);
    };
    const double length = dice.uniform(0.6, 4.0);
    const double width = dice.uniform(0.018, 0.09);
    const double bend = dice.uniform(-90.0, 90.0);
    const double along = dice.uniform(0.12, 0.3);
    switch (number % 7) {
        case 0:
            return ellipse(DefectKind::black_spot, 0.08, 0.5, 0.3);
        case 1:
            return ellipse(DefectKind::white_spot, 0.08, 0.5, 0.3);
        case 2:
            return ellipse(DefectKind::bubble, 0.18, 0.8, 0.1);
        case 3:
            return ellipse(DefectKind::pinhole, 0.08, 0.3, 0.3);
        case 4:
            return sim::protrusion(geometry, {{dot.column, 0}, sim::Side::top}, along, along * dice.uniform(0.4, 0.8));
        default:
            sim::Defect line = sim::hair(anywhere(length), length, width, angle, number % 7 == 5 ? bend : 0);
            line.bright = number % 7 == 6;

            return line;
    }
}

void plant(sim::Glass& glass, int count, cv::RNG& dice) {
    for (int attempt = 0; static_cast<int>(glass.defects.size()) < count && attempt < 100 * count; ++attempt) {
        sim::Dice opacities(dice.next(), sim::Dice::Use::opacity);
        const sim::Defect defect = sim::with_any_opacity(
            random_defect(glass.geometry, static_cast<int>(glass.defects.size()), dice), opacities);
        if (std::ranges::all_of(glass.defects, [&](const sim::Defect& other) {
                return distance(other.finding, defect.finding) >
                       0.7 + (other.finding.length_mm + defect.finding.length_mm) / 2;
            })) {
            glass.defects.push_back(defect);
        }
    }
}

void add_hot_pixels(sim::Glass& glass, sim::Conditions& conditions) {
    cv::RNG dice(7);
    for (int i = 0; i < 30; ++i) {
        const int x = dice.uniform(0, static_cast<int>(glass.geometry.view.width / conditions.mm_per_pixel));
        conditions.hot_pixels.emplace_back(
            x, dice.uniform(0, static_cast<int>(glass.geometry.view.height / conditions.mm_per_pixel)));
    }
}

}  // namespace

const std::vector<Roughness>& roughnesses() {
    using sim::Conditions;
    using sim::Glass;
    static const std::vector<Roughness> all{
        {"none", [](Glass&, Conditions&) {}},
        {"ragged defects", [](Glass& glass, Conditions&) { glass.raggedness = 0.6; }},
        {"vibration", [](Glass&, Conditions& conditions) { conditions.vibration_px = 1; }},
        {"uneven focus", [](Glass&, Conditions& conditions) { conditions.defocus_px = 1.1; }},
        {"sharpening", [](Glass&, Conditions& conditions) { conditions.sharpening = 0.8; }},
        {"gamma 1.8", [](Glass&, Conditions& conditions) { conditions.gamma = 1.8; }},
        {"S-curve", [](Glass&, Conditions& conditions) { conditions.tone_contrast = 0.4; }},
        {"hot edge", [](Glass&, Conditions& conditions) { conditions.hot_edge = 0.35; }},
        {"glare", [](Glass&, Conditions& conditions) { conditions.glare = 0.12; }},
        {"rounded corners", [](Glass& glass, Conditions&) { glass.corner_radius_mm = 1.5; }},
        {"visible off dots", [](Glass& glass, Conditions&) { glass.off_dot_level = 0.2; }},
        {"hot pixels", add_hot_pixels},
        {"smear",
         [](Glass&, Conditions& conditions) {
             conditions.smear_px = {3, 1.5};
         }},
        {"all at once",
         [](Glass& glass, Conditions& conditions) {
             std::for_each(all.begin(), all.end() - 1, [&](const Roughness& each) { each.apply(glass, conditions); });
             conditions.gamma = 0;
             conditions.brightness = 0.85;
         }},
    };
    return all;
}

void Tally::add(const sim::Glass& truth, const vision::Inspection& inspection) {
    const auto count = [&](int& counter, const Text& remark) {
        ++counter;
        remarks += fmt::format("module {}: {}\n", modules, remark);
    };
    const auto size = [&](double seen, double real, double uncertainty) {
        ++sizes;
        sizes_covered += std::abs(seen - real) <= uncertainty ? 1 : 0;
        return std::abs(seen - real);
    };
    ++modules;
    if (!inspection.problems.empty()) {
        count(with_problem, inspection.problems.front().message);
    }
    std::vector<specs::Finding> spare = inspection.findings;
    for (const sim::Defect& defect : truth.defects) {
        const specs::Finding& real = defect.finding;
        const auto nearest =
            std::ranges::min_element(spare, {}, [&](const specs::Finding& f) { return distance(f, real); });
        ++planted;
        if (nearest == spare.end() || distance(*nearest, real) > 0.2 + real.length_mm / 4) {
            count(missed, "missed " + words(real));
            continue;
        }
        const specs::Finding seen = *nearest;
        spare.erase(nearest);
        if (seen.kind != real.kind) {
            count(wrong_kind, words(seen) + " for " + words(real));
        } else if (real.kind == DefectKind::line) {
            width_errors.push_back(size(seen.width_mm, real.width_mm, seen.width_uncertainty_mm));
            if (defect.opacity > 0.82) {
                dense_width_errors.push_back(width_errors.back());
            }
            length_errors.push_back(size(seen.length_mm, real.length_mm, seen.length_uncertainty_mm) / real.length_mm);
        } else {
            position_errors.push_back(distance(seen, real));
            spot_errors.push_back(
                size(seen.size_mm(), real.size_mm(), (seen.length_uncertainty_mm + seen.width_uncertainty_mm) / 2));
        }
    }
    for (const specs::Finding& finding : spare) {
        if (matters(finding)) {
            count(imagined, "imagined " + words(finding));
        }
    }
}

double percentile_95(std::vector<double> values) {
    std::ranges::sort(values);
    return values.at(static_cast<std::size_t>(std::lround(0.95 * static_cast<double>(values.size() - 1))));
}

void run_trial(Tally& tally, sim::Glass glass, const Roughness& roughness, int defects, unsigned seed) {
    cv::RNG dice(0x9e3779b97f4a7c15ULL * (seed + 1));
    sim::Conditions conditions = sim::placed_anew({}, seed);
    constexpr std::array scales{0.016, 0.02, 0.026, 0.023};
    conditions.mm_per_pixel = scales[seed % scales.size()];
    conditions.blur_px = dice.uniform(0.6, 1.1);
    roughness.apply(glass, conditions);
    plant(glass, defects, dice);
    tally.add(glass, inspect(glass, conditions, seed));
}

}  // namespace tests
