#pragma once

#include <vector>

#include "drivers/sim/optics/glass.hpp"
#include "drivers/sim/optics/projection.hpp"
#include "drivers/sim/optics/tile.hpp"

namespace drivers::sim {

/// Paints the defects over the flawless glass. A defect is cut into small pieces, called crumbs. Each crumb's effect is
/// worked out on the sharp scene and only then blurred, as in a lens, so a hair in the gap between two dots differs
/// from one on a dot.
class DefectPainter {
public:
    /// `reach_px` is how far blur and vibration can carry a crumb's light.
    DefectPainter(const Glass& glass, const Projection& projection, double mm_per_pixel, double reach_px,
                  unsigned seed);

    /// Paints the blotches where the liquid crystal does not switch. Comes before paint_crumbs().
    void paint_leaks(const Corners& x_mm, const Corners& y_mm, Plane& on) const;

    /// `tile` counts in tiles, and `shake_px` is how far vibration has moved the picture.
    void paint_crumbs(const DotLevels& levels, cv::Point tile, cv::Point2f shake_px, float blur_px,
                      Mixture& mixture) const;

    /// Paints the defects that are too large to crumble, by their outlines. Comes after paint_crumbs().
    void paint_blots(const DotLevels& levels, cv::Point tile, cv::Point2f shake_px, float blur_px,
                     Mixture& mixture) const;

    /// Adds what the side light makes of the defects on the surface.
    void paint_glints(cv::Point tile, cv::Point2f shake_px, float blur_px, Plane& light) const;

private:
    static constexpr int unchanged = -1;
    static constexpr int missing = -2;

    struct Matter {
        float hidden = 0;           ///< the share of the light from behind that it stops
        float bright = 0;           ///< the share of scattered light that it sends instead
        int electrode = unchanged;  ///< the dot whose drive it takes, or one of the two above
    };

    struct PlacedCrumb {
        cv::Point2f pixel;
        float area_px;
        int dot;       ///< the nearest one
        float on_dot;  ///< the share of the crumb that lies on it
        Matter matter;
        float glint;
        float defocus_px;
    };

    struct Blot {
        std::vector<cv::Point2f> outline;  ///< in pixels
        float rim_px;
        Matter rim;
        Matter middle;
    };

    static Matter matter_of(const Defect& defect, bool rim, int columns);

    void place(const PlacedCrumb& crumb, double reach_px);

    cv::Size tiles_;
    std::vector<std::vector<PlacedCrumb>> crumbs_;  ///< those that reach each tile
    std::vector<Blot> blots_;
    std::vector<Defect> leaks_;
};

}  // namespace drivers::sim
