#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "vision/glass/flat.hpp"
#include "vision/lattice/window.hpp"

namespace vision {

/// The sharp outline of something that was taken for the background, being very wide or against the bezel.
struct Stain {
    specs::PointMm centre;
    double length_mm = 0;
    double width_mm = 0;
    bool dark = true;
};

/// Uneven light has no edges, so each long one is a stain's. `steepness` is the share by which `light` changes across
/// half a pixel of `grid`, and over 1 where nothing is judged.
std::vector<Stain> find_stains(const cv::Mat1f& light, const cv::Mat1f& steepness, const FlatGrid& grid,
                               const Window& window, specs::RectMm dots);

}  // namespace vision
