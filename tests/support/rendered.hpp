// Modules from the simulator's renderer, taken through the analysis.
#pragma once

#include <algorithm>
#include <ostream>
#include <vector>

#include "drivers/sim/optics/renderer.hpp"
#include "vision/analysis.hpp"

namespace specs {

inline std::ostream& operator<<(std::ostream& out, const Finding& f) {
    return out << name_of(f.kind) << ' ' << f.length_mm << " x " << f.width_mm << " at " << f.x_mm << ", " << f.y_mm;
}

}  // namespace specs

namespace tests {

namespace sim = drivers::sim;

/// Smaller than real modules, so that a test takes a fraction of a second.
inline const specs::Geometry graphic{48, 24, {0.48, 0.48}, {0.52, 0.52}, {30.5, 18.5}};
inline const specs::Geometry characters{
    40, 8, {0.55, 0.75}, {0.63, 0.83}, {34.5, 13.5}, {}, specs::Cells{5, 8, {3.77, 7}}};
inline const specs::Geometry two_lines{
    40, 16, {0.55, 0.65}, {0.6, 0.7}, {35, 16}, {}, specs::Cells{5, 8, {3.55, 5.95}}};

inline sim::Glass positive_glass(const specs::Geometry& geometry = graphic) {
    return sim::clean_glass(geometry, specs::Polarity::positive);
}

inline sim::Glass negative_glass(const specs::Geometry& geometry = graphic) {
    return sim::clean_glass(geometry, specs::Polarity::negative, sim::Tint::blue);
}

inline sim::Glass reflective_glass(const specs::Geometry& geometry = characters) {
    sim::Glass glass = sim::clean_glass(geometry, specs::Polarity::positive, sim::Tint::grey);
    glass.reflective = true;
    return glass;
}

inline std::vector<vision::Frame> photograph(const sim::Glass& glass, const sim::Conditions& conditions = {},
                                             unsigned seed = 1) {
    sim::Renderer renderer(glass, conditions, seed);
    std::vector<vision::Frame> frames;
    for (const specs::Pattern& pattern : specs::standard_patterns(glass.geometry)) {
        frames.push_back({pattern, renderer.photograph(pattern)});
    }
    return frames;
}

inline vision::Setup setup_for(const sim::Glass& glass) {
    return {glass.geometry, glass.polarity};
}

inline vision::Inspection inspect(const sim::Glass& glass, const sim::Conditions& conditions = {}, unsigned seed = 1) {
    return vision::inspect(setup_for(glass), photograph(glass, conditions, seed));
}

inline std::optional<double> measured(const std::vector<specs::Measurement>& measurements, specs::Quantity quantity) {
    const auto found = std::ranges::find(measurements, quantity, &specs::Measurement::quantity);
    return found == measurements.end() ? std::nullopt : std::optional(found->value);
}

}  // namespace tests
