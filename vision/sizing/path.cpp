#include "vision/sizing/path.hpp"

#include <algorithm>

namespace vision {

Path evenly_spaced(const Path& path) {
    Path even{path.front()};
    double owed = 1;
    for (std::size_t i = 1; i < path.size(); ++i) {
        const cv::Point2f step = path[i] - path[i - 1];
        const double length = cv::norm(step);
        while (owed <= length) {
            even.push_back(path[i - 1] + step * (owed / length));
            owed += 1;
        }
        owed -= length;
    }
    return even;
}

Path smoothed(const Path& path, int reach) {
    const int count = static_cast<int>(path.size());
    Path smooth(count);
    for (int i = 0; i < count; ++i) {
        // A straight line through the points in reach; at an end they all lie on one side.
        const int first = std::max(i - reach, 0);
        const int last = std::min(i + reach, count - 1);
        const double middle = (first + last) / 2.0;
        cv::Point2d mean;
        cv::Point2d slope;
        double spread = 1e-9;
        for (int j = first; j <= last; ++j) {
            mean += cv::Point2d(path[j]) / (last - first + 1);
            slope += cv::Point2d(path[j]) * (j - middle);
            spread += (j - middle) * (j - middle);
        }
        smooth[i] = mean + slope * ((i - middle) / spread);
    }
    return smooth;
}

cv::Point2f heading_at(const Path& path, int index, int reach) {
    const cv::Point2f chord =
        path[std::min(index + reach, static_cast<int>(path.size()) - 1)] - path[std::max(index - reach, 0)];
    return cv::norm(chord) > 0 ? chord / cv::norm(chord) : cv::Point2f(1, 0);
}

Path lengthened(Path path, int by) {
    constexpr int heading_reach = 10;
    for (int end = 0; end < 2; ++end) {
        const cv::Point2f heading = heading_at(path, static_cast<int>(path.size()) - 1, heading_reach);
        for (int i = 0; i < by; ++i) {
            path.push_back(path.back() + heading);
        }
        std::ranges::reverse(path);
    }
    return path;
}

}  // namespace vision
