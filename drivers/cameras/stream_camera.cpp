#include "drivers/cameras/stream_camera.hpp"

#include <fmt/core.h>
#include <algorithm>

#include <opencv2/imgproc.hpp>
#include <utility>

#include "specs/support/error.hpp"

namespace drivers {
namespace {

constexpr int frames_for_controls = 3;  // a sensor's registers are buffered, and so is the camera's own processing
constexpr int most_damaged_in_a_row = 8;
constexpr int frames_in_flight = 4;  // between the start of an exposure and its time stamp, at most

cv::Mat upright(const cv::Mat& image, int turn_deg, bool mirror) {
    cv::Mat turned;
    if (turn_deg == 0) {
        turned = image;
    } else {
        cv::rotate(image, turned,
                   turn_deg == 90    ? cv::ROTATE_90_CLOCKWISE
                   : turn_deg == 180 ? cv::ROTATE_180
                                     : cv::ROTATE_90_COUNTERCLOCKWISE);
    }
    if (!mirror) {
        return turned;
    }
    cv::Mat mirrored;
    cv::flip(turned, mirrored, 1);
    return mirrored;
}

cv::Mat shrunk(const cv::Mat& image) {
    const cv::Size size = image.size() / Photo::preview_shrink;
    cv::Mat small;
    cv::resize(image({{}, size * Photo::preview_shrink}), small, size, 0, 0, cv::INTER_AREA);
    return small;
}

}  // namespace

StreamCamera::StreamCamera(Clock& clock, CameraSettings settings, Opener open)
    : clock_(clock), settings_(std::move(settings)), open_(std::move(open)) {}

template <typename Action>
auto StreamCamera::with_source(Action action) {
    try {
        if (!source_) {
            source_ = open_(settings_);
            if (exposure_) {
                source_->set_exposure(*exposure_);
            }
            let_controls_act();
        }
        return action();
    } catch (const cv::Exception& error) {
        source_.reset();
        throw specs::Error(
            tr("The camera sent a picture that cannot be used ({}). Check camera.format in the station's settings.",
               error.err));
    } catch (...) {
        source_.reset();
        throw;
    }
}

void StreamCamera::let_controls_act() {
    usable_from_ = clock_.now() + frames_for_controls * source_->state().frame_period;
}

VideoSource::Exposure StreamCamera::grab_fresh(Time not_before) {
    not_before = std::max(not_before, usable_from_);
    clock_.wait_until(not_before);
    VideoSource::Exposure exposure = source_->grab();  // starting the stream takes its own time
    const Time deadline = clock_.now() + stall_time + frames_in_flight * source_->state().frame_period +
                          settings_.latency.value_or(Duration{});
    while (exposure.start < not_before) {
        if (clock_.now() > deadline) {
            throw specs::Error(
                tr("The camera sends only stale pictures. Unplug it, plug it in again, and test again."));
        }
        exposure = source_->grab();
    }
    usable_from_ = exposure.start + Duration(1);
    return exposure;
}

Photo StreamCamera::capture(Time not_before) {
    return with_source([&] {
        VideoSource::Exposure exposure;
        cv::Mat image;
        for (int attempt = 0; image.empty(); ++attempt) {
            if (attempt == most_damaged_in_a_row) {
                throw specs::Error(tr(
                    "The camera sent {} damaged pictures in a row. Its link may lack the bandwidth: give it a port of "
                    "its own or a lower frame rate, and check its cable. A USB3 Vision camera may need a "
                    "larger usbfs_memory_mb.",
                    attempt));
            }
            exposure = grab_fresh(not_before);
            image = source_->retrieve();
            damaged_frames_ += image.empty() ? 1 : 0;
        }
        return Photo{exposure.start, exposure.end, upright(shrunk(image), settings_.turn_deg, settings_.mirror),
                     [image, turn_deg = settings_.turn_deg, mirror = settings_.mirror] {
                         return upright(image, turn_deg, mirror);
                     }};
    });
}

void StreamCamera::set_exposure(Duration exposure) {
    with_source([&] {
        if (exposure != exposure_) {
            source_->set_exposure(exposure);
            exposure_ = exposure;
            let_controls_act();
        }
    });
}

CameraState StreamCamera::state() {
    CameraState state = with_source([&] { return source_->state(); });
    state.damaged_frames = damaged_frames_;
    if (settings_.turn_deg % 180 != 0) {
        std::swap(state.frame_size.width, state.frame_size.height);
    }
    return state;
}

}  // namespace drivers
