#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <opencv2/core/utils/logger.hpp>
#include <opencv2/videoio.hpp>
#include <system_error>

#include "drivers/cameras/plugin/sources.hpp"
#include "specs/error.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

constexpr double unsupported = -1;     // what OpenCV reads for a control that the camera lacks
constexpr double manual_exposure = 1;  // V4L2_EXPOSURE_MANUAL
constexpr Duration exposure_unit = 100us;

class V4l2Source final : public VideoSource {
public:
    explicit V4l2Source(const CameraSettings& settings) : settings_(settings) {
        open();
        set_format();
        state_.name = settings.device;
        fix("gain", cv::CAP_PROP_GAIN, settings.gain, std::nullopt);
        fix("white balance", cv::CAP_PROP_WB_TEMPERATURE, settings.white_balance_k, cv::CAP_PROP_AUTO_WB);
        fix("focus", cv::CAP_PROP_FOCUS, settings.focus, cv::CAP_PROP_AUTOFOCUS);
        if (capture_.get(cv::CAP_PROP_AUTO_EXPOSURE) != unsupported) {
            require("manual exposure", cv::CAP_PROP_AUTO_EXPOSURE, manual_exposure);
        }
        exposure_settable_ = capture_.get(cv::CAP_PROP_EXPOSURE) != unsupported;
        if (!exposure_settable_) {
            state_.not_fixed.emplace_back("exposure");
        }
        read_timing();
    }

    Exposure grab() override {
        if (!capture_.grab()) {
            fail("sends no pictures. Check its cable, and test again");
        }
        const Time stamp(from_milliseconds(capture_.get(cv::CAP_PROP_POS_MSEC)));
        if (stamp > std::chrono::steady_clock::now() + state_.frame_period) {
            fail(
                "stamps its pictures with a clock other than the monotonic one, so their age is unknown. For a UVC "
                "camera, load uvcvideo with clock=CLOCK_MONOTONIC");
        }
        return exposure_stamped(stamp, state_, settings_);
    }

    cv::Mat retrieve() override {
        cv::Mat image;
        if (!capture_.retrieve(image) || image.size() != state_.frame_size) {
            fail("sent a broken picture. Check its cable and the USB port's speed, and test again");
        }
        return image;
    }

    void set_exposure(Duration exposure) override {
        if (exposure_settable_ &&
            !capture_.set(cv::CAP_PROP_EXPOSURE, std::max(1.0, std::round(1.0 * exposure / exposure_unit)))) {
            fail(fmt::format("refuses an exposure of {:g} ms. Check its cable, and test again",
                             milliseconds_in(exposure)));
        }
        read_timing();
    }

    CameraState state() const override { return state_; }

private:
    [[noreturn]] void fail(const std::string& what) const {
        throw specs::Error(fmt::format("The camera {} {}.", settings_.device, what));
    }

    void open() {
        if (access(settings_.device.c_str(), R_OK | W_OK) != 0) {
            fail(errno == EACCES ? "may not be used by this user. Add the user to its group (sudo adduser $USER video) "
                                   "and log in again"
                                 : "is not there. Plug it in, or put its name from /dev/v4l/by-id/ in camera.device in "
                                   "the station's settings");
        }
        // OpenCV has no other way to shorten its 10 s wait, and its messages say less than those here.
        setenv("OPENCV_VIDEOIO_V4L_SELECT_TIMEOUT", std::to_string(stall_time.count() + 1).c_str(), 0);
        cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
        if (!capture_.open(settings_.device, cv::CAP_V4L2)) {
            fail(
                "cannot be opened. Close any other program that uses it, and check that it is a capture device (index0 "
                "in /dev/v4l/by-id/)");
        }
    }

    /// A driver may substitute another format or size and still report success, so all is read back.
    void set_format() {
        std::string fourcc = settings_.format;
        fourcc.resize(4, ' ');
        const int code = cv::VideoWriter::fourcc(fourcc[0], fourcc[1], fourcc[2], fourcc[3]);
        if (!settings_.format.empty()) {
            capture_.set(cv::CAP_PROP_FOURCC, code);
        }
        if (settings_.width > 0) {
            capture_.set(cv::CAP_PROP_FRAME_WIDTH, settings_.width);
            capture_.set(cv::CAP_PROP_FRAME_HEIGHT, settings_.height);
        }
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
            fail(fmt::format("does not give the format {}. {}", settings_.format, remedy));
        }
        if (settings_.width > 0 && state_.frame_size != cv::Size(settings_.width, settings_.height)) {
            fail(fmt::format("gives {} x {} pixels, not {} x {}. {}", state_.frame_size.width, state_.frame_size.height,
                             settings_.width, settings_.height, remedy));
        }
    }

    void require(const std::string& name, int control, double value) {
        capture_.set(control, value);
        if (const double read = capture_.get(control); read != value) {
            fail(
                fmt::format("does not take {} = {:g}; it reads back {:g}. `v4l2-ctl --list-ctrls` shows what it allows",
                            name, value, read));
        }
    }

    void fix(const std::string& name, int control, std::optional<double> wanted, std::optional<int> automatic) {
        if (automatic && capture_.get(*automatic) != unsupported) {
            require("automatic " + name, *automatic, 0);
        }
        if (wanted) {
            require(name, control, *wanted);
        }
        if (const double read = capture_.get(control); read != unsupported) {
            state_.fixed.push_back(fmt::format("{} {:g}", name, read));
        }
    }

    void read_timing() {
        constexpr double assumed_frame_rate = 5;  // of a camera that does not say: slow, to be on the safe side
        const double rate = capture_.get(cv::CAP_PROP_FPS);
        const Duration period = from_milliseconds(1000 / (rate > 0 ? rate : assumed_frame_rate));
        state_.exposure =
            exposure_settable_ ? std::lround(capture_.get(cv::CAP_PROP_EXPOSURE)) * exposure_unit : period;
        state_.frame_period = std::max(period, state_.exposure);
        // OpenCV does not tell a control's range; the driver keeps to it.
        state_.shortest_exposure = exposure_settable_ ? exposure_unit : state_.exposure;
        state_.longest_exposure = exposure_settable_ ? Duration(500ms) : state_.exposure;
    }

    CameraSettings settings_;
    cv::VideoCapture capture_;
    CameraState state_;
    bool exposure_settable_ = false;
};

}  // namespace

std::unique_ptr<VideoSource> open_v4l2(const CameraSettings& settings) {
    return std::make_unique<V4l2Source>(settings);
}

}  // namespace drivers
