#include <opencv2/core.hpp>

#include "drivers/cameras/stream_camera.hpp"
#include "specs/support/error.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace std::chrono_literals;
using drivers::CameraSettings;
using drivers::CameraType;
using drivers::Duration;
using drivers::StreamCamera;
using drivers::Time;

/// A camera on a virtual clock with a queue of four frames, as V4L2 has: while nobody reads, the oldest stay.
struct Device {
    static constexpr Duration period = 100ms;

    drivers::VirtualClock clock;
    bool plugged_in = true;
    bool stamps_frozen = false;
    int times_opened = 0;
    int damaged_frames = 0;  ///< still to come
    Duration exposure = 10ms;

    StreamCamera camera(CameraSettings settings = {});
};

class QueuedSource final : public drivers::VideoSource {
public:
    explicit QueuedSource(Device& device) : device_(device) {
        ++device.times_opened;
        device.exposure = 10ms;
        for (int buffer = 0; buffer < 4; ++buffer) {
            requeue();
        }
    }

    Exposure grab() override {
        if (!device_.plugged_in) {
            throw specs::Error("unplugged");
        }
        device_.clock.wait_until(queue_.front());
        stamp_ = device_.stamps_frozen ? stamp_ : queue_.front();
        queue_.erase(queue_.begin());
        requeue();
        return exposure_stamped(stamp_, state(), {});
    }

    cv::Mat retrieve() override {
        if (device_.damaged_frames > 0) {
            --device_.damaged_frames;
            return {};
        }
        cv::Mat1b image(8, 12, std::uint8_t{0});
        image(cv::Rect(0, 0, 4, 4)) = 200;
        return image;
    }

    void set_exposure(Duration exposure) override { device_.exposure = exposure; }
    drivers::CameraState state() const override { return {"queued", {12, 8}, Device::period, device_.exposure}; }

private:
    void requeue() {
        queue_.push_back(std::max(device_.clock.now(), queue_.empty() ? Time() : queue_.back()) + Device::period);
    }

    Device& device_;
    std::vector<Time> queue_;
    Time stamp_;
};

StreamCamera Device::camera(CameraSettings settings) {
    return {clock, std::move(settings),
            [this](const CameraSettings&) { return std::make_unique<QueuedSource>(*this); }};
}

drivers::Photo photo_from_plugin(const CameraSettings& settings) {
    drivers::RealClock clock;
    StreamCamera camera(clock, settings, drivers::open_video_source);
    const Time asked = clock.now();
    drivers::Photo photo = camera.capture(asked);
    CHECK(photo.exposure_start >= asked);
    return photo;
}

CameraSettings pipeline(const std::string& text) {
    return {.type = CameraType::gstreamer, .device = text};
}

}  // namespace

TEST_CASE("frames that waited in the camera's queue are passed over") {
    Device device;
    StreamCamera camera = device.camera();
    camera.capture(device.clock.now());
    device.clock.wait(5s);
    const Time changed = device.clock.now();
    const drivers::Photo first = camera.capture(changed);
    CHECK(first.exposure_start >= changed);
    CHECK(device.clock.now() - changed == 3 * Device::period);  // exposure, read-out and latency

    CHECK(camera.capture(changed).exposure_start == first.exposure_start + Device::period);
}

TEST_CASE("a camera that repeats one frame is an error within seconds") {
    Device device;
    StreamCamera camera = device.camera();
    const Time before = camera.capture(device.clock.now()).exposure_start;
    device.stamps_frozen = true;
    CHECK_THROWS_WITH(camera.capture(before), Mentions("stale"));
    CHECK(device.clock.now() - before < 4s);
}

TEST_CASE("a damaged frame is taken again, but not for ever") {
    Device device;
    StreamCamera camera = device.camera();
    const Time before = camera.capture({}).exposure_start;
    device.damaged_frames = 3;
    const drivers::Photo photo = camera.capture({});
    CHECK(photo.exposure_start == before + 4 * Device::period);
    CHECK(photo.develop().size() == cv::Size(12, 8));
    CHECK(camera.state().damaged_frames == 3);

    device.damaged_frames = 100;
    CHECK_THROWS_WITH(camera.capture({}), Mentions("damaged pictures in a row") && Mentions("bandwidth"));
}

TEST_CASE("a camera that was unplugged is opened again, with its exposure") {
    Device device;
    StreamCamera camera = device.camera();
    camera.set_exposure(33ms);
    const Time set = device.clock.now();
    CHECK(camera.capture({}).exposure_start >= set + 3 * Device::period);
    device.plugged_in = false;
    CHECK_THROWS_AS(camera.capture(device.clock.now()), specs::Error);
    device.plugged_in = true;
    camera.capture(device.clock.now());
    CHECK(device.times_opened == 2);
    CHECK(device.exposure == 33ms);
}

TEST_CASE("pictures are turned upright") {
    Device device;
    const auto bright_corner = [&](int turn_deg, bool mirror) {
        StreamCamera camera = device.camera({.turn_deg = turn_deg, .mirror = mirror});
        const drivers::Photo photo = camera.capture({});
        CHECK(photo.develop().size() == camera.state().frame_size);
        cv::Point full;
        cv::Point small;
        cv::minMaxLoc(photo.develop(), nullptr, nullptr, nullptr, &full);
        cv::minMaxLoc(photo.preview, nullptr, nullptr, nullptr, &small);
        CHECK(full == small * 4);
        return small;
    };
    CHECK(bright_corner(0, false) == cv::Point(0, 0));
    CHECK(bright_corner(0, true) == cv::Point(2, 0));
    CHECK(bright_corner(90, false) == cv::Point(1, 0));
    CHECK(bright_corner(180, false) == cv::Point(2, 1));
    CHECK(bright_corner(270, false) == cv::Point(0, 2));
}

TEST_CASE("a GStreamer pipeline gives fresh frames") {
    const std::string red =
        "videotestsrc is-live=true pattern=red ! video/x-raw,width=66,height=48,framerate=20/1,format=";
    const cv::Mat colour = photo_from_plugin(pipeline(red + "RGB")).develop();
    CHECK(colour.size() == cv::Size(66, 48));
    CHECK(colour.at<cv::Vec3b>(47, 65) == cv::Vec3b(0, 0, 255));
    CHECK(photo_from_plugin(pipeline(red + "GRAY16_LE")).develop().type() == CV_16UC1);
}

TEST_CASE("a GStreamer pipeline gets the exposure in its text") {
    drivers::RealClock clock;
    StreamCamera camera(clock,
                        pipeline("videotestsrc is-live=true pattern=solid-color foreground-color={exposure_us} ! "
                                 "video/x-raw,width=64,height=48,framerate=20/1,format=BGR"),
                        drivers::open_video_source);
    camera.set_exposure(0x1234 * 1us);
    CHECK(camera.state().exposure == 0x1234 * 1us);
    CHECK(camera.capture(clock.now()).develop().at<cv::Vec3b>(0, 0) == cv::Vec3b(0x34, 0x12, 0));
}

TEST_CASE("a GStreamer pipeline that is wrong, ends or is not live is an error") {
    CHECK_THROWS_WITH(photo_from_plugin(pipeline("nosuchsrc")), Mentions("no element \"nosuchsrc\""));
    CHECK_THROWS_WITH(photo_from_plugin(pipeline("videotestsrc is-live=true num-buffers=2")),
                      Mentions("sends no pictures"));
    CHECK_THROWS_WITH(photo_from_plugin(pipeline("videotestsrc")), Mentions("live source"));
    CHECK_THROWS_WITH(photo_from_plugin(pipeline("filesrc location=/nonexistent ! rawvideoparse")), Mentions("failed"));
}

TEST_CASE("a V4L2 device that is missing, or is no camera, is named") {
    CHECK_THROWS_WITH(photo_from_plugin({.device = "/nonexistent/video9"}),
                      Mentions("/nonexistent/video9 is not there"));
    CHECK_THROWS_WITH(photo_from_plugin({.device = "/dev/null"}), Mentions("cannot be opened"));
}

TEST_CASE("an error from the plug-in can be read in another language") {
    Text error;
    try {
        photo_from_plugin({.device = "/nonexistent/video9"});
    } catch (const specs::Error& thrown) {
        error = thrown.text();
    }
    CHECK_THAT(error.in(specs::Language::zh_cn), Mentions("相机 /nonexistent/video9 不存在"));
}

TEST_CASE("a GenICam camera is set, read back and triggered") {
    CameraSettings settings{CameraType::genicam, "Fake_1", 320, 240, "Mono16"};
    settings.gain = 3;
    drivers::RealClock clock;
    StreamCamera camera(clock, settings, drivers::open_video_source);
    camera.set_exposure(12ms);
    CHECK(camera.state().exposure == 12ms);
    CHECK(camera.state().fixed.back() == "gain 3");
    const Time asked = clock.now();
    const drivers::Photo photo = camera.capture(asked);
    CHECK(photo.exposure_start >= asked);
    CHECK(photo.develop().size() == cv::Size(320, 240));
    CHECK(photo.develop().type() == CV_16UC1);

    settings.format = "Mono99";
    CHECK_THROWS_WITH(photo_from_plugin(settings), Mentions("cannot give the format Mono99"));
    CHECK_THROWS_WITH(photo_from_plugin({CameraType::genicam, "Fake_1", 4096, 240}), Mentions("4096 x 240"));
    CHECK_THROWS_WITH(photo_from_plugin({CameraType::genicam, "Fake_2"}), Mentions("cannot be opened"));
}
