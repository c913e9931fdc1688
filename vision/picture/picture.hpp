#pragma once

#include <memory>
#include <opencv2/core/mat.hpp>
#include <span>
#include <vector>

#include "vision/frame.hpp"

namespace vision {

/// A frame read as linear light, with 1 as the sensor's white.
class Picture {
public:
    Picture(cv::Mat image, Transfer transfer);

    cv::Size size() const { return image_.size(); }
    bool in_colour() const { return image_.channels() == 3; }
    bool contains(cv::Point2d pixel) const;

    /// One number for a pixel's light. Points outside the picture read as its border.
    float light_at(cv::Point pixel) const;
    void read_light(std::span<const cv::Point> pixels, float* light) const;
    cv::Vec3f colour_at(cv::Point pixel) const;  ///< blue, green, red
    void read_light(cv::Rect area, cv::Mat1f& light) const;
    cv::Mat1f light() const;

    /// Half as wide and high. It averages the stored values, which is good for finding things but not for sizing them.
    Picture halved() const;

private:
    cv::Mat image_;
    std::shared_ptr<const std::vector<float>> to_linear_;
};

}  // namespace vision
