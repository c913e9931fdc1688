#pragma once

#include <opencv2/core/mat.hpp>

#include "specs/geometry.hpp"
#include "vision/numeric.hpp"
#include "vision/picture/picture.hpp"

namespace vision {

/// A reduced picture in which dots stand out, whatever the light and the polarity.
struct Signal {
    cv::Mat1f values;
    int reduction = 1;           ///< pixels of the frame across one of `values`
    bool is_difference = false;  ///< the difference of two frames: zero where nothing switches, else of either sign

    float at(cv::Point2d frame_pixel) const {
        const cv::Point2d half(0.5, 0.5);
        return sample(values, (frame_pixel + half) * (1.0 / reduction) - half);
    }
    /// at() for evenly spaced points.
    void read_line(cv::Point2d first, cv::Point2d step, std::span<float> line) const;
    float dot_strength(float value) const { return is_difference ? std::abs(value) : value; }
};

/// Positive where a dot is on in `first` only. Nothing that stays put shows: bezel, dirt, glare.
Signal difference_signal(const Picture& first, const Picture& second, specs::Polarity polarity, int reduction);

/// Higher where a dot is on.
Signal single_signal(const Picture& picture, specs::Polarity polarity, int reduction);

/// The least power of two that brings the picture down to `width` pixels.
int reduction_to(const Picture& picture, int width);

Picture reduced(Picture picture, int reduction);
Signal reduced(const Signal& signal, int reduction);  ///< to that many of the frame's pixels

}  // namespace vision
