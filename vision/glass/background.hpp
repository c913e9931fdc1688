#pragma once

#include <vector>

#include "vision/glass/dot_model.hpp"
#include "vision/glass/stains.hpp"
#include "vision/lattice/window.hpp"

namespace vision {

/// The light that clean glass would give without dots: slopes, hot edges, glare and the bezel's shadow, but no defect.
class Background {
public:
    Background(const cv::Mat1f& flat, const DotModel& dots, const FlatGrid& grid, const specs::Geometry& geometry,
               const Window& window);

    void render(cv::Rect area, cv::Mat1f& light) const;

    /// By what share the light may be wrong, as it is where it changes fast. It is huge where nothing is to be judged.
    void render_doubt(cv::Rect area, cv::Mat1f& doubt) const;

    void exclude(cv::Rect area);

    std::vector<Stain> stains(const FlatGrid& grid, const specs::Geometry& geometry, const Window& window) const;

private:
    int block_ = 1;  // flat pixels across one of those below
    cv::Mat1f light_;
    cv::Mat1f doubt_;
};

}  // namespace vision
