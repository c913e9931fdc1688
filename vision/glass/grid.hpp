// The pixel grid of a rectified image. It is aligned with the dots and has a whole number of pixels to a dot pitch. The
// image is thus cut into tiles, one for each dot, and the same place in any two dots is the same pixel of their tiles.
#pragma once

#include <opencv2/core/types.hpp>
#include <vector>

#include "vision/lattice/axis.hpp"

namespace vision {

/// One direction of the grid. It is cut into slots: one for each line of dots, one for each gap between character
/// cells, and one beyond each end.
class GridAxis {
public:
    GridAxis(const Axis& lattice, int pitch_px, double from_mm, double to_mm);

    int size() const { return size_; }
    int pitch_px() const { return pitch_px_; }
    double step_mm() const { return step_mm_; }
    double dot_px() const { return lattice_.dot / step_mm_; }
    double to_mm(double pixel) const;
    double to_pixel(double mm) const;

    int slots() const { return static_cast<int>(starts_.size()) - 1; }
    int slot_of_line(int line) const { return 1 + line + line / lattice_.per_group; }
    /// From -1 for the first line of dots in a character cell to 1 for its last.
    float place_in_cell(int slot) const {
        return 2.0F * static_cast<float>((slot - 1) % (lattice_.per_group + 1)) /
                   static_cast<float>(lattice_.per_group - 1) -
               1;
    }
    int slot_at(int pixel) const;  ///< the nearest
    cv::Range pixels_of(int slot) const { return {starts_[slot], starts_[slot + 1]}; }

    /// Convert between a pixel and its phase, which is its position in its slot's tile. In a gap that is not one pitch
    /// wide, phases count from the nearer end.
    int phase_of(int slot, int pixel) const;
    int pixel_at(int slot, int phase) const;

    /// Pixels, at most `most_apart` from each other, between which to_mm() is linear.
    std::vector<int> knots(int most_apart) const;

private:
    Axis lattice_;  // a graphic module is one group
    int pitch_px_;
    double step_mm_;
    int group_px_;
    int period_px_;
    int size_ = 0;
    std::vector<int> starts_;
};

struct Grid {
    GridAxis x;
    GridAxis y;
    double step_mm;  ///< the mean of the two directions', which are as nearly equal as the pitches allow

    /// Over `area` and all the dots, with pixels about as large as the camera's.
    static Grid covering(specs::RectMm area, const specs::Geometry& geometry, double camera_mm_per_pixel);

    cv::Size size() const { return {x.size(), y.size()}; }
    cv::Size slots() const { return {x.slots(), y.slots()}; }
    cv::Size tile() const { return {x.pitch_px(), y.pitch_px()}; }
    cv::Point slot_of(specs::Dot dot) const { return {x.slot_of_line(dot.column), y.slot_of_line(dot.row)}; }
    cv::Rect area_of(cv::Point slot) const;
    cv::Rect tiled_area() const { return area_of({0, 0}) | area_of({x.slots() - 1, y.slots() - 1}); }
    specs::PointMm to_glass(cv::Point2d pixel) const { return {x.to_mm(pixel.x), y.to_mm(pixel.y)}; }
    cv::Point2d to_pixel(specs::PointMm at) const { return {x.to_pixel(at.x), y.to_pixel(at.y)}; }
};

}  // namespace vision
