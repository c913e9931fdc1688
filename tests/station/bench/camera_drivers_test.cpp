// What the camera drivers make of buffers, devices and versions that no stand-in camera gives.
#include <opencv2/core.hpp>

#include "drivers/cameras/plugin/plain_tuning.hpp"
#include "drivers/cameras/plugin/sources.hpp"
#include "drivers/cameras/plugin/v4l2_device.hpp"
#include "drivers/cameras/plugin/v4l2_formats.hpp"
#include "specs/support/file.hpp"
#include "station/settings.hpp"
#include "station/settings/embedded.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"
#include "vision/files/image_file.hpp"

namespace {

drivers::CameraSettings example_camera() {
    return station::read_settings(station::example_settings(), "station.toml").wiring->camera;
}

std::string_view bytes_of(const cv::Mat& image) {
    return {image.ptr<char>(), image.total() * image.elemSize()};
}

}  // namespace

TEST_CASE("an MJPG frame counts only when it decodes whole") {
    cv::Mat3b scene(96, 128);
    cv::RNG(1).fill(scene, cv::RNG::UNIFORM, 0, 255);
    const std::string whole = vision::encode_jpeg(scene, 90);
    const v4l2_pix_format format{128, 96, V4L2_PIX_FMT_MJPEG};
    const auto size_of = [&](const std::string& bytes) {
        return drivers::picture_in(bytes, format, example_camera()).size();
    };
    CHECK(size_of(whole) == scene.size());
    CHECK(size_of(whole + std::string(500, '\0')) == scene.size());
    CHECK(size_of(whole.substr(0, whole.size() / 2)).empty());
    CHECK(size_of(std::string(whole).erase(whole.size() / 2, 3000)).empty());  // a lost packet
    CHECK(size_of(vision::encode_jpeg(scene.rowRange(0, 48), 90)).empty());
    CHECK(size_of("").empty());
}

TEST_CASE("a frame that is cut short is damaged, and padding is not picture") {
    cv::Mat1b padded(6, 16, 255);
    padded.colRange(0, 10) = 70;
    const v4l2_pix_format format{.width = 10, .height = 6, .pixelformat = V4L2_PIX_FMT_GREY, .bytesperline = 16};
    CHECK(cv::mean(drivers::picture_in(bytes_of(padded), format, {}))[0] == 70);
    CHECK(drivers::picture_in(bytes_of(padded).substr(20), format, {}).empty());
}

TEST_CASE("Y16 with fewer bits fills the range, and is noticed when no one has said so") {
    cv::Mat1w twelve_bits(16, 16, 1000);
    twelve_bits.rowRange(0, 4) = 4095;
    const auto white_of = [&](std::uint32_t fourcc, std::optional<int> bits) {
        return drivers::picture_in(bytes_of(twelve_bits), {16, 16, fourcc}, {.bits = bits}).at<std::uint16_t>(0, 0);
    };
    CHECK(white_of(V4L2_PIX_FMT_Y16, 12) == 65535);
    CHECK(white_of(V4L2_PIX_FMT_Y12, {}) == 65535);
    CHECK_THROWS_WITH(white_of(V4L2_PIX_FMT_Y16, {}), Mentions("bits = 12"));
    CHECK_THROWS_WITH(white_of(V4L2_PIX_FMT_Y16, 10), Mentions("more than 10 bits"));
    twelve_bits.rowRange(0, 4) = 3000;  // merely dark
    CHECK(white_of(V4L2_PIX_FMT_Y16, {}) == 3000);
}

TEST_CASE("a Pi's own camera opened as V4L2 points to libcamera, and a full USB bus is no bad cable") {
    constexpr std::uint32_t camera = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
    CHECK_THAT(drivers::why_unusable({.driver = "rp1-cfe", .capabilities = camera}).english(), Mentions("libcamera"));
    CHECK_THAT(drivers::why_unusable({.driver = "unicam", .capabilities = camera | V4L2_CAP_IO_MC}).english(),
               Mentions("libcamera"));
    CHECK(drivers::why_unusable({.driver = "uvcvideo", .capabilities = camera}).empty());
    CHECK_THAT(
        drivers::why_unusable(
            {.driver = "uvcvideo", .capabilities = camera | V4L2_CAP_DEVICE_CAPS, .device_caps = V4L2_CAP_META_CAPTURE})
            .english(),
        Mentions("index0"));
    CHECK_THAT(drivers::stream_failure(ENOSPC).english(), Mentions("USB bandwidth") && !Mentions("cable"));
}

TEST_CASE("libcamera's version and tuning are held against the recipe") {
    drivers::CameraSettings recipe{.device = "libcamerasrc exposure-time-mode=manual analogue-gain-mode=manual",
                                   .tuning_file = "imx477_scientific.json"};
    CHECK(drivers::libcamera_warnings("0.5.2+99-bfd68f78", recipe).empty());
    CHECK(drivers::libcamera_warnings("0.10.0", recipe).empty());
    CHECK_THAT(drivers::libcamera_warnings("0.0.3", recipe).at(0).english(), Mentions("cannot fix exposure"));
    CHECK_THAT(drivers::libcamera_warnings("0.5.0+59-d83ff0a4", recipe).at(0).english(), Mentions("shears"));
    recipe = {.device = "libcamerasrc ae-enable=false"};
    CHECK_THAT(drivers::libcamera_warnings("0.6.0", recipe).at(0).english(), Mentions("exposure-time-mode=manual"));
    CHECK_THAT(drivers::libcamera_warnings("0.6.0", recipe).at(1).english(), Mentions("camera.tuning_file"));
}

TEST_CASE("a Pi's tuning is used without its denoising") {
    const tests::ScratchFolder folder;
    std::string copy;
    {
        const drivers::PlainTuning tuning(
            folder.write("own.json", R"([{"rpi.dpc": {}}, {"rpi.denoise": {"sdn": {}}}, {"rpi.ccm": {}}])"));
        copy = tuning.path();
        CHECK(specs::read_file(copy, specs::mebibyte) ==
              R"([{"x.rpi.dpc": {}}, {"x.rpi.denoise": {"sdn": {}}}, {"rpi.ccm": {}}])");
    }
    CHECK_FALSE(std::filesystem::exists(copy));
    CHECK_THROWS_WITH(drivers::PlainTuning(folder / "absent.json"), Mentions("camera.tuning_file"));
}
