#include "vision/evidence/evidence.hpp"

#include <opencv2/imgproc.hpp>

#include "tests/support/catch.hpp"

using specs::DefectKind;

namespace {

/// Even frames of a 32 x 16 module at 0.01 mm a pixel, to draw on.
struct Module {
    explicit Module(specs::Polarity of = specs::Polarity::positive) : polarity(of) {
        for (const specs::Pattern& pattern : specs::standard_patterns(geometry)) {
            frames.push_back({pattern, cv::Mat1b(1400, 2300, pattern.name == "on" ? 60 : 200)});
        }
        map->terms[0] = {300, 250};
        map->terms[1] = {100, 0};
        map->terms[2] = {0, 100};
    }

    void draw(specs::PointMm at, double diameter_mm, int shade) {
        for (vision::Frame& frame : frames) {
            cv::circle(frame.image, map->to_pixel(at), cvRound(50 * diameter_mm), shade, cv::FILLED);
        }
    }

    std::string best_for(const specs::Finding& finding) const {
        return vision::best_frame(album, finding).pattern.name;
    }

    specs::Geometry geometry{32, 16, {0.48, 0.48}, {0.52, 0.52}, {20, 11}};
    specs::Polarity polarity;
    std::vector<vision::Frame> frames;
    std::vector<vision::FrameReading> readings;
    std::optional<vision::GlassMap> map = vision::GlassMap{};
    vision::Album album{geometry, polarity, frames, readings, map};
};

cv::Rect box_of(const cv::Mat& image, const cv::Scalar& darkest, const cv::Scalar& brightest) {
    cv::Mat mask;
    cv::inRange(image, darkest, brightest, mask);
    return cv::boundingRect(mask);
}

}  // namespace

TEST_CASE("A finding is shown in the frame where it stands out") {
    Module positive;
    CHECK(positive.best_for({DefectKind::black_spot, 2, 2, 0.2, 0.2}) == "off");
    CHECK(positive.best_for({DefectKind::white_spot, 2, 2, 0.2, 0.2}) == "on");
    CHECK(positive.best_for({DefectKind::pinhole, 2, 2, 0.2, 0.2}) == "on");
    CHECK(Module(specs::Polarity::negative).best_for({DefectKind::black_spot, 2, 2, 0.2, 0.2}) == "on");

    positive.draw({3, 3}, 0.1, 40);
    positive.draw({6, 3}, 0.1, 220);
    CHECK(positive.best_for({DefectKind::line, 3, 3, 0.3, 0.1}) == "off");
    CHECK(positive.best_for({DefectKind::line, 6, 3, 0.3, 0.1}) == "on");

    positive.readings = {{"checker-inv", {{4, 0}, {4, 2}}}, {"on", {{9, 0}, {9, 1}, {9, 2}}}};
    CHECK(positive.best_for({.kind = DefectKind::short_circuit, .columns = {4, 5}}) == "checker-inv");
}

TEST_CASE("A crop shows the finding uncovered, at the place and scale that it states") {
    Module module;
    // The second lies at the very edge of the frame.
    const specs::PointMm at = GENERATE(specs::PointMm{7, 4}, specs::PointMm{-2.7, -2.2});
    module.draw(at, 0.4, 0);
    const specs::Finding spot{DefectKind::black_spot, at.x, at.y, 0.4, 0.4};
    const auto crop = vision::crop(module.album, {&spot, 1, vision::Emphasis::strong}, "").value();

    const cv::Rect dark = box_of(crop.image(cv::Rect(0, 0, 360, 360)), {0, 0, 0}, {100, 100, 100});
    const double mm_per_pixel = crop.map->mm_per_pixel(at);
    CHECK(dark.width * mm_per_pixel == Approx(0.41).margin(0.01));
    CHECK(dark.x + (dark.width - 1) / 2.0 == Approx(crop.map->to_pixel(at).x).margin(1));
    CHECK(dark.y + (dark.height - 1) / 2.0 == Approx(crop.map->to_pixel(at).y).margin(1));

    const cv::Mat bar_row = crop.image(cv::Rect(258, crop.image.rows - 15, 102, 1));
    CHECK(box_of(bar_row, {240, 240, 240}, {240, 240, 240}).width * mm_per_pixel == Approx(0.5).margin(0.01));
}

TEST_CASE("The overview marks a finding where it is") {
    const Module module;
    const specs::Finding open{.kind = DefectKind::open, .columns = {20}};
    const auto overview = vision::overview(module.album, {{&open, 1, vision::Emphasis::strong}}, "");
    CHECK(overview.image.cols <= 1400);

    const cv::Point middle = overview.map->to_pixel(module.geometry.centre_of({20, 8}));
    const cv::Rect red = box_of(overview.image.row(middle.y), {0, 0, 200}, {90, 90, 255});
    CHECK(red.x + red.width / 2.0 == Approx(middle.x).margin(2));
    CHECK(red.width * overview.map->mm_per_pixel({}) < 1);
}

TEST_CASE("A finding's tag does not cover its neighbour") {
    Module module;
    const specs::Finding first{DefectKind::black_spot, 7, 4, 0.2, 0.2};
    const specs::Finding second{DefectKind::black_spot, 8.2, 3.7, 0.2, 0.2};
    module.draw({second.x_mm, second.y_mm}, 0.2, 0);
    const auto overview = vision::overview(
        module.album, {{&first, 1, vision::Emphasis::strong}, {&second, 2, vision::Emphasis::strong}}, "");
    CHECK(overview.image.at<cv::Vec3b>(cv::Point(overview.map->to_pixel({second.x_mm, second.y_mm}))) == cv::Vec3b());
}

TEST_CASE("Without a lattice there is still an overview, and no crop") {
    Module module;
    module.map.reset();
    const specs::Finding dead{DefectKind::no_display};
    CHECK(vision::overview(module.album, {{&dead, 1, vision::Emphasis::strong}}, "").image.cols == 1150);
    CHECK_FALSE(vision::crop(module.album, {&dead, 1, vision::Emphasis::strong}, ""));
}

TEST_CASE("Linear light is shown as sRGB") {
    const auto shown = [](const cv::Mat& image, vision::Transfer transfer) {
        return static_cast<int>(vision::viewable(image, transfer).at<std::uint8_t>(0));
    };
    CHECK(shown(cv::Mat1w(1, 1, 32768), vision::Transfer::by_depth) == 188);
    CHECK(shown(cv::Mat1w(1, 1, 32896), vision::Transfer::srgb) == 128);
    CHECK(shown(cv::Mat1b(1, 1, 128), vision::Transfer::linear) == 188);
    CHECK(shown(cv::Mat1b(1, 1, 128), vision::Transfer::by_depth) == 128);
}
