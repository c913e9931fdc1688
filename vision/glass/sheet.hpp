#pragma once

#include <cstdint>

#include "vision/glass/background.hpp"
#include "vision/numeric.hpp"

namespace vision {

/// Part of a sheet. All is in units of the background's light.
struct Patch {
    cv::Rect area;
    cv::Mat1f expected;  ///< of flawless glass
    cv::Mat1f residual;  ///< what is seen, less that
    cv::Mat1f noise;     ///< the residual's standard deviation on flawless glass
};

/// Variances of the residual: where no dot is on, inside the deepest dots, and for each unit of contrast at an edge.
struct NoiseModel {
    float plain = 0;
    float deep = 0;
    float edge = 0;
    float depth = 1;  ///< of those dots
};

/// One frame laid flat on the glass, beside what flawless glass would show in it.
class Sheet {
public:
    static constexpr float surprise_per_sigma = 2;

    Sheet(cv::Mat1f flat, const FlatGrid& grid, const specs::Geometry& geometry, const Window& window,
          const DotLight& light);

    /// `area` is cut to the grid.
    Patch patch(cv::Rect area) const;

    /// The residual over the noise, everywhere. Whoever explains a part of it sets that part to zero.
    cv::Mat_<std::int8_t>& surprise() { return surprise_; }
    const cv::Mat_<std::int8_t>& surprise() const { return surprise_; }

    /// Takes an area out of the search.
    void exclude(cv::Rect area);

    const DotModel& dots() const { return dots_; }
    const Background& background() const { return background_; }
    float plain_noise() const { return std::sqrt(noise_.plain); }

private:
    struct Buffers;
    void render(cv::Rect area, Buffers& buffers) const;
    cv::Rect inner() const { return grown(bounds_of(flat_), -edge_reach_); }
    void measure_noise();
    void map_surprise();

    cv::Mat1f flat_;
    DotModel dots_;
    Background background_;
    NoiseModel noise_;
    int edge_reach_;
    cv::Mat_<std::int8_t> surprise_;
};

}  // namespace vision
