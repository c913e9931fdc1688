#pragma once

#include "drivers/cameras/video_source.hpp"

using ArvCamera = struct _ArvCamera;

namespace drivers {

std::unique_ptr<VideoSource> open_v4l2(const CameraSettings& settings);
std::unique_ptr<VideoSource> open_gstreamer(const CameraSettings& settings);
std::unique_ptr<VideoSource> open_genicam(const CameraSettings& settings);

/// On a camera that the caller has opened; the source keeps a reference of its own.
std::unique_ptr<VideoSource> open_genicam(ArvCamera* camera, const CameraSettings& settings);

}  // namespace drivers
