#pragma once

namespace vision {

/// The point-spread function: a Gaussian, minus a wider one for a camera's sharpening. Lengths are in rectified pixels.
struct Blur {
    static constexpr double halo_width = 1.8;  ///< in sigmas

    double sigma = 1.3;
    double halo = 0;  ///< the wider Gaussian's weight: positive for sharpening, negative for veiling glare

    /// Bilinear sampling widens it once more.
    Blur after_sampling() const;

    /// The value of a blurred unit edge, at `distance` inside it.
    double step(double distance) const;
    /// The value of a blurred band, at `distance` from its middle.
    double band(double distance, double width) const {
        return step(width / 2 - distance) - step(-width / 2 - distance);
    }
    /// The value of a blurred disc, at `distance` from its centre.
    double disc(double distance, double radius) const;
};

}  // namespace vision
