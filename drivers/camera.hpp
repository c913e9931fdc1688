#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "drivers/clock.hpp"
#include "specs/language/text.hpp"

namespace drivers {

/// One exposure.
struct Photo {
    static constexpr int preview_shrink = 4;

    Time exposure_start;  ///< no pixel was exposed before this
    Time exposure_end;    ///< or after this
    cv::Mat preview;      ///< `preview_shrink` times smaller each way: for settling, bursts and live view

    /// Makes the whole picture, grey or BGR, of 8 or 16 bits. Call it once and only for a photo that is kept, since it
    /// is the costly part. Any thread may, at any later time.
    std::function<cv::Mat()> develop;
};

/// What a camera says of itself; read back from it where it can be.
struct CameraState {
    std::string name;
    cv::Size frame_size;
    Duration frame_period{};
    Duration exposure{};
    Duration shortest_exposure{};  ///< equal to the longest when the exposure cannot be set from here
    Duration longest_exposure{};
    std::vector<Text> fixed;      ///< the other controls, as read back: "gain 0"
    std::vector<Text> not_fixed;  ///< those that could not be set from here, and so may drift: "white balance"
    std::vector<Text> warnings;   ///< what else may spoil its pictures, each with the remedy
    Text slow_link;               ///< a remedy for a slow connection, shown only when the frame rate is low
    int damaged_frames = 0;       ///< how many frames arrived damaged and were taken again
};

/// Use it from one thread at a time. A camera that is missing, stalls or refuses a setting throws specs::Error within
/// a few seconds, and the next call tries to open it again.
class Camera {
public:
    virtual ~Camera() = default;

    /// The next frame whose exposure provably began at `not_before` or later. Never the same frame twice.
    virtual Photo capture(Time not_before) = 0;

    /// Holds for every frame that capture() returns from now on. The camera may round it; see state().
    virtual void set_exposure(Duration exposure) = 0;

    virtual CameraState state() = 0;
};

}  // namespace drivers
