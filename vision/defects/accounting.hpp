// Checks the candidates against what is known of the dots, the camera and the approval sample.
#pragma once

#include <vector>

#include "vision/camera_flaws.hpp"
#include "vision/candidate.hpp"
#include "vision/dots/faults.hpp"
#include "vision/glass/frame_fit.hpp"

namespace vision {

/// Zeroes the z-scores on faulty dots, so that a fault is not reported again as spots.
void blank_faults(ZScores& scores, const DotFaults& faults, const GlassArea& glass);

/// Only what looks like the flaw is dismissed, so a real defect that happens to lie under one still counts.
void dismiss_camera_flaws(std::vector<Candidate>& candidates, const CameraFlaws& flaws, const GlassMap& map);

/// Dismisses what the approval sample has in the same place: leads, the seal and the peaks of LED hot spots.
void dismiss_approved(std::vector<Candidate>& candidates, const FixedStructure& approved);

/// Without an approval sample, a faint and soft mark beside the bezel cannot be told from its shadow or its glow.
void dismiss_bezel_light(std::vector<Candidate>& candidates, const Window& window);

/// Dismisses dim dots that lie behind a bubble or a white spot, since the mark only makes them look weak.
void dismiss_veiled_dots(std::vector<Candidate>& candidates, const specs::Geometry& geometry);

/// The dot stage excuses a dot that does not switch when dirt seems to hide it. This returns an `unexplained` candidate
/// for each such dot on which the search then found no dirt.
std::vector<Candidate> unfounded_excuses(const cv::Mat1b& under_dirt, const std::vector<Candidate>& candidates,
                                         const specs::Geometry& geometry);

}  // namespace vision
