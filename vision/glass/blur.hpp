#pragma once

namespace vision {

/// How the optics spread a point: a Gaussian, less a wider one for a camera's sharpening. Lengths are in rectified
/// pixels.
struct Blur {
    static constexpr double halo_width = 1.8;  ///< in sigmas

    double sigma = 1.3;
    double halo = 0;  ///< above zero for sharpening, below for a lens that veils

    /// Bilinear sampling widens it once more.
    Blur after_sampling() const;

    /// The picture of an edge, `distance` inside it.
    double step(double distance) const;
    /// The picture of a band, `distance` from its middle.
    double band(double distance, double width) const {
        return step(width / 2 - distance) - step(-width / 2 - distance);
    }
    /// The picture of a disc, `distance` from its centre.
    double disc(double distance, double radius) const;
};

}  // namespace vision
