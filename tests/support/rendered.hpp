// Modules from the simulator's renderer, taken through the analysis.
#pragma once

#include <algorithm>
#include <ostream>
#include <vector>

#include "drivers/sim/optics/renderer.hpp"
#include "specs/format/shipped.hpp"
#include "specs/judging/judge.hpp"
#include "vision/analysis.hpp"

namespace specs {

inline std::ostream& operator<<(std::ostream& out, const Finding& f) {
    return out << name_of(f.kind) << ' ' << f.length_mm << " x " << f.width_mm << " at " << f.x_mm << ", " << f.y_mm
               << ' ' << f.note.english();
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
                                             unsigned seed = 1, bool with_signature = false) {
    sim::Renderer renderer(glass, conditions, seed);
    std::vector<vision::Frame> frames;
    for (const specs::Pattern& pattern :
         (with_signature ? specs::test_patterns : specs::standard_patterns)(glass.geometry)) {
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

/// With an approval sample of `modules` like `approved`, each put down anew.
inline vision::Setup setup_with_sample(const sim::Glass& approved, unsigned modules = 1) {
    vision::Setup setup = setup_for(approved);
    setup.record_glass = true;
    std::vector<vision::GlassRecord> records;
    for (unsigned seed = 900; seed < 900 + modules; ++seed) {
        records.push_back(vision::inspect(setup, photograph(approved, sim::placed_anew({}, seed), seed)).glass.value());
    }
    setup.record_glass = false;
    setup.reference = std::make_shared<vision::Reference>(vision::combine(records));
    return setup;
}

/// What a datasheet's tables make of the findings. A problem with the pictures holds a module that would pass.
inline specs::Verdict verdict_of(const vision::Inspection& inspection, const specs::Geometry& geometry) {
    specs::Part part = specs::shipped_part("FB12864GL-FGBW-02");
    part.geometry = geometry;
    const specs::Verdict verdict = specs::worst_effect(specs::judge_findings(part, inspection.findings).reasons);
    return verdict == specs::Verdict::pass && !inspection.problems.empty() ? specs::Verdict::review : verdict;
}

inline std::optional<double> measured(const std::vector<specs::Measurement>& measurements, specs::Quantity quantity) {
    const auto found = std::ranges::find(measurements, quantity, &specs::Measurement::quantity);
    return found == measurements.end() ? std::nullopt : std::optional(found->value);
}

}  // namespace tests
