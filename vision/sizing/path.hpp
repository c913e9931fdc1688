// Lines as lists of points, in rectified pixels.
#pragma once

#include <opencv2/core/types.hpp>
#include <vector>

namespace vision {

using Path = std::vector<cv::Point2f>;

/// The same path with its points one pixel apart.
Path evenly_spaced(const Path& path);

/// Averaged over `reach` points on either side, without pulling in the ends.
Path smoothed(const Path& path, int reach);

/// The unit vector along the path, over `reach` points on either side.
cv::Point2f heading_at(const Path& path, int index, int reach);

/// With `by` more points at each end, straight on.
Path lengthened(Path path, int by);

inline cv::Point2f normal_to(cv::Point2f heading) {
    return {-heading.y, heading.x};
}

}  // namespace vision
