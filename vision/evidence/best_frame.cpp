#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>

#include "vision/evidence/evidence.hpp"

namespace vision {
namespace {

using specs::DefectKind;

/// The share of the dots around a place that the pattern turns on; the nearest counts most.
double share_on(const specs::Pattern& pattern, specs::Dot middle) {
    double sum = pattern.on(middle.column, middle.row) ? 9 : 0;
    for (int row = middle.row - 1; row <= middle.row + 1; ++row) {
        for (int column = middle.column - 1; column <= middle.column + 1; ++column) {
            sum += pattern.on(std::clamp(column, 0, pattern.columns - 1), std::clamp(row, 0, pattern.rows - 1)) ? 1 : 0;
        }
    }
    return sum / 18;
}

double brightness_at(const cv::Mat& image, cv::Point2d pixel) {
    const int x = std::clamp(cvRound(pixel.x), 0, image.cols - 1);
    const int y = std::clamp(cvRound(pixel.y), 0, image.rows - 1);
    const auto* values = image.ptr<std::uint8_t>(y, x);
    const int middle = image.channels() / 2;
    return (values[0] + values[middle] + values[image.channels() - 1]) / 3.0;
}

/// The contrast between the finding's pixels and those a whole number of dot pitches away on each side.
double contrast_in(const Frame& frame, const Album& album, const specs::Finding& finding) {
    const specs::SizeMm pitch = album.geometry.pitch;
    const double steps = std::ceil(finding.width_mm / pitch.width + 0.01);
    const auto at = [&](double x, double y) { return brightness_at(frame.image, album.map->to_pixel({x, y})); };
    double sum = 0;
    for (const auto& [x, y] :
         finding.path.empty() ? std::vector<specs::PointMm>{{finding.x_mm, finding.y_mm}} : finding.path) {
        const double dx = steps * pitch.width;
        const double dy = steps * pitch.height;
        sum += at(x, y) - (at(x - dx, y) + at(x + dx, y) + at(x, y - dy) + at(x, y + dy)) / 4;
    }
    return std::abs(sum);
}

double wrong_dots_in(const Frame& frame, const Album& album, const specs::Finding& finding) {
    const auto reading = std::ranges::find(album.readings, frame.pattern.name, &FrameReading::name);
    const auto among = [](const std::vector<int>& lines, int line) {
        return lines.empty() || std::ranges::find(lines, line) != lines.end();
    };
    if (reading == album.readings.end()) {
        return 0;
    }
    return static_cast<double>(std::ranges::count_if(reading->wrong_dots, [&](specs::Dot dot) {
        return among(finding.columns, dot.column) && among(finding.rows, dot.row);
    }));
}

double merit(const Frame& frame, const Album& album, const specs::Finding& finding) {
    if (frame.pattern.name == specs::side_frame_name || !frame.pattern.codes.empty()) {
        return -INFINITY;
    }
    const double on = share_on(frame.pattern, album.geometry.nearest_dot({finding.x_mm, finding.y_mm}));
    const double dark = album.polarity == specs::Polarity::positive ? on : 1 - on;
    switch (finding.kind) {
        case DefectKind::black_spot:
            return 1 - dark;
        case DefectKind::white_spot:
            return dark;
        case DefectKind::pinhole:
        case DefectKind::protrusion:
            return on;
        case DefectKind::wrong_image:
            // Only a lopsided pattern shows where the picture went.
            return frame.pattern.name == "block" ? INFINITY : wrong_dots_in(frame, album, finding);
        case DefectKind::open:
        case DefectKind::short_circuit:
        case DefectKind::no_display:
            return wrong_dots_in(frame, album, finding);
        default:
            // It may be dark or bright, so the pixels decide, among the frames of one shade.
            const bool plain = std::ranges::count(frame.pattern.dots, frame.pattern.dots.front()) ==
                               static_cast<std::ptrdiff_t>(frame.pattern.dots.size());
            return plain && album.map ? contrast_in(frame, album, finding) : -1;
    }
}

}  // namespace

const Frame& best_frame(const Album& album, const specs::Finding& finding) {
    std::vector<double> merits(album.frames.size());
    std::ranges::transform(album.frames, merits.begin(), [&](const Frame& f) { return merit(f, album, finding); });
    // Among equals the last wins: `on` and `off` come after the busier patterns.
    return album.frames[merits.rend() - std::max_element(merits.rbegin(), merits.rend()) - 1];
}

}  // namespace vision
