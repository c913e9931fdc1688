// Merges the pieces in which the search may find a single defect.
#pragma once

#include <vector>

#include "vision/candidate.hpp"
#include "vision/lattice/window.hpp"

namespace vision {

/// Joins lines that continue each other, and dismisses what is only a piece of a line or of a larger mark.
void group_pieces(std::vector<Candidate>& candidates);

/// A line from bezel to bezel may be a crack in the glass, however thin it looks.
void suspect_cracks(std::vector<Candidate>& candidates, const Window& window);

}  // namespace vision
