#pragma once

#include "drivers/cameras/video_source.hpp"
#include "specs/language/text.hpp"

using ArvCamera = struct _ArvCamera;

namespace drivers {

constexpr Duration longest_useful_exposure = std::chrono::milliseconds(500);
constexpr Duration start_time = std::chrono::seconds(5);  ///< until the first frame; a second or two is usual
constexpr Duration unknown_frame_period = std::chrono::milliseconds(200);  ///< slow, to be on the safe side

std::unique_ptr<VideoSource> open_v4l2(const CameraSettings& settings);
std::unique_ptr<VideoSource> open_gstreamer(const CameraSettings& settings);
std::unique_ptr<VideoSource> open_genicam(const CameraSettings& settings);

/// What will spoil the pictures of a libcamerasrc pipeline with that version of libcamera, each with its remedy.
std::vector<Text> libcamera_warnings(const std::string& version, const CameraSettings& settings);

/// On a camera that the caller has opened; the source keeps a reference of its own.
std::unique_ptr<VideoSource> open_genicam(ArvCamera* camera, const CameraSettings& settings);

}  // namespace drivers
