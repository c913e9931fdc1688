#pragma once

#include <optional>

#include "vision/glass/frame_fit.hpp"
#include "vision/sizing/blob.hpp"
#include "vision/sizing/size.hpp"

namespace vision {

/// Sizes a bubble: a round, dark rim with a paler centre. `blob` may be the rim or the centre. Returns nothing if it is
/// not a bubble.
std::optional<Size> measure_bubble(const Patch& patch, const Blob& blob, Blur blur);

/// The margin around the blob that measure_bubble() needs in its patch.
int bubble_margin(const Blob& blob, Blur blur);

}  // namespace vision
