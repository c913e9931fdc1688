#include "vision/glass/grid.hpp"

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

Axis as_groups(Axis axis) {
    if (axis.per_group == 1) {
        axis.per_group = axis.count;
        axis.period = (axis.count + 1) * axis.pitch;
    }
    return axis;
}

/// Carries a position over from groups that are `from[0]` long and `from[1]` apart to those of `to`.
double regrouped(double position, cv::Vec2d from, cv::Vec2d to, int groups) {
    const double group = std::clamp(std::floor(position / from[1]), 0.0, groups - 1.0);
    const double within = position - group * from[1];
    const double in_gap = group < groups - 1 ? std::max(within - from[0], 0.0) : 0;
    return group * to[1] + (within - in_gap) * to[0] / from[0] +
           in_gap * (to[1] - to[0]) / std::max(from[1] - from[0], 1e-9);
}

}  // namespace

GridAxis::GridAxis(const Axis& lattice, int pitch_px, double from_mm, double to_mm)
    : lattice_(as_groups(lattice)),
      pitch_px_(pitch_px),
      step_mm_(lattice.pitch / pitch_px),
      group_px_(lattice_.per_group * pitch_px),
      period_px_(std::max(rounded(lattice_.period / step_mm_), group_px_ + 1)) {
    const int first = std::max(cvCeil(((lattice.dot - lattice.pitch) / 2 - from_mm) / step_mm_), pitch_px);
    starts_.push_back(first - pitch_px);
    for (int group = 0; group < lattice_.groups(); ++group) {
        for (int within = 0; within <= lattice_.per_group; ++within) {
            starts_.push_back(first + group * period_px_ + within * pitch_px);
        }
    }
    starts_.push_back(starts_.back() + pitch_px);
    size_ = std::max(cvCeil(to_pixel(to_mm)), starts_.back());
}

double GridAxis::to_mm(double pixel) const {
    return (lattice_.dot - lattice_.pitch) / 2 + regrouped(pixel + 0.5 - starts_[1], cv::Vec2d(group_px_, period_px_),
                                                           {group_px_ * step_mm_, lattice_.period}, lattice_.groups());
}

double GridAxis::to_pixel(double mm) const {
    return starts_[1] - 0.5 +
           regrouped(mm - (lattice_.dot - lattice_.pitch) / 2, {group_px_ * step_mm_, lattice_.period},
                     cv::Vec2d(group_px_, period_px_), lattice_.groups());
}

int GridAxis::slot_at(int pixel) const {
    return std::clamp(static_cast<int>(std::ranges::upper_bound(starts_, pixel) - starts_.begin()) - 1, 0, slots() - 1);
}

int GridAxis::phase_of(int slot, int pixel) const {
    const int from_start = pixel - starts_[slot];
    const int from_end = starts_[slot + 1] - pixel;
    return from_start < from_end ? std::min(from_start, pitch_px_ / 2) : std::max(pitch_px_ - from_end, pitch_px_ / 2);
}

int GridAxis::pixel_at(int slot, int phase) const {
    const int middle = (starts_[slot] + starts_[slot + 1]) / 2;
    return 2 * phase < pitch_px_ ? std::min(starts_[slot] + phase, middle)
                                 : std::max(starts_[slot + 1] - (pitch_px_ - phase), middle);
}

std::vector<int> GridAxis::knots(int most_apart) const {
    std::vector<int> bends;
    for (int group = 1; group < lattice_.groups(); ++group) {
        const int gap = group * (lattice_.per_group + 1);
        bends.insert(bends.end(), {starts_[gap], starts_[gap + 1]});
    }
    bends.push_back(size_);
    std::vector<int> knots{0};
    for (const int bend : bends) {
        while (knots.back() < bend) {
            knots.push_back(std::min(knots.back() + most_apart, bend));
        }
    }
    return knots;
}

Grid Grid::covering(specs::RectMm area, const specs::Geometry& geometry, double camera_mm_per_pixel) {
    double wanted = camera_mm_per_pixel;
    while (wanted < tuning.model.finest_step_mm) {
        wanted *= 2;
    }
    // Square pixels matter ten times as much as the camera's own scale.
    const specs::SizeMm pitch = geometry.pitch;
    const auto down_for = [&](int across) { return std::max(rounded(across * pitch.height / pitch.width), 3); };
    const auto cost = [&](int across) {
        return 10 * std::abs(std::log(pitch.width / across * down_for(across) / pitch.height)) +
               std::abs(std::log(pitch.width / across / wanted));
    };
    const int nearest = std::max(rounded(pitch.width / wanted), 3);
    int across = nearest;
    for (int other = nearest - nearest / 12; other <= nearest + nearest / 6 + 1; ++other) {
        across = cost(other) < cost(across) ? other : across;
    }
    const GridAxis x(Axis::across(geometry), across, area.left, area.right);
    const GridAxis y(Axis::down(geometry), down_for(across), area.top, area.bottom);
    return {x, y, std::sqrt(x.step_mm() * y.step_mm())};
}

cv::Rect Grid::area_of(cv::Point slot) const {
    const cv::Range across = x.pixels_of(slot.x);
    const cv::Range down = y.pixels_of(slot.y);
    return {across.start, down.start, across.size(), down.size()};
}

}  // namespace vision
