// The V4L2 camera on vivid, the kernel's own test driver.
#include <unistd.h>

#include <opencv2/core.hpp>

#include "drivers/cameras/stream_camera.hpp"
#include "tests/hardware/test_machine.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace std::chrono_literals;
using tests::set_vivid;

constexpr int colour_bars = 0;
constexpr int black = 5;
constexpr int white = 6;
constexpr int no_text = 2;

drivers::CameraSettings settings(const tests::Changes& changes = {}) {
    return tests::wiring_in(tests::example_settings(changes)).camera;
}

struct Webcam {
    explicit Webcam(const char* from = "", const char* to = "")
        : camera(clock, settings({{from, to}}), drivers::open_video_source) {}
    cv::Mat picture() { return camera.capture(clock.now()).develop(); }

    drivers::RealClock clock;
    drivers::StreamCamera camera;
};

}  // namespace

TEST_CASE("a frame from before a change is never taken for one after it", "[v4l2]") {
    // First, that the trap is real: the frame next in the queue shows the old scene, and its time says so.
    set_vivid("OSD Text Mode", no_text);
    set_vivid("Test Pattern", white);
    {
        drivers::RealClock clock;
        const std::unique_ptr<drivers::VideoSource> source = drivers::open_video_source(settings());
        source->grab();
        clock.wait(1s);
        set_vivid("Test Pattern", black);
        const drivers::Time changed = clock.now();
        CHECK(source->grab().start < changed);
        CHECK(cv::mean(source->retrieve())[1] > 200);
    }
    Webcam webcam;
    for (const int scene : {white, black, white, black}) {
        webcam.picture();
        webcam.clock.wait(500ms);
        set_vivid("Test Pattern", scene);
        CHECK((cv::mean(webcam.picture())[1] > 128) == (scene == white));
    }
    set_vivid("Test Pattern", colour_bars);
}

TEST_CASE("a camera that stalls or is unplugged is an error, and is picked up again", "[v4l2]") {
    Webcam webcam;
    webcam.picture();

    set_vivid("Percentage of Dropped Buffers", 100);
    CHECK_THROWS_WITH(webcam.picture(), Mentions("sends no pictures"));
    set_vivid("Percentage of Dropped Buffers", 0);
    CHECK(webcam.picture().size() == cv::Size(320, 180));

    set_vivid("Disconnect", 1);  // until it is closed
    CHECK_THROWS_WITH(webcam.picture(), Mentions("Check its cable"));
    CHECK(webcam.picture().size() == cv::Size(320, 180));
}

TEST_CASE("a frame that the driver marks as damaged is taken again", "[v4l2]") {
    const std::unique_ptr<drivers::VideoSource> source = drivers::open_video_source(settings());
    source->grab();
    set_vivid("Inject V4L2_BUF_FLAG_ERROR", 1);
    int damaged = 0;
    for (int frame = 0; frame < 10; ++frame) {
        source->grab();
        damaged += source->retrieve().empty() ? 1 : 0;
    }
    CHECK(damaged == 1);
}

TEST_CASE("every pixel format gives the same picture", "[v4l2]") {
    set_vivid("OSD Text Mode", no_text);
    set_vivid("Test Pattern", colour_bars);
    const auto bars_in = [](const std::string& format) {
        cv::Mat bars;
        const cv::Mat picture = Webcam("format = \"YUYV", ("format = \"" + format).c_str()).picture();
        for (int bar = 0; bar < 8; ++bar) {
            bars.push_back(picture.at<cv::Vec3b>(90, 20 + 40 * bar));
        }
        return bars;
    };
    const cv::Mat truth = bars_in("BGR3");
    CHECK(truth.at<cv::Vec3b>(5)[2] > truth.at<cv::Vec3b>(5)[0] + 100);  // the red one
    for (const char* format :
         {"YUYV", "UYVY", "NV12", "NV21", "YU12", "YV12", "RGB3", "XR24", "BA81", "GBRG", "GRBG", "RGGB", ""}) {
        CAPTURE(format);
        CHECK(cv::norm(bars_in(format), truth, cv::NORM_INF) <= 4);
    }
    const double white_16 = Webcam(R"("YUYV")", R"("Y16")").picture().at<std::uint16_t>(90, 20);
    CHECK(Webcam(R"("YUYV")", R"("Y10")").picture().at<std::uint16_t>(90, 20) == Approx(white_16).epsilon(0.01));
}

TEST_CASE("a V4L2 camera's format and controls are set and read back", "[v4l2]") {
    const drivers::CameraState state = Webcam("gain = 0", "gain = 77").camera.state();
    CHECK(specs::english(state.fixed) ==
          std::vector<std::string>{"gain 77"});  // which vivid keeps only with automatic gain off
    CHECK(specs::english(state.not_fixed) == std::vector<std::string>{"exposure"});
    CHECK(state.frame_period == 40ms);

    CHECK(Webcam().picture().type() == CV_8UC3);
    CHECK(Webcam(R"("YUYV")", R"("GREY")").picture().type() == CV_8UC1);
    CHECK(Webcam(R"("YUYV")", R"("Y16")").picture().type() == CV_16UC1);

    CHECK_THROWS_WITH(Webcam("width = 320", "width = 300").picture(), Mentions("not 300 x 180"));
    CHECK_THROWS_WITH(Webcam(R"("YUYV")", R"("MJPG")").picture(), Mentions("does not give the format MJPG"));
    CHECK_THROWS_WITH(Webcam("gain = 0", "gain = 999").picture(), Mentions("range of 0 to 255"));
    CHECK_THROWS_WITH(Webcam("# focus", "focus").picture(), Mentions("has no control of focus"));
}

TEST_CASE("a camera that this user may not use is named with its remedy", "[v4l2]") {
    Webcam().picture();  // loads the plug-in
    Webcam webcam;
    constexpr uid_t nobody = 65534;
    REQUIRE(seteuid(nobody) == 0);
    CHECK_THROWS_WITH(webcam.picture(), Mentions("adduser $USER video"));
    REQUIRE(seteuid(0) == 0);
}
