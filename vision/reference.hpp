// Features that do not repeat within a module, but do from module to module: the window, the backlight and the leads.
// They are learnt from the approval sample. Learnt from the unit under test, they could absorb its defects.
#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "specs/geometry.hpp"

namespace vision {

/// The contrast of the leads and the seal in the margin, in glass coordinates.
struct FixedStructure {
    static constexpr double cell_mm = 0.1;

    specs::PointMm origin;
    cv::Mat1b contrast;  ///< 255 is 1

    static FixedStructure blank(const specs::Geometry& geometry);
    void mark(specs::PointMm at, float strength);  ///< and the cells around it
    float at(specs::PointMm at) const;
    specs::PointMm centre_of(cv::Point cell) const {
        return {origin.x + (cell.x + 0.5) * cell_mm, origin.y + (cell.y + 0.5) * cell_mm};
    }

private:
    cv::Point cell_of(specs::PointMm at) const;
};

/// The opening in the bezel.
struct WindowShape {
    specs::SizeMm size;
    double corner_radius_mm = 0;
    specs::PointMm centre;  ///< it may slide against the dots, as far as the drawing allows
};

/// These features, as measured on one module.
struct GlassRecord {
    WindowShape window;
    cv::Mat1f light;  ///< the logarithm of the background's light over its median, from bezel to bezel
    FixedStructure structure;
};

/// What approved modules have in common.
struct Reference {
    GlassRecord usual;
    cv::Mat1f light_spread;  ///< their median deviation from `usual.light`; zero for one module
    int modules = 0;
};

/// Takes medians, so that with three modules or more, the dirt on any one drops out. `modules` must not be empty.
Reference combine(const std::vector<GlassRecord>& modules);

}  // namespace vision
