// What the stages saw, drawn for an engineer.
#pragma once

#include "vision/dots/reading.hpp"
#include "vision/glass/light_field.hpp"
#include "vision/pipeline/journal.hpp"

namespace vision {

/// The frame with every dot's centre and the window's edge.
void show_lattice(Journal& journal, const Picture& picture, const Lattice& lattice, const Window& window);

/// Each dot's drive in each frame, with the wrong ones in red.
void show_dots(Journal& journal, const DotReading& reading);

/// The rectified image, what was expected in it, the noise and the z-scores.
void show_fit(Journal& journal, const std::string& frame, const FrameFit& fit, const ZScores& scores);

void show_light(Journal& journal, const LightField& field, const FlawlessLight& flawless);

/// Each candidate with its number: findings in red, and the dismissed in blue.
void show_candidates(Journal& journal, const FrameFit& fit, const Grid& grid);

}  // namespace vision
