#pragma once

#include <optional>

#include "vision/glass/frame_fit.hpp"
#include "vision/sizing/blob.hpp"
#include "vision/sizing/size.hpp"

namespace vision {

/// A bubble is round, with a dark rim and a paler centre; `blob` may be either. Nothing, if this is no bubble.
std::optional<Size> measure_bubble(const Patch& patch, const Blob& blob, Blur blur);

/// How far round a blob its patch must reach for that.
int bubble_margin(const Blob& blob, Blur blur);

}  // namespace vision
