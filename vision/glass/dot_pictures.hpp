// What a dot adds to the pixels in and around it, and how much pixels at the same place in their dots disagree. Both
// are learnt from the frame's own dots, so smear, halos and shadows need no model of their own.
#pragma once

#include "vision/glass/background.hpp"
#include "vision/glass/dot_states.hpp"

namespace vision {

/// Plain blurred rectangles, to start from. If any dot is lit, the first nine terms are for the dots' drive; if any is
/// not, the next nine are for the faint picture that a dot has when it is off.
TileModel ideal_dots(const DotStates& states, const Grid& grid);

/// Tiles of the image over the background, less 1: all that border on something else, and enough of the rest.
Tiles sample_tiles(const cv::Mat1f& image, const Blocks& background, const DotStates& states, const Grid& grid);

/// Fits `dots` to the tiles, leaving out those that hold a defect. Gives what the fit leaves of each tile.
Tiles learn_dots(TileModel& dots, const Tiles& tiles);

/// The standard deviation of those residuals, as a model of its own.
TileModel learn_noise(const TileModel& dots, const Tiles& residuals, const Grid& grid);

}  // namespace vision
