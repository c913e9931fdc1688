// Holds the candidates against what is known of the dots and of the camera.
#pragma once

#include <vector>

#include "vision/camera_flaws.hpp"
#include "vision/candidate.hpp"
#include "vision/dots/faults.hpp"
#include "vision/glass/frame_fit.hpp"

namespace vision {

/// A fault is reported as its cause, and not again as the spots that it makes, so the glass on it is not searched.
void blank_faults(ZScores& scores, const DotFaults& faults, const GlassArea& glass);

/// Only what looks like the flaw is dismissed, so a real defect that happens to lie under one still counts.
void dismiss_camera_flaws(std::vector<Candidate>& candidates, const CameraFlaws& flaws, const GlassMap& map);

/// Leads, the seal and the crests of hot spots.
void dismiss_approved(std::vector<Candidate>& candidates, const FixedStructure& approved);

/// Without an approval sample, a faint and soft mark beside the bezel cannot be told from its shadow or its glow.
void dismiss_bezel_light(std::vector<Candidate>& candidates, const Window& window);

/// The dots behind a bubble or a white spot seem to switch less. That is the mark's doing, and no fault of the drive.
void dismiss_veiled_dots(std::vector<Candidate>& candidates, const specs::Geometry& geometry);

/// A dot that does not switch was excused because dirt seemed to hide it. Where no dirt was found, that is unexplained.
std::vector<Candidate> unfounded_excuses(const cv::Mat1b& under_dirt, const std::vector<Candidate>& candidates,
                                         const specs::Geometry& geometry);

}  // namespace vision
