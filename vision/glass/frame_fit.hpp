#pragma once

#include <cstdint>

#include "vision/glass/dot_pictures.hpp"
#include "vision/glass/edge_spread.hpp"
#include "vision/lattice/window.hpp"
#include "vision/reference.hpp"

namespace vision {

/// Part of a frame's fit. All is in units of the background's light.
struct Patch {
    cv::Rect area;
    cv::Mat1f expected;  ///< what flawless glass would show
    cv::Mat1f residual;  ///< what is seen, minus that
    cv::Mat1f noise;     ///< the residual's standard deviation on flawless glass
};

/// The residual divided by the noise, in steps of 0.5. The outermost pixels are zero.
using ZScores = cv::Mat_<std::int8_t>;
constexpr float steps_per_z = 2;

/// A rectified frame with its model of flawless glass: the background's light times the dots' model.
struct FrameFit {
    cv::Mat1f image;
    Blocks light;  ///< with the dots taken out, and the marks left in
    Blocks background;
    TileModel dots;
    TileModel noise;
    Blocks extra_noise;  ///< relative noise added for steep light and the margin; over 1 where nothing is judged
    Optics optics;
    cv::Mat1b lit;      ///< which dots are on
    float plain_noise;  ///< the usual standard deviation

    Patch patch(cv::Rect area) const;  ///< `area` is cut to the image
    ZScores z_scores() const;
};

/// Where a module's frames are fitted.
struct GlassArea {
    specs::Geometry geometry;
    Window window;
    Grid grid;
    FixedStructure approved;  ///< empty without an approval sample
};

/// Fits the model to one frame. Given `first`, the fit of another frame of the same glass, it starts from that
/// background.
FrameFit fit_frame(cv::Mat1f image, DotStates states, const GlassArea& glass, const FrameFit* first = nullptr);

/// What stands out from the noise in the margin. On approved modules that is the leads and the seal.
FixedStructure structure_in_margin(const FrameFit& fit, const GlassArea& glass);

}  // namespace vision
