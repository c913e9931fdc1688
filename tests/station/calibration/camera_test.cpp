// Calibration against the simulator, whose scale, distortion and flaws are known.
#include <opencv2/imgproc.hpp>

#include "drivers/sim/optics/renderer.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "station/calibration/capture.hpp"
#include "station/calibration/store.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rendered.hpp"
#include "tests/support/scratch_folder.hpp"
#include "vision/files/image_file.hpp"

namespace tests {
namespace {

namespace sim = drivers::sim;
using specs::Polarity;

const specs::Geometry small_geometry{64, 32, {0.48, 0.48}, {0.52, 0.52}, {37, 21}};
const sim::Conditions camera{.mm_per_pixel = 0.024,
                             .frame_size = {1760, 1100},
                             .distortion = 0.02,
                             .hot_pixels = {{200, 150}, {901, 777}},
                             .lens_dust = {{{500, 400}, 30, 0.12}, {{1200, 700}, 55, 0.07}}};

std::vector<vision::Frame> frames_of(const sim::Glass& glass, specs::PointMm shift_mm,
                                     sim::Conditions conditions = camera) {
    conditions.shift_mm = shift_mm;
    return tests::photograph(glass, conditions, 5);
}

/// A good module still has a faint stain, which must never be taken for the camera's.
sim::Glass stained_glass() {
    sim::Glass glass = sim::clean_glass(small_geometry, Polarity::positive);
    glass.defects.push_back(sim::spot(specs::DefectKind::black_spot, {22, 5}, 1.2, 1.2));
    glass.defects.back().opacity = 0.12;
    glass.off_dot_level = 0.08;
    return glass;
}

const vision::Calibration& from_module() {
    static const vision::Calibration calibration = [] {
        vision::Calibrator calibrator;
        for (const specs::PointMm shift : {specs::PointMm{0, 0}, {0.4, 0.2}, {-0.3, 0.35}}) {
            calibrator.add_module(small_geometry, Polarity::positive, frames_of(stained_glass(), shift));
        }
        return calibrator.finish();
    }();
    return calibration;
}

void check_dust(const std::vector<vision::DustShadow>& found) {
    REQUIRE(found.size() == camera.lens_dust.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
        CHECK(cv::norm(found[i].centre - camera.lens_dust[i].centre) < 5);
        CHECK(found[i].radius_px == Approx(camera.lens_dust[i].radius_px).epsilon(0.35));
    }
}

/// Unevenly lit paper with a smudge of its own, under the camera's dust.
cv::Mat blank_sheet(cv::Point smudge) {
    cv::Mat1f light(camera.frame_size, 1);
    cv::circle(light, smudge, 25, 0.85, cv::FILLED);
    for (const sim::LensDust& dust : camera.lens_dust) {
        cv::circle(light, dust.centre, static_cast<int>(dust.radius_px), 1 - dust.depth, cv::FILLED);
    }
    cv::blur(light, light, {15, 15});
    for (int x = 0; x < light.cols; ++x) {
        light.col(x) *= 0.5 + 0.2 * x / light.cols;
    }
    cv::Mat1f noise(light.size());
    cv::RNG(smudge.x).fill(noise, cv::RNG::NORMAL, 0, 0.01);
    cv::Mat image;
    cv::Mat(light + noise).convertTo(image, CV_16U, 65535);
    return image;
}

}  // namespace

TEST_CASE("a good module gives the scale and distortion, and moving it shows the dust") {
    const vision::Calibration& calibration = from_module();
    CHECK(calibration.lens->mm_per_pixel == Approx(camera.mm_per_pixel).epsilon(0.001));
    CHECK(calibration.lens->k1 + calibration.lens->k2 / 2 == Approx(camera.distortion).margin(0.002));
    CHECK(calibration.dust_mapped);
    check_dust(calibration.flaws.dust);
    CHECK_FALSE(calibration.hot_pixels_mapped);
}

TEST_CASE("a module that was not moved maps no dust") {
    const auto frames = frames_of(stained_glass(), {0, 0});
    vision::Calibrator calibrator;
    for (int placement = 0; placement < 3; ++placement) {
        calibrator.add_module(small_geometry, Polarity::positive, frames);
    }
    CHECK_FALSE(calibrator.finish().dust_mapped);
    CHECK_THROWS_WITH(calibrator.add_target(frames[0].image), Mentions("cannot be found"));
    CHECK_THROWS_WITH(calibrator.add_dark(frames[0].image), Mentions("Cap the lens"));

    sim::Glass faulty = sim::clean_glass(small_geometry, Polarity::positive);
    faulty.defects.push_back(sim::open_lines({9}, {}));
    CHECK_THROWS_WITH(calibrator.add_module(small_geometry, Polarity::positive, frames_of(faulty, {0, 0})),
                      Mentions("good one"));
}

TEST_CASE("the pitch check notices another part with as many dots") {
    const auto error_of = [](specs::SizeMm pitch) {
        specs::Geometry actual = small_geometry;
        actual.pitch = pitch;
        actual.dot = {pitch.width - 0.04, pitch.height - 0.04};
        const auto frames = frames_of(sim::clean_glass(actual, Polarity::positive), {0.3, -0.2});
        const vision::GlassMap map = vision::inspect({small_geometry}, frames).map.value();
        CHECK_FALSE(vision::pitch_error(from_module(), map, small_geometry, {640, 480}));
        return vision::pitch_error(from_module(), map, small_geometry, camera.frame_size).value();
    };
    CHECK(error_of({0.52, 0.52}).value < 0.001);
    CHECK(error_of({0.52, 0.48}).value == Approx(0.04 / 0.52).margin(0.001));
}

TEST_CASE("a folder of dark frames and blank sheets gives hot pixels and dust") {
    const ScratchFolder folder;
    CHECK_THROWS_WITH(station::entries_of(folder / "missing"), Mentions("cannot be read"));
    vision::Calibrator calibrator;
    CHECK_THROWS_WITH(station::add_folder(calibrator, folder.path(), nullptr, 1), Mentions("target, dark or flat"));
    CHECK_THROWS_WITH(calibrator.finish(), Mentions("nothing to calibrate"));

    for (const int number : {1, 2}) {
        cv::Mat1b dark(camera.frame_size, 3);
        dark(20, 30) = 90;
        dark(100, 100 + number) = 200;  // in one frame only
        vision::write_image(folder / ("DARK " + std::to_string(number) + ".PNG"), dark);
        vision::write_image(folder / ("flat-" + std::to_string(number) + ".png"),
                            blank_sheet({800 + 60 * number, 200}));
    }
    folder.write("Thumbs.db", "");
    CHECK(station::add_folder(calibrator, folder.path(), nullptr, 1).size() == 4);
    const vision::Calibration calibration = calibrator.finish();
    CHECK(calibration.flaws.hot_pixels == std::vector<cv::Point>{{30, 20}});
    check_dust(calibration.flaws.dust);
    CHECK_FALSE(calibration.lens);
    CHECK_THROWS_WITH(calibrator.add_flat(blank_sheet({920, 200})), Mentions("same picture"));
    CHECK_THROWS_WITH(calibrator.add_flat(cv::Mat1b(camera.frame_size, 255)), Mentions("too bright"));
}

TEST_CASE("the live camera's dark frames give its hot pixels, and a sheet leaves its exposure alone") {
    const ScratchFolder folder;
    db::Database database(folder / "records.db");
    const specs::Part part = station::find_part(database, "GENERIC-1602-BLUE").spec.part;
    sim::SimBench bench({.conditions = {.mm_per_pixel = 0.05, .hot_pixels = {{200, 150}, {901, 277}}}});
    bench.load(part, sim::good_module(part, 1));
    vision::Calibrator calibrator;
    station::add_dark_frames(calibrator, bench);
    CHECK(calibrator.finish().flaws.hot_pixels == std::vector<cv::Point>{{200, 150}, {901, 277}});

    const drivers::Duration exposure = bench.camera().state().exposure;
    CHECK_FALSE(station::photograph_sheet(bench, vision::Transfer::by_depth).empty());
    CHECK(bench.camera().state().exposure == exposure);
}

TEST_CASE("a stored calibration comes back whole, and keeps what the next one did not measure") {
    const ScratchFolder folder;
    db::Database database(folder / "records.db");
    const auto engineer = station::Engineer::create_first(database, "engineer 1", "a long password");
    station::save_calibration(database, engineer, from_module(), false);
    CHECK_FALSE(station::latest_calibration(database, true));

    vision::Calibration dark{.flaws = {camera.frame_size, {{3, 4}}}, .hot_pixels_mapped = true};
    station::save_calibration(database, engineer, dark, false);
    const station::StoredCalibration stored = station::latest_calibration(database, false).value();
    CHECK(stored.author == "engineer 1");
    CHECK(stored.calibration.lens->to_plane({10, 20}) == from_module().lens->to_plane({10, 20}));
    CHECK(stored.calibration.flaws.hot_pixels == dark.flaws.hot_pixels);
    check_dust(stored.calibration.flaws.dust);

    dark.flaws.frame_size = {640, 480};
    CHECK_FALSE(station::save_calibration(database, engineer, dark, false).calibration.lens);

    db::add_document(database, {.format = 2, .body = "{}"});
    CHECK_THROWS_WITH(station::latest_calibration(database, false), Mentions("newer"));
    station::save_calibration(database, engineer, dark, false);
    CHECK(station::latest_calibration(database, false));
}

}  // namespace tests
