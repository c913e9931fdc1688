// What a dot adds to the pixels in and around it, and how much pixels at the same place in their dots disagree. Both
// are learnt from the frame's own dots, so smear, halos and shadows need no model of their own.
#pragma once

#include "vision/glass/background.hpp"
#include "vision/glass/dot_states.hpp"

namespace vision {

/// The starting model, of plain blurred rectangles. If any dot is on, the first nine terms are for the dots' drive. If
/// any is off, the next nine are for the faint image of an off dot.
TileModel ideal_dots(const DotStates& states, const Grid& grid);

/// Tiles to learn from, as image / background - 1: every tile beside a dot in another state or the margin, and a sample
/// of the rest.
Tiles sample_tiles(const cv::Mat1f& image, const Blocks& background, const DotStates& states, const Grid& grid);

/// Fits `dots` to the tiles, giving little weight to those that hold a defect. Returns each tile's residual.
Tiles learn_dots(TileModel& dots, const Tiles& tiles);

/// The standard deviation of those residuals, as a model of its own.
TileModel learn_noise(const TileModel& dots, const Tiles& residuals, const Grid& grid);

}  // namespace vision
