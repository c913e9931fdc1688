#pragma once

#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <vector>

#include "drivers/sim/dice.hpp"
#include "drivers/sim/optics/conditions.hpp"
#include "drivers/sim/optics/tile.hpp"

namespace drivers::sim {

/// From light to pixel values: noise, clipping, the tone curve, hot pixels and sharpening.
class Sensor {
public:
    explicit Sensor(Conditions conditions);

    /// Records one tile's blue, green and red light at `origin` in the 8-bit `image`.
    void record(const std::array<Plane, 3>& light, cv::Point origin, Dice& dice, cv::Mat& image) const;

    /// What the camera does to the whole picture afterwards.
    void finish(cv::Mat& image) const;

private:
    Conditions conditions_;
    std::vector<std::uint8_t> tone_;  ///< by the square root of the light
};

}  // namespace drivers::sim
