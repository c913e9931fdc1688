#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>

#include <algorithm>
#include <span>

#include "drivers/cameras/plugin/sources.hpp"
#include "drivers/cameras/plugin/v4l2_device.hpp"
#include "drivers/cameras/plugin/v4l2_formats.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

constexpr Duration exposure_unit = 100us;
constexpr unsigned buffer_count = 4;
constexpr double usb_2_megabits = 480;

/// The driver's buffers, mapped for as long as this lives.
struct Buffers {
    ~Buffers() {
        for (const std::span<char> buffer : mapped) {
            munmap(buffer.data(), buffer.size());
        }
    }

    std::vector<std::span<char>> mapped;
};

v4l2_buffer buffer_numbered(unsigned index) {
    return {.index = index, .type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP};
}

/// The kernel is used directly, since OpenCV hands out frames that the driver has marked as damaged.
class V4l2Source final : public VideoSource {
public:
    explicit V4l2Source(const CameraSettings& settings) : settings_(settings), device_(settings.device) {
        state_.name = settings.device;
        set_format();
        set_frame_rate();
        fix_controls();
        read_exposure();
        if (const double megabits = device_.usb_megabits(); megabits > 0 && megabits <= usb_2_megabits) {
            state_.slow_link = tr("It runs at USB 2 speed. Use a USB 3 camera, port and cable, or the format MJPG.");
        }
    }

    Exposure grab() override {
        const bool starting = buffers_.mapped.empty();
        if (starting) {
            start_stream();
        } else {
            must(VIDIOC_QBUF, &frame_);
        }
        await_frame((starting ? start_time : Duration(stall_time)) + 2 * state_.frame_period);
        const Time stamp(std::chrono::seconds(frame_.timestamp.tv_sec) +
                         std::chrono::microseconds(frame_.timestamp.tv_usec));
        if (stamp > std::chrono::steady_clock::now() + state_.frame_period) {
            device_.fail(tr(
                "does not stamp its pictures by the monotonic clock, so their age is unknown. For a UVC camera, load "
                "uvcvideo with clock=CLOCK_MONOTONIC"));
        }
        return exposure_stamped(stamp, state_, settings_);
    }

    cv::Mat retrieve() override {
        if ((frame_.flags & V4L2_BUF_FLAG_ERROR) != 0) {
            return {};
        }
        const std::span<char> buffer = buffers_.mapped.at(frame_.index);
        return picture_in({buffer.data(), std::min<std::size_t>(frame_.bytesused, buffer.size())}, format_, settings_);
    }

    void set_exposure(Duration exposure) override {
        if (!device_.range_of(V4L2_CID_EXPOSURE_ABSOLUTE)) {
            return;
        }
        const Duration allowed = std::clamp(exposure, state_.shortest_exposure, state_.longest_exposure);
        const int wanted = static_cast<int>((allowed + exposure_unit / 2) / exposure_unit);
        const int read = device_.set(V4L2_CID_EXPOSURE_ABSOLUTE, wanted);
        if (read > 2 * wanted || 2 * read < wanted) {  // the coarsest cameras round to a power of two
            device_.fail(tr("does not take an exposure of {:g} ms. Unplug it, plug it in again, and test again",
                            milliseconds_in(exposure)));
        }
        read_exposure();
    }

    CameraState state() const override { return state_; }

private:
    void must(unsigned long request, void* argument) const {
        if (!device_.call(request, argument)) {
            device_.fail_by_errno();
        }
    }

    bool takes_format(std::uint32_t fourcc) {
        v4l2_format format{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
        format.fmt.pix = {static_cast<unsigned>(settings_.width), static_cast<unsigned>(settings_.height), fourcc,
                          V4L2_FIELD_ANY};
        if (!device_.call(VIDIOC_S_FMT, &format) && errno != EINVAL) {
            device_.fail_by_errno();
        }
        format_ = format.fmt.pix;
        return format_.pixelformat == fourcc && format_.sizeimage > 0;
    }

    /// A driver may substitute another format or size and still report success, so all is read back.
    void set_format() {
        const Text remedy = tr("`v4l2-ctl --list-formats-ext` lists what it has; put that in the station's settings");
        std::vector<std::uint32_t> formats = readable_v4l2_formats();
        if (std::string code = settings_.format; !code.empty()) {
            code.resize(4, ' ');
            std::erase_if(formats,
                          [&](std::uint32_t one) { return one != v4l2_fourcc(code[0], code[1], code[2], code[3]); });
        }
        if (formats.empty()) {
            device_.fail(tr("cannot be read in the format {}. Choose YUYV, MJPG, NV12, GREY or Y16", settings_.format));
        }
        if (std::ranges::none_of(formats, [this](std::uint32_t one) { return takes_format(one); })) {
            device_.fail(
                tr("does not give the format {}. {}", settings_.format.empty() ? "YUYV" : settings_.format, remedy));
        }
        state_.frame_size = cv::Size(static_cast<int>(format_.width), static_cast<int>(format_.height));
        if (state_.frame_size != cv::Size(settings_.width, settings_.height)) {
            device_.fail(tr("gives {} x {} pixels, not {} x {}. {}", state_.frame_size.width, state_.frame_size.height,
                            settings_.width, settings_.height, remedy));
        }
    }

    /// The driver takes the nearest rate that it has for this size.
    void set_frame_rate() {
        constexpr double usual_rate = 30;
        v4l2_streamparm stream{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
        v4l2_fract& period = stream.parm.capture.timeperframe;
        period = {1000, static_cast<unsigned>(1000 * settings_.frame_rate.value_or(usual_rate))};
        device_.call(VIDIOC_S_PARM, &stream);
        const bool known = device_.call(VIDIOC_G_PARM, &stream) && period.numerator > 0 && period.denominator > 0;
        state_.frame_period = known ? Duration(1s) * period.numerator / period.denominator : unknown_frame_period;
    }

    void start_stream() {
        v4l2_requestbuffers request{buffer_count, V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_MEMORY_MMAP};
        must(VIDIOC_REQBUFS, &request);
        for (unsigned index = 0; index < request.count; ++index) {
            v4l2_buffer buffer = buffer_numbered(index);
            must(VIDIOC_QUERYBUF, &buffer);
            void* bytes = mmap(nullptr, buffer.length, PROT_READ, MAP_SHARED, device_.descriptor(), buffer.m.offset);
            if (bytes == MAP_FAILED) {
                device_.fail_by_errno();
            }
            buffers_.mapped.emplace_back(static_cast<char*>(bytes), buffer.length);
            must(VIDIOC_QBUF, &buffer);
        }
        must(VIDIOC_STREAMON, &request.type);
    }

    void await_frame(Duration time_out) {
        const Time deadline = std::chrono::steady_clock::now() + time_out;
        frame_ = buffer_numbered(0);
        while (!device_.call(VIDIOC_DQBUF, &frame_)) {
            if (errno != EAGAIN) {
                device_.fail_by_errno();
            }
            const Duration left = deadline - std::chrono::steady_clock::now();
            if (left <= Duration{}) {
                device_.fail(
                    tr("sends no pictures. Check its cable, and that no other camera shares its USB port, and test "
                       "again"));
            }
            pollfd waited{device_.descriptor(), POLLIN};
            poll(&waited, 1, static_cast<int>(left / 1ms) + 1);
        }
    }

    void fix_controls() {
        fix(tr_in("camera control", "gain"), V4L2_CID_GAIN, settings_.gain, V4L2_CID_AUTOGAIN);
        fix(tr_in("camera control", "white balance"), V4L2_CID_WHITE_BALANCE_TEMPERATURE, settings_.white_balance_k,
            V4L2_CID_AUTO_WHITE_BALANCE);
        fix(tr_in("camera control", "focus"), V4L2_CID_FOCUS_ABSOLUTE, settings_.focus, V4L2_CID_FOCUS_AUTO);
        if (device_.range_of(V4L2_CID_EXPOSURE_AUTO)) {
            require(tr("manual exposure"), V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL);
        }
        if (device_.range_of(V4L2_CID_EXPOSURE_AUTO_PRIORITY)) {
            device_.set(V4L2_CID_EXPOSURE_AUTO_PRIORITY, 0);  // or the frame rate may change unseen
        }
        if (!device_.range_of(V4L2_CID_EXPOSURE_ABSOLUTE)) {
            state_.not_fixed.push_back(tr_in("camera control", "exposure"));
        }
    }

    void fix(const Text& name, std::uint32_t control, std::optional<double> wanted, std::uint32_t automatic) {
        if (device_.range_of(automatic)) {
            require(tr_in("camera control", "automatic {}", name), automatic, 0);
        }
        if (wanted) {
            require(name, control, static_cast<int>(*wanted));
        }
        if (device_.range_of(control)) {
            state_.fixed.push_back(tr_in("camera control", "{} {}", name, device_.get(control)));
        }
    }

    void require(const Text& name, std::uint32_t control, int value) {
        const auto range = device_.range_of(control);
        if (!range) {
            device_.fail(tr("has no control of {}. Take it out of the station's settings", name));
        }
        if (const int read = device_.set(control, value); read != value) {
            device_.fail(
                tr("does not take {} = {}: it reads back {}, in a range of {} to {}. Correct the station's settings",
                   name, value, read, range->least, range->most));
        }
    }

    void read_exposure() {
        const auto range = device_.range_of(V4L2_CID_EXPOSURE_ABSOLUTE);
        if (!range) {
            state_.exposure = state_.shortest_exposure = state_.longest_exposure = state_.frame_period;
            return;
        }
        // A camera stores any exposure in its range, but uses none that is longer than a frame.
        const Duration whole_frame = state_.frame_period / exposure_unit * exposure_unit;
        state_.longest_exposure = std::min({range->most * exposure_unit, longest_useful_exposure, whole_frame});
        state_.shortest_exposure = std::min(range->least * exposure_unit, state_.longest_exposure);
        state_.exposure = std::min(device_.get(V4L2_CID_EXPOSURE_ABSOLUTE) * exposure_unit, whole_frame);
    }

    CameraSettings settings_;
    V4l2Device device_;
    Buffers buffers_;
    v4l2_pix_format format_{};
    v4l2_buffer frame_{};  ///< the one that grab() took, which is ours until the next
    CameraState state_;
};

}  // namespace

std::unique_ptr<VideoSource> open_v4l2(const CameraSettings& settings) {
    return std::make_unique<V4l2Source>(settings);
}

}  // namespace drivers
