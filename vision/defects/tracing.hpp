#pragma once

#include <functional>

#include "vision/defects/blobs.hpp"
#include "vision/sizing/path.hpp"

namespace vision {

/// Follows a line on from both ends of `spine`, through stretches too faint to make a blob and across places where
/// `is_hidden` says that it could not show, such as a dark hair over dark dots.
Path trace_line(Path spine, const ZScores& scores, int sign, double step_mm,
                const std::function<bool(cv::Point2f)>& is_hidden);

}  // namespace vision
