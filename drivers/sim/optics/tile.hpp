// The picture is drawn in small tiles, which stay in the processor's cache and within which all that varies slowly
// (the projection, the light, the focus) is as good as linear.
#pragma once

#include <array>
#include <opencv2/core/types.hpp>

#include "specs/support/wide_vectors.hpp"

namespace drivers::sim {

constexpr int tile_side = 32;
constexpr int tile_pixels = tile_side * tile_side;

inline cv::Size tiles_over(cv::Size frame) {
    return {(frame.width + tile_side - 1) / tile_side, (frame.height + tile_side - 1) / tile_side};
}

using Plane = std::array<float, tile_pixels>;  ///< row after row

/// A value at a tile's first pixel and at the first pixels of the tiles to its right, below, and both.
using Corners = std::array<float, 4>;

inline Corners operator-(Corners corners, double offset) {
    for (float& corner : corners) {
        corner -= static_cast<float>(offset);
    }
    return corners;
}

/// The value at a row's first pixel, and its step from one pixel to the next.
struct Ramp {
    float first;
    float step;

    float at(int x) const { return first + step * static_cast<float>(x); }
};

inline Ramp along_row(const Corners& corners, int y) {
    const float down = static_cast<float>(y) / tile_side;
    const float left = corners[0] + (corners[2] - corners[0]) * down;
    const float right = corners[1] + (corners[3] - corners[1]) * down;
    return {left, (right - left) / tile_side};
}

/// What each pixel of a tile sees, as shares of three colours. Dirt leaves them adding up to less than 1.
struct Mixture {
    Plane off;
    Plane on;
    Plane bright;  ///< light that a scratch or a white spot scatters past the polarisers
};

}  // namespace drivers::sim
