// Aravis's fake camera, which lives in this process, shows what the simulator's camera would see.
#include <arv.h>

#include <opencv2/imgproc.hpp>

#include "db/records/documents.hpp"
#include "drivers/cameras/plugin/sources.hpp"
#include "drivers/cameras/stream_camera.hpp"
#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "specs/format/part_file.hpp"
#include "specs/support/c_handle.hpp"
#include "station/exposures.hpp"
#include "station/testing/tester.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/small_part.hpp"

namespace {

using drivers::CameraSettings;

/// A fake camera whose sensor is of the settings' size and sends what `scene` gives.
class FakeCamera {
public:
    using Scene = std::function<cv::Mat(drivers::Duration exposure)>;

    explicit FakeCamera(Scene scene) : scene_(std::move(scene)) {
        arv_disable_interface("GigEVision");
        arv_disable_interface("USB3Vision");
        arv_enable_interface("Fake");
    }

    std::unique_ptr<drivers::VideoSource> open(const CameraSettings& settings) {
        const specs::CHandle<ArvCamera, g_object_unref> camera(arv_camera_new("Fake_1", nullptr));
        ArvFakeCamera* fake = arv_fake_device_get_fake_camera(ARV_FAKE_DEVICE(arv_camera_get_device(camera.get())));
        arv_fake_camera_write_register(fake, ARV_FAKE_CAMERA_REGISTER_SENSOR_WIDTH, settings.width);
        arv_fake_camera_write_register(fake, ARV_FAKE_CAMERA_REGISTER_SENSOR_HEIGHT, settings.height);
        arv_fake_camera_set_fill_pattern(fake, fill, this);
        return drivers::open_genicam(camera.get(), settings);
    }

private:
    static void fill(ArvBuffer* buffer, void* self, guint32 exposure_us, guint32 /*gain*/, ArvPixelFormat /*format*/) {
        const cv::Mat picture = static_cast<FakeCamera*>(self)->scene_(std::chrono::microseconds(exposure_us));
        std::copy(picture.datastart, picture.dataend,
                  static_cast<uchar*>(const_cast<void*>(arv_buffer_get_data(buffer, nullptr))));
    }

    Scene scene_;
};

/// The simulator's fixture and meters under a GenICam camera.
class GenicamBench final : public drivers::Bench {
public:
    explicit GenicamBench(drivers::sim::SimBench& simulator) : simulator_(simulator) {}

    drivers::Clock& clock() override { return simulator_.clock(); }
    drivers::Fixture& fixture() override { return simulator_.fixture(); }
    drivers::Camera& camera() override { return camera_; }
    drivers::Meters& meters() override { return simulator_.meters(); }
    bool simulated() const override { return false; }

private:
    cv::Mat scene(drivers::Duration exposure) {
        drivers::Camera& behind = simulator_.camera();
        if (behind.state().exposure != exposure) {
            behind.set_exposure(exposure);
        }
        cv::Mat rgb;
        cv::cvtColor(behind.capture(clock().now()).develop(), rgb, cv::COLOR_BGR2RGB);
        return rgb;
    }

    CameraSettings settings() const {
        const cv::Size size = simulator_.camera().state().frame_size;
        return {drivers::CameraType::genicam, "Fake_1", size.width, size.height, "RGB8"};
    }

    drivers::sim::SimBench& simulator_;
    FakeCamera fake_{[this](drivers::Duration exposure) { return scene(exposure); }};
    drivers::StreamCamera camera_{clock(), settings(),
                                  [this](const CameraSettings& wanted) { return fake_.open(wanted); }};
};

}  // namespace

TEST_CASE("whole tests run through Aravis, at an exposure that is found once") {
    // The fake camera runs in real time, so how well it resolves motion depends on the computer's load.
    specs::Part part = tests::small_part();  // whose frames are drawn in time even under emulation
    std::erase_if(part.limits, [](const specs::Limit& limit) {
        using enum specs::Quantity;
        return limit.quantity == rise_time || limit.quantity == fall_time || limit.quantity == flicker;
    });
    const tests::ScratchFolder folder;
    db::Database database(folder / "lcdqc.db");
    db::add_revision(database, db::next_revision(part, {}, "engineer 1", "without limits on motion"));

    const station::Settings settings{.settle_limit = std::chrono::seconds(60)};
    drivers::sim::SimBench simulator({.pace = drivers::sim::Pace::real_time, .conditions = {.mm_per_pixel = 0.024}});
    drivers::sim::Module module = drivers::sim::good_module(part, 3);
    simulator.load(part, module);
    GenicamBench bench(simulator);

    const db::Result good = test_unit(database, bench, settings, {part.number, "good"}).result;
    CAPTURE(station::headline(good));
    CHECK(good.verdict == specs::Verdict::pass);
    CHECK(drivers::milliseconds_in(known_exposure(database, bench, part, settings).value()) ==
          Approx(20).epsilon(0.15));

    drivers::sim::plant(module, "black-spot");
    simulator.load(part, module);
    const db::Result bad = test_unit(database, bench, settings, {part.number, "bad"}).result;
    CAPTURE(station::headline(bad));
    CHECK(bad.verdict == specs::Verdict::fail);
    REQUIRE(bad.findings.size() == 1);
    CHECK(bad.findings[0].finding.size_mm() == Approx(0.45).margin(0.03));
    CHECK(db::documents(database, db::DocumentKind::exposure, part.number, false).size() == 1);
}

TEST_CASE("each Bayer pattern gives the right colours") {
    const std::string order = GENERATE("RGGB", "BGGR", "GRBG", "GBRG");
    FakeCamera fake([&](drivers::Duration) {
        const std::map<char, std::uint8_t> levels = {{'R', 200}, {'G', 100}, {'B', 50}};
        const cv::Mat1b cell =
            (cv::Mat1b(2, 2) << levels.at(order[0]), levels.at(order[1]), levels.at(order[2]), levels.at(order[3]));
        return cv::repeat(cell, 16, 16);
    });
    const auto source = fake.open({drivers::CameraType::genicam, "", 32, 32, "Bayer" + order.substr(0, 2) + "8"});
    source->grab();
    CHECK(source->retrieve().at<cv::Vec3b>(9, 9) == cv::Vec3b(50, 100, 200));
}

TEST_CASE("a GigE camera that loses packets still gives whole frames") {
    const specs::CHandle<ArvGvFakeCamera, g_object_unref> fake(arv_gv_fake_camera_new("127.0.0.1", "lossy"));
    REQUIRE(arv_gv_fake_camera_is_running(fake.get()));
    g_object_set(fake.get(), "gvsp-lost-ratio", 0.01, nullptr);
    const auto open = [](const CameraSettings& settings) {
        // By its address, so that no search for cameras is sent.
        const specs::CHandle<GInetAddress, g_object_unref> loopback(g_inet_address_new_loopback(G_SOCKET_FAMILY_IPV4));
        const specs::CHandle<ArvDevice, g_object_unref> device(
            arv_gv_device_new(loopback.get(), loopback.get(), nullptr));
        const specs::CHandle<ArvCamera, g_object_unref> camera(arv_camera_new_with_device(device.get(), nullptr));
        return drivers::open_genicam(camera.get(), settings);
    };
    drivers::RealClock clock;
    drivers::StreamCamera camera(clock, {drivers::CameraType::genicam, "", 256, 128, "Mono8"}, open);
    for (int frame = 0; frame < 500 && camera.state().damaged_frames < 3; ++frame) {
        CHECK(camera.capture(clock.now()).develop().size() == cv::Size(256, 128));
    }
    CHECK(camera.state().damaged_frames >= 3);
}
