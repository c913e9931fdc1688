#include <fmt/core.h>
#include <linux/videodev2.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <opencv2/core/utils/logger.hpp>
#include <opencv2/videoio.hpp>

#include "drivers/cameras/plugin/sources.hpp"
#include "drivers/cameras/plugin/v4l2_controls.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

constexpr Duration exposure_unit = 100us;

/// OpenCV takes a wait that a signal cut short for a failure, and Ctrl-C would then be blamed on the camera.
bool grab_undisturbed(cv::VideoCapture& capture) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const auto restore = [](const sigset_t* mask) { pthread_sigmask(SIG_SETMASK, mask, nullptr); };
    const std::unique_ptr<const sigset_t, decltype(restore)> restored(&before);
    return capture.grab();
}

class V4l2Source final : public VideoSource {
public:
    explicit V4l2Source(const CameraSettings& settings) : settings_(settings), controls_(settings.device) {
        // OpenCV has no other way to shorten its 10 s wait, and its messages say less than those here.
        setenv("OPENCV_VIDEOIO_V4L_SELECT_TIMEOUT", std::to_string(stall_time.count()).c_str(), 0);
        cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
        if (!capture_.open(settings.device, cv::CAP_V4L2)) {
            controls_.fail(
                "cannot be opened. Close any other program that uses it, and check that it is a capture device (index0 "
                "in /dev/v4l/by-id/)");
        }
        state_.name = settings.device;
        set_format();
        fix_controls();
        read_timing();
    }

    Exposure grab() override {
        if (!grab_undisturbed(capture_)) {
            controls_.fail("sends no pictures. Check its cable, and test again");
        }
        const Time stamp(from_milliseconds(capture_.get(cv::CAP_PROP_POS_MSEC)));
        if (stamp > std::chrono::steady_clock::now() + state_.frame_period) {
            controls_.fail(
                "does not stamp its pictures by the monotonic clock, so their age is unknown. For a UVC camera, load "
                "uvcvideo with clock=CLOCK_MONOTONIC");
        }
        return exposure_stamped(stamp, state_, settings_);
    }

    cv::Mat retrieve() override {
        cv::Mat image;
        if (!capture_.retrieve(image) || image.size() != state_.frame_size) {
            controls_.fail("sent a broken picture. Check its cable and the USB port's speed, and test again");
        }
        return image;
    }

    void set_exposure(Duration exposure) override {
        const auto range = controls_.range_of(V4L2_CID_EXPOSURE_ABSOLUTE);
        if (!range) {
            return;
        }
        const int wanted =
            std::clamp(static_cast<int>((exposure + exposure_unit / 2) / exposure_unit), range->least, range->most);
        const int read = controls_.set(V4L2_CID_EXPOSURE_ABSOLUTE, wanted);
        if (read > 2 * wanted || 2 * read < wanted) {  // the coarsest cameras round to a power of two
            controls_.fail(
                fmt::format("does not take an exposure of {:g} ms. Unplug it, plug it in again, and test again",
                            milliseconds_in(exposure)));
        }
        read_timing();
    }

    CameraState state() const override { return state_; }

private:
    /// A driver may substitute another format or size and still report success, so all is read back.
    void set_format() {
        std::string fourcc = settings_.format;
        fourcc.resize(4, ' ');
        const int code = cv::VideoWriter::fourcc(fourcc[0], fourcc[1], fourcc[2], fourcc[3]);
        if (!settings_.format.empty()) {
            capture_.set(cv::CAP_PROP_FOURCC, code);
        }
        capture_.set(cv::CAP_PROP_FRAME_WIDTH, settings_.width);
        capture_.set(cv::CAP_PROP_FRAME_HEIGHT, settings_.height);
        if (settings_.frame_rate) {
            capture_.set(cv::CAP_PROP_FPS, *settings_.frame_rate);
        }
        if (fourcc == "GREY" || fourcc == "Y16 ") {
            capture_.set(cv::CAP_PROP_CONVERT_RGB, 0);  // which would make 8-bit colour of them
        }
        state_.frame_size = cv::Size2d(capture_.get(cv::CAP_PROP_FRAME_WIDTH), capture_.get(cv::CAP_PROP_FRAME_HEIGHT));
        const std::string remedy =
            "`v4l2-ctl --list-formats-ext` lists what it has; put that in the station's settings";
        if (!settings_.format.empty() && capture_.get(cv::CAP_PROP_FOURCC) != code) {
            controls_.fail(fmt::format("does not give the format {}. {}", settings_.format, remedy));
        }
        if (state_.frame_size != cv::Size(settings_.width, settings_.height)) {
            controls_.fail(fmt::format("gives {} x {} pixels, not {} x {}. {}", state_.frame_size.width,
                                       state_.frame_size.height, settings_.width, settings_.height, remedy));
        }
    }

    void fix_controls() {
        fix("gain", V4L2_CID_GAIN, settings_.gain, V4L2_CID_AUTOGAIN);
        fix("white balance", V4L2_CID_WHITE_BALANCE_TEMPERATURE, settings_.white_balance_k,
            V4L2_CID_AUTO_WHITE_BALANCE);
        fix("focus", V4L2_CID_FOCUS_ABSOLUTE, settings_.focus, V4L2_CID_FOCUS_AUTO);
        if (controls_.range_of(V4L2_CID_EXPOSURE_AUTO)) {
            require("manual exposure", V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL);
        }
        if (!controls_.range_of(V4L2_CID_EXPOSURE_ABSOLUTE)) {
            state_.not_fixed.emplace_back("exposure");
        }
    }

    void fix(const std::string& name, std::uint32_t control, std::optional<double> wanted, std::uint32_t automatic) {
        if (controls_.range_of(automatic)) {
            require("automatic " + name, automatic, 0);
        }
        if (wanted) {
            require(name, control, static_cast<int>(*wanted));
        }
        if (controls_.range_of(control)) {
            state_.fixed.push_back(fmt::format("{} {}", name, controls_.get(control)));
        }
    }

    void require(const std::string& name, std::uint32_t control, int value) {
        const auto range = controls_.range_of(control);
        if (!range) {
            controls_.fail(fmt::format("has no control of {}. Take it out of the station's settings", name));
        }
        if (const int read = controls_.set(control, value); read != value) {
            controls_.fail(fmt::format(
                "does not take {} = {}: it reads back {}, in a range of {} to {}. Correct the station's settings", name,
                value, read, range->least, range->most));
        }
    }

    void read_timing() {
        const double rate = capture_.get(cv::CAP_PROP_FPS);
        const Duration period = rate > 0 ? from_milliseconds(1000 / rate) : unknown_frame_period;
        state_.exposure = state_.shortest_exposure = state_.longest_exposure = period;
        if (const auto range = controls_.range_of(V4L2_CID_EXPOSURE_ABSOLUTE)) {
            state_.exposure = controls_.get(V4L2_CID_EXPOSURE_ABSOLUTE) * exposure_unit;
            state_.longest_exposure = std::min(range->most * exposure_unit, longest_useful_exposure);
            state_.shortest_exposure = std::min(range->least * exposure_unit, state_.longest_exposure);
        }
        state_.frame_period = std::max(period, state_.exposure);
    }

    CameraSettings settings_;
    V4l2Controls controls_;
    cv::VideoCapture capture_;
    CameraState state_;
};

}  // namespace

std::unique_ptr<VideoSource> open_v4l2(const CameraSettings& settings) {
    return std::make_unique<V4l2Source>(settings);
}

}  // namespace drivers
