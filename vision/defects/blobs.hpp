#pragma once

#include <vector>

#include "vision/glass/frame_fit.hpp"
#include "vision/sizing/blob.hpp"
#include "vision/sizing/path.hpp"

namespace vision {

/// The pixels from which a blob may grow.
std::vector<cv::Point> find_seeds(const ZScores& scores);

/// Grows a blob from each seed, and sorts them by falling mass. `scores` is used as scratch space, and restored.
std::vector<Blob> grow_blobs(ZScores& scores, const std::vector<cv::Point>& seeds);

/// The z-score that this frame's noise does not reach, extrapolated from the counts of its weak blobs.
float noise_ceiling(const std::vector<Blob>& blobs);

/// Whether a blob is too strong, too large or too long for noise.
bool stands_out(const Blob& blob, float ceiling, double step_mm);

/// The path along a long, thin blob from end to end, a point to each pixel; empty when the blob is compact.
Path spine_of(const Blob& blob, const ZScores& scores);

}  // namespace vision
