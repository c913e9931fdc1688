#include "vision/calibration/calibration.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/core.hpp>

#include "vision/calibration/lens_fit.hpp"

namespace vision {
namespace {

using Affine = cv::Matx23d;

double half_diagonal(cv::Size size) {
    return std::hypot(size.width, size.height) / 2;
}

cv::Point2d from_centre(cv::Point2d pixel, cv::Size size) {
    return (pixel - cv::Point2d(size.width - 1, size.height - 1) / 2) / half_diagonal(size);
}

/// The least-squares map from `from` to `to`.
Affine affine_between(const std::vector<cv::Point2d>& from, const std::vector<cv::Point2d>& to) {
    cv::Matx33d normal;
    Affine moments;
    for (std::size_t i = 0; i < from.size(); ++i) {
        const cv::Vec3d source(from[i].x, from[i].y, 1);
        normal += source * source.t();
        moments += cv::Vec2d(to[i].x, to[i].y) * source.t();
    }
    return moments * normal.inv(cv::DECOMP_SVD);
}

/// The landmarks as a lens would place them, and as they are.
struct Comparison {
    std::vector<cv::Point2d> seen;
    std::vector<cv::Point2d> known;

    Comparison(const Lens& lens, const std::vector<Landmark>& landmarks) {
        for (const Landmark& landmark : landmarks) {
            seen.push_back(lens.to_plane(landmark.pixel));
            known.push_back(landmark.mm);
        }
    }

    /// In mm: what is left once the object's own place, turn and scale are taken out.
    cv::Mat1d misses() const {
        const Affine placement = affine_between(seen, known);
        cv::Mat1d all(static_cast<int>(seen.size()), 2);
        for (int i = 0; i < all.rows; ++i) {
            const cv::Vec2d placed = placement * cv::Vec3d(seen[i].x, seen[i].y, 1);
            all(i, 0) = placed[0] - known[i].x;
            all(i, 1) = placed[1] - known[i].y;
        }
        return all.reshape(1, 2 * all.rows);
    }
};

/// One Gauss-Newton step on distortion and keystone.
void improve(Lens& lens, const std::vector<Landmark>& landmarks) {
    constexpr double nudge = 1e-5;
    // A single row of characters cannot determine all four parameters; this regularisation keeps those near zero.
    constexpr double restraint_mm = 0.3;
    const std::array parameters{&lens.k1, &lens.k2, &lens.keystone.x, &lens.keystone.y};
    const cv::Mat1d misses = Comparison(lens, landmarks).misses();
    cv::Mat1d slopes(misses.rows, 4);
    cv::Mat1d present(4, 1);
    for (int i = 0; i < 4; ++i) {
        present(i) = *parameters[i];
        *parameters[i] += nudge;
        slopes.col(i) = (Comparison(lens, landmarks).misses() - misses) / nudge;
        *parameters[i] = present(i);
    }
    const double weight = restraint_mm * restraint_mm;
    cv::Mat1d step;
    cv::solve(slopes.t() * slopes + weight * cv::Mat1d::eye(4, 4), slopes.t() * misses + weight * present, step,
              cv::DECOMP_SVD);
    for (int i = 0; i < 4; ++i) {
        *parameters[i] -= step(i);
    }
}

}  // namespace

cv::Point2d Lens::to_plane(cv::Point2d pixel) const {
    const cv::Point2d seen = from_centre(pixel, frame_size);
    const double r2 = seen.dot(seen);
    const cv::Point2d straight = seen * (1 + k1 * r2 + k2 * r2 * r2);
    return straight * (half_diagonal(frame_size) * mm_per_pixel / (1 + keystone.dot(straight)));
}

double Lens::distortion() const {
    const double r2 = reach * reach;
    return 1 / (1 + k1 * r2 + k2 * r2 * r2) - 1;
}

std::vector<Landmark> landmarks_of(const GlassMap& map, const specs::Geometry& geometry) {
    constexpr int across = 24;
    constexpr int down = 12;
    const specs::RectMm area = geometry.active_area();
    std::vector<Landmark> landmarks;
    for (int row = 0; row < down; ++row) {
        for (int column = 0; column < across; ++column) {
            const specs::PointMm at{std::lerp(area.left, area.right, (column + 0.5) / across),
                                    std::lerp(area.top, area.bottom, (row + 0.5) / down)};
            landmarks.push_back({map.to_pixel(at), {at.x, at.y}});
        }
    }
    return landmarks;
}

LensFit fit_lens(const std::vector<Landmark>& landmarks, cv::Size frame_size) {
    constexpr int steps = 6;
    Lens lens{frame_size, 1};
    for (int step = 0; step < steps; ++step) {
        improve(lens, landmarks);
    }
    const Comparison comparison(lens, landmarks);
    cv::Vec2d scales;
    cv::SVD::compute(affine_between(comparison.seen, comparison.known).get_minor<2, 2>(0, 0), scales);
    lens.mm_per_pixel = std::sqrt(scales[0] * scales[1]);
    lens.residual_px = cv::norm(comparison.misses()) / std::sqrt(landmarks.size()) / lens.mm_per_pixel;
    for (const Landmark& landmark : landmarks) {
        lens.reach = std::max(lens.reach, cv::norm(from_centre(landmark.pixel, frame_size)));
    }
    return {lens, scales[0] / scales[1] - 1};
}

std::optional<specs::Measurement> pitch_error(const Calibration& calibration, const GlassMap& map,
                                              const specs::Geometry& geometry, cv::Size frame_size) {
    if (!calibration.lens || calibration.lens->frame_size != frame_size) {
        return std::nullopt;
    }
    const Comparison comparison(*calibration.lens, landmarks_of(map, geometry));
    const Affine scale = affine_between(comparison.known, comparison.seen);
    const double along_rows = std::hypot(scale(0, 0), scale(1, 0));
    const double along_columns = std::hypot(scale(0, 1), scale(1, 1));
    return specs::Measurement{specs::Quantity::pitch_error,
                              std::max(std::abs(along_rows - 1), std::abs(along_columns - 1)),
                              calibration.lens->scale_uncertainty};
}

}  // namespace vision
