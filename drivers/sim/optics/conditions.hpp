#pragma once

#include <opencv2/core/types.hpp>
#include <vector>

#include "specs/geometry.hpp"

namespace drivers::sim {

/// A soft round shadow that stays at one place in the picture.
struct LensDust {
    cv::Point2d centre;  ///< in pixels
    double radius_px = 30;
    double depth = 0.1;  ///< the share of light lost at its centre
};

/// The camera, the light, and how the module lies under them. The defaults are those of a decent fixture.
struct Conditions {
    double mm_per_pixel = 0.02;  ///< at the picture's centre
    cv::Size frame_size;         ///< empty fits the viewing area with `margin_mm` of bezel all round
    double margin_mm = 2;

    specs::PointMm shift_mm{0.21, -0.13};  ///< of the window's centre from the picture's
    double turn_deg = 0.4;                 ///< clockwise; 180 more is upside down
    cv::Point2d keystone{0.006, -0.004};   ///< change of scale from the centre to the right and bottom edges
    double distortion = 0.008;  ///< a pixel at r half-diagonals sees what lies at r (1 + distortion r r): barrel
    double blur_px = 0.9;       ///< the lens's standard deviation; the pixel's own area comes on top

    double brightness = 1;    ///< exposure, as a multiple of a good one
    double unevenness = 0.2;  ///< share of the light that is lost towards the window's corners
    double grain = 0.008;     ///< standard deviation of the diffuser's fixed texture, as a share of the light
    double noise = 0.008;     ///< standard deviation of the shot noise at the sensor's white, in linear light

    // The rougher conditions of real fixtures, each absent by default. Glass has ragged defects, rounded corners and
    // plainly visible off dots.
    double vibration_px = 0;   ///< standard deviation of each frame's own shift
    double defocus_px = 0;     ///< blur that is added from nothing at the left edge to this at the right
    double sharpening = 0;     ///< amount of the camera's unsharp mask; 0.5 to 1 is usual
    double gamma = 0;          ///< a plain power law, such as 1.8, in place of sRGB
    double tone_contrast = 0;  ///< 0 to 1: an S-curve on top, as consumer cameras add
    double hot_edge = 0;       ///< extra light at the window's left edge, where the LEDs are, as a share
    double glare = 0;          ///< light added at the middle of a patch some 10 mm across; 1 is the sensor's white
    std::vector<cv::Point> hot_pixels;
    std::vector<LensDust> lens_dust;
    cv::Point2d smear_px;      ///< a tail that the lens draws from every point, fading to nothing this far away
    double smear_share = 0.3;  ///< of the light, which goes into that tail
};

/// The same, with the module put down again by hand: another shift and turn.
Conditions placed_anew(Conditions conditions, unsigned seed);

}  // namespace drivers::sim
