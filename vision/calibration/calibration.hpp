// What a station knows of its own camera. Defects are sized against the module's own dot pitch, so they need no
// calibration. It serves to notice a wrong part, and to keep the camera's tone curve and flaws from being blamed on a
// module.
#pragma once

#include <opencv2/core/types.hpp>
#include <optional>

#include "specs/measurement.hpp"
#include "vision/calibration/tone.hpp"
#include "vision/camera_flaws.hpp"
#include "vision/glass_map.hpp"

namespace vision {

/// Maps pixels to the plane of the glass. Positions are measured from the frame's centre, in half diagonals.
struct Lens {
    cv::Size frame_size;
    double mm_per_pixel = 0;       ///< at the frame's centre
    double scale_uncertainty = 0;  ///< as a share; half of the 95 % interval
    double k1 = 0;                 ///< a point seen at radius r belongs at r (1 + k1 r^2 + k2 r^4)
    double k2 = 0;
    cv::Point2d keystone;    ///< perspective: the point is then divided by 1 + dot(keystone, point)
    double reach = 0;        ///< the greatest radius that was measured
    double residual_px = 0;  ///< what the model leaves unexplained, as a root mean square

    /// In mm from the point under the frame's centre.
    cv::Point2d to_plane(cv::Point2d pixel) const;

    /// How far the lens moves a point at `reach`, as a share of its radius; negative is barrel distortion.
    double distortion() const;
};

struct Calibration {
    std::optional<Lens> lens;
    CameraFlaws flaws;
    bool hot_pixels_mapped = false;  ///< they were looked for, so an empty list means none
    bool dust_mapped = false;
    std::optional<Tone> tone;
};

/// How far the dot pitch in the picture is from the part's, along the worse axis. Nothing when the calibration has no
/// scale or is for frames of another size.
std::optional<specs::Measurement> pitch_error(const Calibration& calibration, const GlassMap& map,
                                              const specs::Geometry& geometry, cv::Size frame_size);

}  // namespace vision
