#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>

#include "drivers/clock.hpp"

namespace drivers {

enum class CameraType { v4l2, genicam, gstreamer };

/// What is left empty stays as the camera has it, but is taken off automatic.
struct CameraSettings {
    CameraType type = CameraType::v4l2;
    std::string device;  ///< a V4L2 device's path, a GenICam id (empty for the first), or a GStreamer pipeline
    int width = 0;       ///< a V4L2 camera needs it; a GenICam one gives its whole sensor without
    int height = 0;
    std::string format;  ///< a FOURCC, or a GenICam pixel format
    std::optional<double> frame_rate;
    std::optional<double> gain;
    std::optional<double> white_balance_k;
    std::optional<double> focus;

    /// The most that passes between a frame's read-out and its time stamp. Without it, one frame period.
    std::optional<Duration> latency;

    int turn_deg = 0;  ///< clockwise, to bring the module upright: 0, 90, 180 or 270
    bool mirror = false;

    std::optional<int> bits;  ///< how many of Y16's 16 bits a V4L2 camera uses
    std::string tuning_file;  ///< for libcamera on a Raspberry Pi

    /// For MJPG. It throws specs::Error unless the whole picture decodes.
    std::function<cv::Mat(std::string_view)> decode_jpeg;
};

}  // namespace drivers
