#pragma once

#include <utility>
#include <vector>

#include "drivers/sim/optics/dot_painter.hpp"

namespace drivers::sim {

/// A tile's corners in mm from the defect's centre, along its length and across it.
std::pair<Corners, Corners> along_and_across(const Defect& defect, const Corners& x_mm, const Corners& y_mm);

/// What dims or brightens the light through the glass, in every pattern alike: mura, hot spots and leads.
class Shading {
public:
    Shading(const Glass& glass, double blur_mm, double mm_per_pixel);

    /// Multiplies `gain` in a tile whose corners lie at these glass coordinates.
    void paint(const Corners& x_mm, const Corners& y_mm, Plane& gain) const;

private:
    /// The leads on one side of the dots, which are painted as one line of long dots.
    struct Leads {
        specs::PointMm origin;
        PaddedLevels levels;
        DotPainter painter;
    };

    std::vector<Defect> patches_;
    std::vector<Leads> leads_;
    float lead_contrast_;
};

}  // namespace drivers::sim
