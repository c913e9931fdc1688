#pragma once

#include <vector>

#include "drivers/sim/optics/glass.hpp"
#include "drivers/sim/optics/tile.hpp"

namespace drivers::sim {

/// Dot levels with a border of zeros, so that every point lies between four dots.
struct PaddedLevels {
    PaddedLevels(const specs::Geometry& geometry, const DotLevels& levels);

    int stride;
    std::vector<float> values;
};

/// Paints the dots as one blur shows them. A blurred rectangle is the product of two blurred bars, so two tables,
/// one across and one down, hold all that is needed.
class DotPainter {
public:
    DotPainter(const specs::Geometry& geometry, double blur_mm, double mm_per_pixel);

    /// How far on each pixel is, in a tile whose corners lie at these glass coordinates.
    void paint(const PaddedLevels& levels, const Corners& x_mm, const Corners& y_mm, Plane& on) const;

private:
    /// At one place along an axis: the dot before it, and how much of that dot and of the next one shows there.
    struct Cover {
        int before;
        float first;
        float second;
    };

    struct Axis {
        Axis(const std::vector<double>& starts_mm, double dot_mm, double blur_mm, double step_mm);
        Corners places(const Corners& mm) const;
        bool reaches(const Corners& places) const;

        double origin_mm;
        double steps_per_mm;
        double margin_steps;  ///< at each end, where no dot shows
        std::vector<Cover> covers;
    };

    Axis across_;
    Axis down_;
};

}  // namespace drivers::sim
