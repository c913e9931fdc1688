// The renderer is the truth that vision is measured against, so its sizes and places are checked by plain arithmetic.
#include "drivers/sim/optics/renderer.hpp"

#include <cmath>
#include <numbers>
#include <opencv2/core.hpp>

#include "drivers/sim/optics/outline.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace drivers::sim;
using specs::DefectKind;
using std::numbers::pi;

const specs::Geometry geometry{8, 6, {0.48, 0.48}, {0.52, 0.52}, {8, 7}};

/// Grey glass whose dots take three quarters of the light, so that the sums below are simple.
Glass plain_glass(std::vector<Defect> defects = {}) {
    return {geometry, specs::Polarity::positive, Colour::all(0.6F), Colour::all(0.15F), false, 0, 1, 0, 0, 0, 0,
            0,        std::move(defects)};
}

Conditions even_light(double mm_per_pixel = 0.02) {
    // A little noise keeps rounding to 8 bits from adding up.
    return {.mm_per_pixel = mm_per_pixel,
            .margin_mm = 0.1,
            .keystone = {},
            .distortion = 0,
            .unevenness = 0,
            .grain = 0,
            .noise = 0.004,
            .gamma = 1};
}

cv::Mat1d light_of(const Glass& glass, const Conditions& conditions, const char* pattern) {
    cv::Mat green;
    cv::extractChannel(Renderer(glass, conditions, 1).photograph(*specs::standard_pattern(pattern, geometry)), green,
                       1);
    cv::Mat1d light;
    green.convertTo(light, CV_64F, 1.0 / 255);
    return light;
}

/// The light that a defect adds, summed over the picture, in mm2 of the sensor's white.
double light_added(const Defect& defect, const char* pattern, const Conditions& conditions = even_light()) {
    const cv::Mat1d change =
        light_of(plain_glass({defect}), conditions, pattern) - light_of(plain_glass(), conditions, pattern);
    return cv::sum(change)[0] * conditions.mm_per_pixel * conditions.mm_per_pixel;
}

/// The light about a place, as a multiple of what flawless glass has there.
double gain_at(const Glass& glass, specs::PointMm at, const Conditions& conditions = even_light()) {
    const cv::Point pixel = Renderer(glass, conditions, 1).to_pixel(at);
    const cv::Rect around(pixel - cv::Point(2, 2), cv::Size(5, 5));
    return cv::mean(light_of(glass, conditions, "off")(around))[0] / 0.6;
}

}  // namespace

TEST_CASE("a defect takes or adds the light that its area says, at any scale") {
    const Conditions conditions = even_light(GENERATE(0.008, 0.02, 0.06));
    const auto near = [](double value) { return Approx(value).epsilon(0.03); };
    const specs::PointMm on_dot = geometry.centre_of({2, 2});
    const double ellipse = pi / 4 * 0.3 * 0.2;
    CAPTURE(conditions.mm_per_pixel);

    const Defect black = spot(DefectKind::black_spot, on_dot, 0.3, 0.2, 30);
    CHECK(light_added(black, "off", conditions) == near(-0.9 * 0.6 * ellipse));
    CHECK(light_added(black, "on", conditions) == near(-0.9 * 0.15 * ellipse));
    const Defect white = spot(DefectKind::white_spot, on_dot, 0.3, 0.2);
    CHECK(light_added(white, "off", conditions) == near(0.9 * (0.84 - 0.6) * ellipse));
    CHECK(light_added(white, "on", conditions) == near(0.9 * (0.84 - 0.15) * ellipse));
    CHECK(light_added(hair({2, -1}, 3, 0.03, 5, 60), "on", conditions) == near(-0.9 * 0.6 * 3 * 0.03));

    for (const Defect& electrode :
         {spot(DefectKind::pinhole, on_dot, 0.3, 0.2), dent(geometry, {{2, 2}, Side::left}, 0.3, 0.2),
          dent(geometry, {{2, 2}, Side::bottom}, 0.2, 0.3)}) {
        CHECK(light_added(electrode, "on", conditions) == near(0.45 * ellipse));
        CHECK(light_added(electrode, "checker-inv", conditions) == Approx(0).margin(0.001));
    }
    for (const Side side : {Side::left, Side::right, Side::top, Side::bottom}) {
        const Defect excess = protrusion(geometry, {{2, 2}, side}, 0.3, 0.2);
        CHECK(light_added(excess, "checker", conditions) == near(-0.45 * ellipse));
        CHECK(light_added(excess, "checker-inv", conditions) == Approx(0).margin(0.001));
    }
}

TEST_CASE("a hair in the gap between dots hides the gap's light, not the blurred picture's") {
    CHECK(light_added(hair({0.5, 1.5}, 2, 0.02, 90), "on") == Approx(-0.9 * 0.6 * 2 * 0.02).epsilon(0.05));
}

TEST_CASE("dots cover their area") {
    const cv::Mat1d change =
        light_of(plain_glass(), even_light(), "checker") - light_of(plain_glass(), even_light(), "off");
    CHECK(cv::sum(change)[0] * 0.02 * 0.02 == Approx(-0.45 * 24 * 0.48 * 0.48).epsilon(0.003));
}

TEST_CASE("a spot and a dot land where to_pixel() says, through keystone and distortion") {
    Conditions conditions = even_light();
    conditions.keystone = {0.02, -0.01};
    conditions.distortion = 0.02;
    conditions.turn_deg = GENERATE(1.5, 180.4);
    const Renderer renderer(plain_glass(), conditions, 1);
    const auto centre_of_change = [&](const Defect& defect) {
        const cv::Mat1d change =
            light_of(plain_glass({defect}), conditions, "on") - light_of(plain_glass(), conditions, "on");
        cv::Point3d sum;
        for (int y = 0; y < change.rows; ++y) {
            for (int x = 0; x < change.cols; ++x) {
                sum += change(y, x) * cv::Point3d(x, y, 1);
            }
        }
        return cv::Point2d(sum.x, sum.y) / sum.z;
    };
    CHECK(cv::norm(centre_of_change(spot(DefectKind::black_spot, {-1.3, 4.2}, 0.2, 0.2)) -
                   renderer.to_pixel({-1.3, 4.2})) < 0.05);
    CHECK(cv::norm(centre_of_change(open_lines({7}, {0})) - renderer.to_pixel(geometry.centre_of({7, 0}))) < 0.1);
    CHECK(renderer.to_glass(renderer.to_pixel({5.5, -1})).x == Approx(5.5).margin(1e-5));
}

TEST_CASE("a ragged spot keeps its longest extent and the extent across it") {
    for (unsigned seed = 0; seed < 10; ++seed) {
        Dice dice(seed, Dice::Use::outline);
        const std::vector<Crumb> crumbs = crumble(spot(DefectKind::black_spot, {}, 0.3, 0.22), 1, 0.001, dice);
        const auto extent = [&](double angle) {
            const auto along = [&](const Crumb& crumb) {
                return crumb.at.x * std::cos(angle) + crumb.at.y * std::sin(angle);
            };
            const auto [least, most] = std::ranges::minmax(crumbs, {}, along);
            return along(most) - along(least) + 0.001;
        };
        CHECK(extent(0) == Approx(0.3).margin(0.002));
        CHECK(extent(pi / 2) == Approx(0.22).margin(0.002));
        for (int step = 1; step < 12; ++step) {
            CHECK(extent(step * pi / 12) < 0.302);
        }
    }
}

TEST_CASE("opens, shorts, dimness and ghosting set the dots' levels") {
    Glass glass = plain_glass({open_lines({}, {5}), shorted_lines({3, 4}, {})});
    const specs::Pattern checker = *specs::standard_pattern("checker", geometry);
    const DotLevels levels = settled_levels(glass, checker);
    CHECK(DotLevels(levels.begin(), levels.begin() + 8) == DotLevels{1, 0, 1, 0.5, 0.5, 0, 1, 0});
    CHECK(DotLevels(levels.end() - 8, levels.end()) == DotLevels(8, 0));

    glass = plain_glass();
    glass.drive = 0.5;
    glass.ghost = 0.2;
    const DotLevels block = settled_levels(glass, *specs::standard_pattern("block", geometry));
    CHECK(block[0] == Approx(0.5));
    CHECK(block[5 * 8] == Approx(0.2));
    CHECK(block[5 * 8 + 7] == 0);
}

TEST_CASE("noise is as strong as stated, fresh in each frame, and the same for the same shot") {
    Conditions conditions = even_light();
    conditions.noise = 0.03;
    Renderer renderer(plain_glass(), conditions, 1);
    const specs::Pattern off = *specs::standard_pattern("off", geometry);
    const cv::Rect inside(100, 100, 200, 200);
    cv::Mat difference;
    cv::subtract(renderer.photograph(off)(inside), renderer.photograph(off)(inside), difference, cv::noArray(), CV_32F);
    cv::Scalar mean;
    cv::Scalar deviation;
    cv::meanStdDev(difference, mean, deviation);
    CHECK(deviation[1] / 255 / std::sqrt(2.0) == Approx(0.03 * std::sqrt(0.62)).epsilon(0.03));

    const Instant shot{settled_levels(plain_glass(), off), 5};
    CHECK(cv::norm(renderer.photograph(shot), Renderer(plain_glass(), conditions, 1).photograph(shot)) == 0);
    CHECK(renderer.binned(4).photograph(shot).size() == renderer.frame_size() / 4);
}

TEST_CASE("each rough condition shows in the picture") {
    using Change = void (*)(Glass&, Conditions&);
    const std::vector<Change> changes = {
        [](Glass& glass, Conditions&) { glass.raggedness = 1; },
        [](Glass& glass, Conditions&) { glass.corner_radius_mm = 1; },
        [](Glass& glass, Conditions&) { glass.off_dot_level = 0.15; },
        [](Glass& glass, Conditions&) { glass.reflective = true; },
        [](Glass& glass, Conditions&) { glass.rainbow = 0.2; },
        [](Glass& glass, Conditions&) { glass.tilt_deg = 2; },
        [](Glass&, Conditions& conditions) { conditions.vibration_px = 1; },
        [](Glass&, Conditions& conditions) { conditions.defocus_px = 1; },
        [](Glass&, Conditions& conditions) { conditions.sharpening = 1; },
        [](Glass&, Conditions& conditions) { conditions.tone_contrast = 0.5; },
        [](Glass&, Conditions& conditions) { conditions.hot_edge = 0.3; },
        [](Glass&, Conditions& conditions) { conditions.glare = 0.2; },
        [](Glass&, Conditions& conditions) {
            conditions.hot_pixels = {{70, 80}};
        },
        [](Glass&, Conditions& conditions) {
            conditions.lens_dust = {{{100, 100}}};
        },
    };
    const Glass usual = plain_glass({spot(DefectKind::black_spot, {-1, -1}, 0.4, 0.3)});
    const cv::Mat1d before = light_of(usual, even_light(), "checker");
    for (std::size_t index = 0; index < changes.size(); ++index) {
        Glass glass = usual;
        Conditions conditions = even_light();
        changes[index](glass, conditions);
        CAPTURE(index);
        CHECK(cv::norm(light_of(glass, conditions, "checker"), before, cv::NORM_INF) > 0.03);
    }
}

TEST_CASE("a large blot takes or adds the light that its area says") {
    const auto near = [](double value) { return Approx(value).epsilon(0.01); };
    const specs::PointMm middle{2.06, 1.54};
    const double ellipse = pi / 4 * 6 * 4;
    CHECK(light_added(spot(DefectKind::black_spot, middle, 6, 4, 30), "off") == near(-0.9 * 0.6 * ellipse));
    CHECK(light_added(spot(DefectKind::white_spot, middle, 6, 4), "off") == near(0.9 * (0.84 - 0.6) * ellipse));
    CHECK(light_added(spot(DefectKind::pinhole, middle, 7, 6), "on") == near(0.45 * 48 * 0.48 * 0.48));
    CHECK(light_added(protrusion(geometry, {{3, 0}, Side::top}, 3, 1.6), "on") == near(-0.45 * pi / 4 * 3 * 1.6));
    const double middle_of_bubble = pi / 4 * 3.86 * 3.86;
    CHECK(light_added(spot(DefectKind::bubble, middle, 4, 4), "off") ==
          near(0.3 * (0.84 - 0.6) * middle_of_bubble - 0.6 * 0.6 * (pi * 4 - middle_of_bubble)));
}

TEST_CASE("a ragged spot looks the same on either side of the size at which it becomes a blot") {
    const auto picture = [](double width_mm) {
        Glass glass = plain_glass({spot(DefectKind::black_spot, {2, -0.5}, 2.5, width_mm, 40)});
        glass.raggedness = 1;
        return light_of(glass, even_light(), "off");
    };
    CHECK(cv::norm(picture(1.4999), picture(1.5001), cv::NORM_INF) < 0.04);
}

TEST_CASE("dim dots are driven less, and faintly lit ones never rest") {
    const Glass glass = plain_glass({dim_dots(lines_from(4, 4), {}, 0.75), faintly_lit({1, 2}, {0}, 0.25)});
    const DotLevels levels = settled_levels(glass, *specs::standard_pattern("checker", geometry));
    CHECK(DotLevels(levels.begin(), levels.begin() + 8) == DotLevels{1, 0.25, 1, 0, 0.75, 0, 0.75, 0});
    CHECK(DotLevels(levels.begin() + 8, levels.begin() + 16) == DotLevels{0, 1, 0, 1, 0, 0.75, 0, 0.75});
}

TEST_CASE("mura, a dead LED and hot spots change the light as stated") {
    const auto near = [](double gain) { return Approx(gain).margin(0.01); };
    const double contrast = GENERATE(-0.2, 0.3);
    const Glass cloudy = plain_glass({mura({2, 1.5}, 4, 2, 0.25, contrast, 90)});
    CHECK(gain_at(cloudy, {2, 1.5}) == near(1 + contrast));
    CHECK(gain_at(cloudy, {3, 1.5}) == near(1 + contrast / 2));
    CHECK(gain_at(cloudy, {2, 3.5}) == near(1 + contrast / 2));
    CHECK(gain_at(cloudy, {3.25, 1.5}) == near(1 + contrast * 0.159));
    CHECK(gain_at(cloudy, {4.5, 1.5}) == near(1));

    // The window runs from -1.94 to 6.06, and from -1.96 to 5.04.
    const Glass wedged = plain_glass({dead_led(geometry, Side::right, 0.5, 6, 3, 0.4)});
    CHECK(gain_at(wedged, {5.8, 1.54}) == near(0.6));
    CHECK(gain_at(wedged, {3.06, 1.54 + 0.75}) == near(0.8));
    CHECK(gain_at(wedged, {-0.2, 1.54}) == near(1));

    Glass lit = plain_glass();
    lit.hot_spots = {2, Side::top, 0.3, 1};
    CHECK(gain_at(lit, {0.06, -1.8}) == near(1.295));
    CHECK(gain_at(lit, {4.06, -0.96}) == near(1.15));
    CHECK(gain_at(lit, {2.06, -1.8}) == near(1));
}

TEST_CASE("the window can lie off centre, in a bright bezel, with a shadow and leads") {
    const auto near = [](double gain) { return Approx(gain).margin(0.015); };
    Glass glass = plain_glass();
    glass.window_offset_mm = {0.5, -0.3};
    glass.bezel_light = 0.9;
    CHECK(gain_at(glass, {-1.55, 1}) == near(1.5));
    CHECK(gain_at(glass, {-1.33, 1}) == near(1));
    CHECK(gain_at(glass, {1, 4.85}) == near(1.5));

    glass = plain_glass();
    glass.bezel_shadow = 0.4;
    CHECK(gain_at(glass, {-1.44, 1.5}) == near(1 - 0.4 * 2 * 0.159));
    CHECK(gain_at(glass, {2, 1.5}) == near(1));

    glass = plain_glass();
    glass.lead_contrast = -0.1;
    for (const specs::PointMm on_lead : {specs::PointMm{0.76, -1}, {0.76, 4.5}, {-1, 1.28}, {5.5, 1.28}}) {
        CHECK(gain_at(glass, on_lead) == near(0.9));
    }
    for (const specs::PointMm clear : {specs::PointMm{0.5, -1}, {-1, 1.02}, {-1, -1}, {0.76, 1.28}}) {
        CHECK(gain_at(glass, clear) == near(1));
    }
}

TEST_CASE("a smear draws a tail to one side, and loses no light") {
    Conditions conditions = even_light();
    conditions.turn_deg = 0;
    conditions.smear_px = {20, 0};
    conditions.smear_share = 0.4;
    const Defect mark = spot(DefectKind::black_spot, {2, -1}, 1, 1);
    CHECK(light_added(mark, "off", conditions) == Approx(-0.9 * 0.6 * pi / 4).epsilon(0.01));
    CHECK(gain_at(plain_glass({mark}), {1.3, -1}, conditions) == Approx(1).margin(0.01));
    // A quarter of the tail lies beyond half its length.
    CHECK(gain_at(plain_glass({mark}), {2.7, -1}, conditions) == Approx(1 - 0.9 * 0.4 / 4).margin(0.015));
}
