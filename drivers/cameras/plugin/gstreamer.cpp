#include <fmt/core.h>
#include <gst/app/gstappsink.h>
#include <gst/video/video.h>

#include <cstdlib>
#include <cstring>
#include <utility>

#include "drivers/cameras/plugin/plain_tuning.hpp"
#include "drivers/cameras/plugin/sources.hpp"
#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;
using specs::CHandle;

template <typename T>
using Object = CHandle<T, gst_object_unref>;

constexpr std::string_view exposure_mark = "{exposure_us}";

void stop_and_free(GstElement* pipeline) {
    gst_element_set_state(pipeline, GST_STATE_NULL);
    gst_object_unref(pipeline);
}

void free_sample(GstSample* sample) {
    gst_sample_unref(sample);
}

[[noreturn]] void fail(const Text& what) {
    throw specs::Error(tr(
        "The camera's GStreamer pipeline {}. Check the camera's cable, and camera.pipeline in the station's settings.",
        what));
}

std::string libcamera_version() {
    const Object<GstPlugin> plugin(gst_registry_find_plugin(gst_registry_get(), "libcamera"));
    if (!plugin) {
        fail(tr("needs the package gstreamer1.0-libcamera"));
    }
    return gst_plugin_get_version(plugin.get());
}

/// GStreamer is used directly, since OpenCV 4.6 waits for ever on a stalled pipeline and hides its time stamps.
class GstreamerSource final : public VideoSource {
public:
    explicit GstreamerSource(CameraSettings settings) : settings_(std::move(settings)) {
        if (!settings_.tuning_file.empty()) {
            setenv("LIBCAMERA_RPI_TUNING_FILE", tuning_.emplace(settings_.tuning_file).path().c_str(),
                   1);  // libcamerasrc has no property for this
        }
        gst_init(nullptr, nullptr);
        state_.name = settings_.device.substr(0, settings_.device.find_first_of(" !"));
        if (settings_.device.find(exposure_mark) == std::string::npos) {
            state_.not_fixed.push_back(tr_in("camera control", "exposure"));
        }
        if (state_.name == "libcamerasrc") {
            state_.warnings = libcamera_warnings(libcamera_version(), settings_);
        }
        start(20ms);
    }

    Exposure grab() override {
        pull(stall_time + state_.frame_period);
        const GstClockTime running = gst_segment_to_running_time(gst_sample_get_segment(sample_.get()), GST_FORMAT_TIME,
                                                                 GST_BUFFER_PTS(gst_sample_get_buffer(sample_.get())));
        const Time stamp(Duration(gst_element_get_base_time(pipeline_.get()) + running));
        if (!GST_CLOCK_TIME_IS_VALID(running) || stamp > std::chrono::steady_clock::now() + state_.frame_period) {
            fail(tr("does not stamp its pictures with the time at which they were taken"));
        }
        return exposure_stamped(stamp, state_, settings_);
    }

    cv::Mat retrieve() override {
        GstVideoInfo info = video_info();
        GstVideoFrame frame;
        GstBuffer* const buffer = gst_sample_get_buffer(sample_.get());
        if (GST_BUFFER_FLAG_IS_SET(buffer, GST_BUFFER_FLAG_CORRUPTED) ||
            !gst_video_frame_map(&frame, &info, buffer, GST_MAP_READ)) {
            return {};
        }
        const CHandle<GstVideoFrame, gst_video_frame_unmap> mapped(&frame);
        const GstVideoFormat format = GST_VIDEO_INFO_FORMAT(&info);
        const int type = format == GST_VIDEO_FORMAT_BGR     ? CV_8UC3
                         : format == GST_VIDEO_FORMAT_GRAY8 ? CV_8UC1
                                                            : CV_16UC1;
        return cv::Mat(info.height, info.width, type, frame.data[0], frame.info.stride[0]).clone();
    }

    void set_exposure(Duration exposure) override {
        if (exposure_settable() && exposure != state_.exposure) {
            start(exposure);
        }
    }

    CameraState state() const override { return state_; }

private:
    bool exposure_settable() const { return state_.not_fixed.empty(); }

    void start(Duration exposure) {
        sample_.reset();
        sink_.reset();
        pipeline_.reset();
        std::string text = settings_.device;
        if (exposure_settable()) {
            text.replace(text.find(exposure_mark), exposure_mark.size(), std::to_string(exposure / 1us));
        }
        text +=
            " ! videoconvert ! video/x-raw,format={BGR,GRAY8,GRAY16_LE} ! appsink name=lcdqc max-buffers=1 drop=true "
            "sync=false";
        GError* error = nullptr;
        pipeline_.reset(gst_parse_launch_full(text.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error));
        if (const CHandle<GError, g_error_free> owned{error}) {
            fail(state_.warnings.empty() ? tr("cannot be built: {}", owned->message)
                                         : tr("cannot be built: {} ({})", owned->message, state_.warnings.front()));
        }
        sink_.reset(gst_bin_get_by_name(GST_BIN(pipeline_.get()), "lcdqc"));
        const Object<GstClock> monotonic(gst_system_clock_obtain());
        gst_pipeline_use_clock(GST_PIPELINE(pipeline_.get()), monotonic.get());
        const GstStateChangeReturn started = gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);
        pull(started == GST_STATE_CHANGE_FAILURE ? Duration{} : start_time);
        require_live();

        const GstVideoInfo info = video_info();
        const Duration period = info.fps_n > 0 ? Duration(1s) * info.fps_d / info.fps_n : unknown_frame_period;
        state_.frame_size = {info.width, info.height};
        state_.frame_period = period;
        state_.exposure = exposure_settable() ? std::min(exposure, period) : period;
        state_.shortest_exposure = exposure_settable() ? Duration(100us) : period;
        state_.longest_exposure = period;
    }

    void require_live() const {
        GstQuery* query = gst_query_new_latency();
        gboolean live = FALSE;
        const Object<GstPad> pad(gst_element_get_static_pad(sink_.get(), "sink"));
        if (gst_pad_peer_query(pad.get(), query)) {
            gst_query_parse_latency(query, &live, nullptr, nullptr);
        }
        gst_query_unref(query);
        if (!live) {
            fail(tr("does not begin with a live source"));
        }
    }

    void pull(Duration time_out) {
        sample_.reset(gst_app_sink_try_pull_sample(GST_APP_SINK(sink_.get()), time_out.count()));
        // Taking the errors off the bus also drops the other messages, which would pile up.
        const Object<GstBus> bus(gst_element_get_bus(pipeline_.get()));
        if (GstMessage* message = gst_bus_pop_filtered(bus.get(), GST_MESSAGE_ERROR)) {
            GError* error = nullptr;
            gst_message_parse_error(message, &error, nullptr);
            gst_message_unref(message);
            const CHandle<GError, g_error_free> owned(error);
            fail(tr("failed ({})", owned->message));
        }
        if (!sample_) {
            fail(tr("sends no pictures"));
        }
    }

    GstVideoInfo video_info() const {
        GstVideoInfo info;
        if (!gst_video_info_from_caps(&info, gst_sample_get_caps(sample_.get()))) {
            fail(tr("sends something other than pictures"));
        }
        return info;
    }

    CameraSettings settings_;
    std::optional<PlainTuning> tuning_;
    CHandle<GstElement, stop_and_free> pipeline_;
    Object<GstElement> sink_;
    CHandle<GstSample, free_sample> sample_;
    CameraState state_;
};

}  // namespace

std::vector<Text> libcamera_warnings(const std::string& version, const CameraSettings& settings) {
    const auto is_before = [&](const char* other) { return strverscmp(version.c_str(), other) < 0; };
    const auto has = [&](const char* text) { return settings.device.find(text) != std::string::npos; };
    std::vector<Text> warnings;
    if (is_before("0.4.0")) {
        warnings.push_back(tr("libcamera {} cannot fix exposure and gain. Install 0.5.1 or later.", version));
    } else if (is_before("0.5.1")) {
        warnings.push_back(
            tr("libcamera {} shears pictures whose width is no multiple of 64. Use such a width, or install "
               "0.5.1 or later.",
               version));
    }
    if (!is_before("0.5.0") && !(has("exposure-time-mode=") && has("analogue-gain-mode="))) {
        warnings.push_back(tr(
            "Exposure and gain may stay automatic. Add exposure-time-mode=manual and analogue-gain-mode=manual to the "
            "pipeline."));
    }
    if (settings.tuning_file.empty()) {
        warnings.push_back(
            tr("The usual tuning adapts contrast and shading to each picture, and denoises. Name the sensor's "
               "scientific tuning in camera.tuning_file."));
    }
    return warnings;
}

std::unique_ptr<VideoSource> open_gstreamer(const CameraSettings& settings) {
    return std::make_unique<GstreamerSource>(settings);
}

}  // namespace drivers
