#include <opencv2/core.hpp>

#include "specs/support/strings.hpp"
#include "station/access/engineer.hpp"
#include "station/calibration/capture.hpp"
#include "station/calibration/store.hpp"
#include "tests/station/testing/processed_bench.hpp"
#include "tests/station/testing/simulated_station.hpp"

namespace {

using Process = tests::ProcessedBench::Process;

/// A camera with another curve, given from light to value.
Process with_curve(const std::function<double(double)>& value_of) {
    cv::Mat1b table(1, 256);
    const auto light = vision::Transfer(vision::Transfer::srgb).table(CV_8U);
    for (int code = 0; code < 256; ++code) {
        table(code) = cv::saturate_cast<std::uint8_t>(255 * value_of((*light)[code]));
    }
    return [table](const cv::Mat& frame, const specs::Pattern&, int) {
        cv::Mat sent;
        cv::LUT(frame, table, sent);
        return sent;
    };
}

double rec_709(double light) {
    return light < 0.018 ? 4.5 * light : 1.099 * std::pow(light, 0.45) - 0.099;
}

cv::Mat unchanged(const cv::Mat& frame, const specs::Pattern& /*driven*/, int /*run*/) {
    return frame;
}

struct ToneStation {
    explicit ToneStation(Process process, const drivers::sim::Conditions& conditions = {})
        : station({.conditions = conditions}), bench(station.bench, std::move(process)) {}

    vision::Tone calibrate() {
        station.bench.load(station.part, station.module);
        vision::Calibrator calibrator;
        station::add_placement(calibrator, station.database, bench, station.settings, station.part, {});
        CHECK(drivers::milliseconds_in(bench.camera().state().exposure) == 20);
        return save_calibration(station.database, engineer, calibrator.finish(), true).calibration.tone.value();
    }

    db::Result test() {
        station.bench.load(station.part, station.module);
        return test_unit(station.database, bench, station.settings, {station.part.number}).result;
    }

    void approve() {
        station.bench.load(station.part, station.module);
        approve_simulated(station.database, station.part,
                          measure_sample(station.database, bench, station.settings, station.part), "engineer 1");
    }

    double contrast() {
        const db::Result result = test();
        return std::ranges::find(result.measurements, specs::Quantity::contrast_ratio, &specs::Measurement::quantity)
            ->value;
    }

    tests::Station station;
    tests::ProcessedBench bench;
    station::Engineer engineer =
        station::Engineer::create_first(station.database, "engineer 1", "a long enough password");
};

}  // namespace

TEST_CASE("an sRGB camera keeps the assumed curve") {
    ToneStation srgb(unchanged, {.vibration_px = 0.3, .sharpening = GENERATE(0.0, 0.8)});
    const vision::Tone tone = srgb.calibrate();
    CAPTURE(tone.departure);
    CHECK(tone.curve.empty());
    CHECK_FALSE(tone.adapts);
}

TEST_CASE("another tone curve is measured, and contrast is then true") {
    const double truth = ToneStation(unchanged).contrast();
    const int camera = GENERATE(range(0, 5));
    ToneStation other(camera == 0   ? with_curve(rec_709)
                      : camera == 1 ? with_curve([](double light) { return light; })
                      : camera == 2 ? with_curve([](double light) { return 0.07 + 0.93 * std::pow(light, 0.5); })
                                    : Process(unchanged),
                      {.gamma = camera == 3 ? 1.8 : 0, .tone_contrast = camera == 4 ? 0.6 : 0});
    const double assumed = other.contrast();
    const vision::Tone tone = other.calibrate();
    const double measured = other.contrast();
    CAPTURE(camera, truth, assumed, measured, tone.departure);
    CHECK(assumed != Approx(truth).epsilon(0.08));
    CHECK(measured == Approx(truth).epsilon(0.03));
}

TEST_CASE("a camera whose processing follows the picture is noticed") {
    const double strength = GENERATE(0.3, 1.0);
    ToneStation adapting([strength](const cv::Mat& frame, const specs::Pattern&, int) {
        return cv::Mat(frame * std::pow(110 / std::max(cv::mean(frame)[1], 1.0), strength));
    });
    CHECK(adapting.calibrate().adapts);
    CHECK_THAT(specs::list_and(adapting.test().not_checked).english(), Mentions("camera adapts"));
}

TEST_CASE("a sheet gives the curve too, but in flickering light it gives nothing and blames no camera") {
    const bool flickers = GENERATE(false, true);
    ToneStation other([flickers, curve = with_curve(rec_709), frames = std::make_shared<int>()](
                          const cv::Mat& frame, const specs::Pattern& driven, int run) {
        return curve(frame * (flickers ? 1 + 0.1 * std::sin(2.0 * ++*frames) : 1), driven, run);
    });
    other.station.part.display.backlit = false;
    other.station.bench.load(other.station.part, drivers::sim::good_module(other.station.part, 1));
    vision::Calibrator calibrator;
    station::photograph_sheet(other.bench, {}, &calibrator);
    CHECK(calibrator.has_tone() == !flickers);
}

TEST_CASE("a new tone curve puts the approval sample out of date, and the same one again does not") {
    ToneStation other(with_curve(rec_709));
    other.approve();
    const vision::Tone first = other.calibrate();
    CHECK_THAT(station::headline(other.test()).english(), Mentions("Approve it again"));
    other.approve();
    other.station.take("S2", 2);
    CHECK(other.calibrate().curve == first.curve);
    CHECK(other.test().verdict == specs::Verdict::pass);
}
