#include <cmath>
#include <functional>
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "tests/support/catch.hpp"
#include "vision/motion/flicker.hpp"

namespace {

using Curve = std::function<double(double ms)>;
constexpr auto linear = vision::Transfer::linear;

/// A camera over a patch of dots with a margin round it.
struct Camera {
    Curve way;  ///< of the dots, from off to on
    double off = 0.7;
    double on = 0.15;
    double period_ms = 40;
    double exposure_ms = 20;
    double readout_ms = 0;  ///< from the top row to the bottom one
    double noise = 0.003;
    double shake_px = 0;
    Curve light = [](double) { return 1.0; };
    cv::RNG dice{1};
    double now_ms = 0;

    vision::Glimpse take() {
        constexpr int moments = 16;
        cv::Mat1f image(90, 150);
        for (int y = 0; y < image.rows; ++y) {
            double margin = 0;
            double dot = 0;
            for (int i = 0; i < moments; ++i) {
                const double ms = now_ms + readout_ms * y / image.rows + exposure_ms * (i + 0.5) / moments;
                margin += light(ms) * off / moments;
                dot += light(ms) * std::lerp(off, on, way(ms)) / moments;
            }
            for (int x = 0; x < image.cols; ++x) {
                const bool in_dot = x >= 24 && x < 126 && y >= 12 && y < 78 && x % 6 > 0 && y % 6 > 0;
                image(y, x) = static_cast<float>((x < 4 ? 0.01 : in_dot ? dot : margin) + dice.gaussian(noise));
            }
        }
        const cv::Matx23d shift(1, 0, dice.gaussian(shake_px), 0, 1, dice.gaussian(shake_px));
        cv::warpAffine(image.clone(), image, shift, image.size(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
        vision::Glimpse glimpse{{}, now_ms, now_ms + exposure_ms};
        image.convertTo(glimpse.image, CV_16U, 65535);
        now_ms += period_ms;
        return glimpse;
    }

    /// Stops when the picture has settled, or after three seconds.
    vision::Transition watch() {
        now_ms = -1000;
        vision::Transition transition(take().image, linear);
        now_ms = dice.uniform(0.0, period_ms);
        while (now_ms < 3000 && !transition.has_settled()) {
            transition.add(take());
        }
        return transition;
    }

    double way_left() const { return 1 - way(now_ms - period_ms + exposure_ms / 2); }

    vision::Flicker flicker() {
        const vision::Transition transition = watch();
        std::vector<vision::Glimpse> burst(11);
        std::ranges::generate(burst, [&] { return take(); });
        return vision::measure_flicker(transition, burst, exposure_ms, linear).value();
    }
};

Curve exponential(double rise_ms, double delay_ms = 0) {
    return [=](double ms) { return ms < delay_ms ? 0 : 1 - std::exp((delay_ms - ms) * std::log(9.0) / rise_ms); };
}

/// A slow start, as real cells have.
Curve s_shaped(double rise_ms, double delay_ms = 0) {
    const double scale = rise_ms / (std::sqrt(-std::log(0.1)) - std::sqrt(-std::log(0.9)));
    return [=](double ms) { return ms < delay_ms ? 0 : 1 - std::exp(-std::pow((ms - delay_ms) / scale, 2)); };
}

double wave(double ms, double hertz) {
    return (1 + std::sin(2 * std::numbers::pi * hertz * ms / 1000)) / 2;
}

Curve flickering(double swing, double hertz) {
    return [=](double ms) { return exponential(120)(ms) * (1 - swing * wave(ms, hertz)); };
}

double least_of(const specs::Measurement& measurement) {
    return measurement.value - measurement.uncertainty;
}

}  // namespace

TEST_CASE("A picture settles when little of its way is left, and not much later") {
    const double rise_ms = GENERATE(30, 150, 800);
    const double delay_ms = GENERATE(0, 200);
    const double period_ms = GENERATE(8, 40, 200);
    const bool negative = GENERATE(false, true);
    CAPTURE(rise_ms, delay_ms, period_ms, negative);
    Camera camera{negative ? s_shaped(rise_ms, delay_ms) : exponential(rise_ms, delay_ms), negative ? 0.04 : 0.7,
                  negative ? 0.6 : 0.15, period_ms, 6};
    camera.shake_px = 0.03;

    REQUIRE(camera.watch().has_settled());
    CHECK(camera.way_left() < 0.03);
    CHECK(camera.now_ms < 1.25 * (delay_ms + 2 * rise_ms) + 4 * period_ms);
}

TEST_CASE("Noise and vibration are not a change") {
    Camera camera{[](double) { return 1.0; }};
    camera.noise = 0.01;
    camera.shake_px = 0.15;
    CHECK_FALSE(camera.watch().has_begun());
}

TEST_CASE("A dim module settles too") {
    Camera camera{exponential(150), 0.7, GENERATE(0.5, 0.58, 0.61)};
    REQUIRE(camera.watch().has_settled());
    CHECK(camera.way_left() < 0.04);
}

TEST_CASE("Flicker within the usual limit does not pass for the end of a rise") {
    for (int trial = 0; trial < 20; ++trial) {
        const Curve rise = exponential(150 + 15 * trial);
        Camera camera{[=](double ms) { return rise(ms) * (1 - 0.1 * wave(ms + 37 * trial, 5)); }};
        REQUIRE(camera.watch().has_settled());
        CHECK(camera.way_left() < 0.27);  // 0.3 would be a dim module
    }
}

TEST_CASE("A response time's uncertainty covers the truth") {
    int covered = 0;
    int measured = 0;
    for (int trial = 0; trial < 60; ++trial) {
        cv::RNG dice(trial + 1);
        dice.next();
        const double rise_ms = dice.uniform(120.0, 500.0);
        const double delay_ms = dice.uniform(0.0, 80.0);
        Camera camera{trial % 2 == 0 ? exponential(rise_ms, delay_ms) : s_shaped(rise_ms, delay_ms)};
        camera.dice = dice;
        if (const auto time = camera.watch().response_time(specs::Quantity::rise_time, 0)) {
            ++measured;
            covered += std::abs(time->value - rise_ms) <= time->uncertainty ? 1 : 0;
            CHECK(time->uncertainty < 0.15 * rise_ms);
        }
    }
    CHECK(measured == 60);
    CHECK(covered >= 57);
}

TEST_CASE("A camera that is too slow gives no response time") {
    Camera camera{exponential(100)};
    camera.period_ms = 200;
    CHECK_FALSE(camera.watch().response_time(specs::Quantity::rise_time, 0));
}

TEST_CASE("Flicker is measured, and a steady module has none") {
    const double swing = GENERATE(0.0, 0.15, 0.4);
    const double hertz = GENERATE(3, 7);
    CAPTURE(swing, hertz);
    const specs::Measurement found = Camera{flickering(swing, hertz)}.flicker().of_dots;
    const double truth = swing / (1 - swing / 2);  // of the mean difference
    CHECK(found.value == Approx(truth).margin(found.uncertainty + 0.001));
    CHECK(found.uncertainty < 0.025 + 0.1 * truth);
}

TEST_CASE("The camera's own beating is not blamed on the module") {
    Camera camera{exponential(120)};
    camera.exposure_ms = 3;
    camera.period_ms = 33;
    camera.readout_ms = GENERATE(0, 25);
    SECTION("mains lighting") {
        camera.light = [](double ms) { return 0.95 + 0.1 * wave(ms, 100); };
        const vision::Flicker found = camera.flicker();
        CHECK(found.of_dots.value + found.of_dots.uncertainty < 0.05);
        CHECK((found.light_swing > 0.06) == (camera.readout_ms == 0));
    }
    SECTION("the panel's refresh") {
        camera.way = flickering(0.07, 67);
        CHECK(least_of(camera.flicker().of_dots) == Approx(0).margin(1e-9));
    }
}
