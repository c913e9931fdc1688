#include <arv.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <opencv2/imgproc.hpp>

#include "drivers/cameras/plugin/sources.hpp"
#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"

namespace drivers {
namespace {

template <typename T>
using Object = specs::CHandle<T, g_object_unref>;

struct PixelFormat {
    std::string_view name;
    int type;
    int bits;
    std::optional<cv::ColorConversionCodes> to_bgr;
};

// OpenCV names a Bayer pattern by its second row, and GenICam by its first.
const std::array<PixelFormat, 14> pixel_formats = {{
    {"Mono8", CV_8UC1, 8, {}},
    {"Mono10", CV_16UC1, 10, {}},
    {"Mono12", CV_16UC1, 12, {}},
    {"Mono16", CV_16UC1, 16, {}},
    {"BGR8", CV_8UC3, 8, {}},
    {"RGB8", CV_8UC3, 8, cv::COLOR_RGB2BGR},
    {"BayerRG8", CV_8UC1, 8, cv::COLOR_BayerBG2BGR},
    {"BayerBG8", CV_8UC1, 8, cv::COLOR_BayerRG2BGR},
    {"BayerGR8", CV_8UC1, 8, cv::COLOR_BayerGB2BGR},
    {"BayerGB8", CV_8UC1, 8, cv::COLOR_BayerGR2BGR},
    {"BayerRG12", CV_16UC1, 12, cv::COLOR_BayerBG2BGR},
    {"BayerBG12", CV_16UC1, 12, cv::COLOR_BayerRG2BGR},
    {"BayerGR12", CV_16UC1, 12, cv::COLOR_BayerGB2BGR},
    {"BayerGB12", CV_16UC1, 12, cv::COLOR_BayerGR2BGR},
}};

[[noreturn]] void fail(const Text& what) {
    throw specs::Error(tr("The GenICam camera {}.", what));
}

/// Pass a temporary of this where Aravis takes a GError**. Its destructor throws if the call failed.
class OrFail {
public:
    explicit OrFail(Text doing) : doing_(std::move(doing)) {}
    operator GError**() { return &error_; }

    ~OrFail() noexcept(false) {
        const specs::CHandle<GError, g_error_free> error(error_);
        if (error) {
            fail(tr("cannot {}: {}. Check its cable, its permissions and [camera] in the station's settings", doing_,
                    error->message));
        }
    }

private:
    Text doing_;
    GError* error_ = nullptr;
};

/// Each frame is triggered from here, so it cannot have been exposed before it was asked for.
class GenicamSource final : public VideoSource {
public:
    GenicamSource(ArvCamera* camera, const CameraSettings& settings) : camera_(ARV_CAMERA(g_object_ref(camera))) {
        const char* model = arv_camera_get_model_name(camera, OrFail(tr("give its name")));
        state_.name = model != nullptr ? model : settings.device;
        if (arv_camera_is_gv_device(camera)) {
            arv_camera_gv_auto_packet_size(camera, OrFail(tr("agree a packet size")));
        }
        set_format(settings);
        fix_controls(settings);
        arv_camera_set_acquisition_mode(camera, ARV_ACQUISITION_MODE_CONTINUOUS, OrFail(tr("run continuously")));
        arv_camera_set_trigger(camera, "Software", OrFail(tr("take a software trigger")));
        require("TriggerMode", "On");
        read_timing();

        const std::size_t payload = arv_camera_get_payload(camera, OrFail(tr("give its frame's size")));
        if (payload < static_cast<std::size_t>(state_.frame_size.area()) * CV_ELEM_SIZE(format_.type)) {
            fail(
                tr("sends fewer bytes than its picture needs. Choose an unpacked camera.format in the station's "
                   "settings"));
        }
        stream_.reset(arv_camera_create_stream(camera, nullptr, nullptr, OrFail(tr("start a stream"))));
        if (ARV_IS_GV_STREAM(stream_.get())) {
            enlarge_socket_buffer(payload);
        }
        frame_.reset(arv_buffer_new_allocate(payload));
        arv_camera_start_acquisition(camera, OrFail(tr_in("the camera cannot", "start")));
    }

    ~GenicamSource() override { arv_camera_stop_acquisition(camera_.get(), nullptr); }

    Exposure grab() override {
        // The only buffer is queued just before the trigger, so it cannot hold an older frame.
        const Time asked = std::chrono::steady_clock::now();
        arv_stream_push_buffer(stream_.get(), frame_.release());
        arv_camera_software_trigger(camera_.get(), OrFail(tr("be triggered")));
        frame_.reset(arv_stream_timeout_pop_buffer(stream_.get(),
                                                   (stall_time + state_.exposure) / std::chrono::microseconds(1)));
        if (!frame_) {
            fail(tr("sends no pictures. Check its cable, and test again"));
        }
        return {asked, std::chrono::steady_clock::now()};
    }

    cv::Mat retrieve() override {
        if (arv_buffer_get_status(frame_.get()) != ARV_BUFFER_STATUS_SUCCESS ||
            cv::Size(arv_buffer_get_image_width(frame_.get()), arv_buffer_get_image_height(frame_.get())) !=
                state_.frame_size) {
            return {};
        }
        const cv::Mat raw(state_.frame_size, format_.type,
                          const_cast<void*>(arv_buffer_get_data(frame_.get(), nullptr)));
        cv::Mat image;
        if (format_.to_bgr) {
            cv::cvtColor(raw, image, *format_.to_bgr);
        } else {
            raw.copyTo(image);
        }
        if (format_.bits % 8 != 0) {
            image *= 65535.0 / ((1 << format_.bits) - 1);
        }
        return image;
    }

    void set_exposure(Duration exposure) override {
        const Duration allowed = std::clamp(exposure, state_.shortest_exposure, state_.longest_exposure);
        arv_camera_set_exposure_time(camera_.get(), 1000 * milliseconds_in(allowed), OrFail(tr("set its exposure")));
        read_timing();
    }

    CameraState state() const override { return state_; }

private:
    /// A frame comes as one burst of packets, and what the buffer cannot hold meanwhile is lost.
    void enlarge_socket_buffer(std::size_t frame_bytes) {
        g_object_set(stream_.get(), "socket-buffer", ARV_GV_STREAM_SOCKET_BUFFER_AUTO, "socket-buffer-size", 0,
                     nullptr);
        std::size_t allowed = frame_bytes;
        std::ifstream("/proc/sys/net/core/rmem_max") >> allowed;
        if (allowed < frame_bytes) {
            state_.warnings.push_back(tr(
                "The network's receive buffer holds less than a frame. Set net.core.rmem_max to {} in /etc/sysctl.d.",
                frame_bytes));
        }
    }

    void require(const std::string& feature, const char* value) {
        arv_camera_set_string(camera_.get(), feature.c_str(), value,
                              OrFail(tr_in("the camera cannot", "set {}", feature)));
        const char* read = arv_camera_get_string(camera_.get(), feature.c_str(),
                                                 OrFail(tr_in("the camera cannot", "read {}", feature)));
        if (g_strcmp0(read, value) != 0) {
            fail(tr("does not take {} = {}. Reset it with the maker's tool", feature, value));
        }
    }

    void set_format(const CameraSettings& settings) {
        ArvCamera* camera = camera_.get();
        if (!settings.format.empty()) {
            arv_camera_set_pixel_format_from_string(camera, settings.format.c_str(),
                                                    OrFail(tr("give the format {}", settings.format)));
        }
        const char* name = arv_camera_get_pixel_format_as_string(camera, OrFail(tr("give its format")));
        const auto* const known =
            std::ranges::find(pixel_formats, std::string_view(name != nullptr ? name : ""), &PixelFormat::name);
        if (known == pixel_formats.end()) {
            fail(
                tr("has a pixel format that lcdqc does not read. Set camera.format in the station's settings to an "
                   "unpacked Mono, Bayer or RGB one"));
        }
        format_ = *known;

        cv::Size sensor;
        arv_camera_get_sensor_size(camera, &sensor.width, &sensor.height, OrFail(tr("give its sensor's size")));
        const cv::Size wanted = settings.width > 0 ? cv::Size(settings.width, settings.height) : sensor;
        const auto centred = [](int spare) { return std::max(0, spare) / 32 * 16; };  // offsets come in steps
        arv_camera_set_region(camera, centred(sensor.width - wanted.width), centred(sensor.height - wanted.height),
                              wanted.width, wanted.height,
                              OrFail(tr("give {} x {} pixels", wanted.width, wanted.height)));
        arv_camera_get_region(camera, nullptr, nullptr, &state_.frame_size.width, &state_.frame_size.height,
                              OrFail(tr("give its frame's size")));
        if (state_.frame_size != wanted || wanted.width > sensor.width || wanted.height > sensor.height) {
            fail(tr("cannot give {} x {} pixels from its sensor of {} x {}. Correct the station's settings",
                    wanted.width, wanted.height, sensor.width, sensor.height));
        }
    }

    void fix_controls(const CameraSettings& settings) {
        ArvCamera* camera = camera_.get();
        for (const std::string automatic : {"ExposureAuto", "GainAuto", "BalanceWhiteAuto"}) {
            if (arv_camera_is_feature_available(camera, automatic.c_str(), nullptr)) {
                require(automatic, "Off");
                state_.fixed.push_back(tr_in("camera control", "{} off", automatic));
            }
        }
        if (settings.gain) {
            arv_camera_set_gain(camera, *settings.gain, OrFail(tr("set its gain")));
        }
        if (arv_camera_is_gain_available(camera, nullptr)) {
            constexpr double coarsest_gain_step = 0.5;
            const double gain = arv_camera_get_gain(camera, OrFail(tr("read its gain")));
            if (settings.gain && std::abs(gain - *settings.gain) > coarsest_gain_step) {
                fail(tr("does not take gain = {:g}; it reads back {:g}. Correct the station's settings", *settings.gain,
                        gain));
            }
            state_.fixed.push_back(tr("gain {:g}", gain));
        }
    }

    void read_timing() {
        double shortest_us = 0;
        double longest_us = 0;
        arv_camera_get_exposure_time_bounds(camera_.get(), &shortest_us, &longest_us,
                                            OrFail(tr("give its exposure's range")));
        state_.shortest_exposure = from_milliseconds(shortest_us / 1000);
        state_.longest_exposure = std::min(from_milliseconds(longest_us / 1000), longest_useful_exposure);
        state_.exposure =
            from_milliseconds(arv_camera_get_exposure_time(camera_.get(), OrFail(tr("read its exposure"))) / 1000);
        const double rate = arv_camera_get_frame_rate(camera_.get(), nullptr);
        state_.frame_period = std::max(state_.exposure, rate > 0 ? from_milliseconds(1000 / rate) : Duration{});
    }

    Object<ArvCamera> camera_;
    Object<ArvStream> stream_;
    Object<ArvBuffer> frame_;
    PixelFormat format_{};
    CameraState state_;
};

}  // namespace

std::unique_ptr<VideoSource> open_genicam(ArvCamera* camera, const CameraSettings& settings) {
    return std::make_unique<GenicamSource>(camera, settings);
}

std::unique_ptr<VideoSource> open_genicam(const CameraSettings& settings) {
    // Aravis's own test camera. Asking for it must not send a search for cameras to any network.
    if (settings.device.starts_with("Fake")) {
        arv_disable_interface("GigEVision");
        arv_disable_interface("USB3Vision");
        arv_enable_interface("Fake");
    }
    const Object<ArvCamera> camera(
        arv_camera_new(settings.device.empty() ? nullptr : settings.device.c_str(), OrFail(tr("be opened"))));
    return open_genicam(camera.get(), settings);
}

}  // namespace drivers
