#pragma once

#include <memory>

#include "drivers/camera.hpp"
#include "drivers/cameras/camera_settings.hpp"

namespace drivers {

/// How long a source waits for a frame, beyond its exposure, before it gives up.
constexpr std::chrono::seconds stall_time(2);

/// An open camera of one kind. Any failure throws specs::Error, after which it is only destroyed.
class VideoSource {
public:
    struct Exposure {
        Time start;  ///< at the earliest
        Time end;    ///< at the latest
    };

    virtual ~VideoSource() = default;
    virtual Exposure grab() = 0;     ///< takes the next frame, which may have waited in a queue for any time
    virtual cv::Mat retrieve() = 0;  ///< that frame, in memory of its own; empty when it is damaged
    virtual void set_exposure(Duration exposure) = 0;
    virtual CameraState state() const = 0;
};

/// For a camera that runs freely and stamps each frame at the start or the end of its read-out.
inline VideoSource::Exposure exposure_stamped(Time stamp, const CameraState& state, const CameraSettings& settings) {
    const Duration read_out = state.frame_period;
    return {stamp - settings.latency.value_or(state.frame_period) - read_out - state.exposure, stamp + read_out};
}

/// Opens a source in the camera plug-in. The sources live there because their libraries would add a third of a second
/// to every start of the program. The plug-in may use only those functions of the program that
/// plugin/program_exports.txt lists.
std::unique_ptr<VideoSource> open_video_source(const CameraSettings& settings);

/// The plug-in's one entry. The caller owns what it returns.
extern "C" VideoSource* lcdqc_open_video_source(const CameraSettings& settings);

}  // namespace drivers
