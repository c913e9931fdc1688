#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "specs/support/error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/rendered.hpp"

using specs::DefectKind;
namespace sim = drivers::sim;

namespace {

vision::PictureProblem problem_of(const vision::Inspection& inspection) {
    REQUIRE_FALSE(inspection.problems.empty());
    CHECK(inspection.findings.empty());  // a bad picture is never the module's fault
    return inspection.problems.front();
}

/// Short strokes, like text.
specs::Pattern scribble(const specs::Geometry& geometry) {
    specs::Pattern pattern = *specs::standard_pattern("off", geometry);
    pattern.name = "photo";
    cv::Mat1b dots(geometry.rows, geometry.columns, pattern.dots.data());
    cv::RNG dice(3);
    for (int stroke = 0; stroke < geometry.rows * geometry.columns / 18; ++stroke) {
        const int column = dice.uniform(0, geometry.columns);
        const cv::Point from(column, dice.uniform(0, geometry.rows));
        cv::line(dots, from, from + (stroke % 2 == 0 ? cv::Point(3, 0) : cv::Point(0, 4)), 1);
    }
    return pattern;
}

}  // namespace

TEST_CASE("a bad picture is named with its remedy") {
    using Spoil = void (*)(sim::Conditions&);
    const auto [check, remedy, spoil] = GENERATE(table<std::string, std::string, Spoil>({
        {"focus", "Focus", [](sim::Conditions& c) { c.blur_px = 3.2; }},
        {"clipping", "Shorten the exposure", [](sim::Conditions& c) { c.brightness = 2.2; }},
        {"darkness", "Lengthen the exposure", [](sim::Conditions& c) { c.brightness = 0.05; }},
        {"resolution", "closer", [](sim::Conditions& c) { c.mm_per_pixel = 0.045; }},
        {"framing", "Seat the module", [](sim::Conditions& c) { c.shift_mm = {3, 0}; }},
        {"framing", "Seat the module", [](sim::Conditions& c) { c.shift_mm = {7, 0}; }},
        {"orientation", "Turn it round", [](sim::Conditions& c) { c.turn_deg += 180; }},
    }));
    sim::Conditions conditions;
    spoil(conditions);
    INFO(check);
    const vision::PictureProblem problem = problem_of(tests::inspect(tests::positive_glass(), conditions));
    CHECK(problem.check == check);
    CHECK_THAT(problem.message.english(), Mentions(remedy));
}

TEST_CASE("unfit pictures neither fail nor pass a good module") {
    using Spoil = void (*)(cv::Mat&);
    const auto [name, spoil] = GENERATE(table<std::string, Spoil>({
        {"a 64th of the codes", [](cv::Mat& image) { image /= 64; }},
        {"an 8th of the codes", [](cv::Mat& image) { image /= 8; }},
        {"clipped", [](cv::Mat& image) { image *= 1.6; }},
        {"smeared", [](cv::Mat& image) { cv::blur(image, image, {13, 1}); }},
        {"compressed", [](cv::Mat& image) {
             std::vector<std::uint8_t> file;
             cv::imencode(".jpg", image, file, {cv::IMWRITE_JPEG_QUALITY, 10});
             image = cv::imdecode(file, cv::IMREAD_COLOR);
         }},
        {"noisy", [](cv::Mat& image) {
             cv::Mat noise(image.size(), CV_16SC3);
             cv::randn(noise, cv::Scalar::all(0), cv::Scalar::all(30));
             cv::add(image, noise, image, {}, CV_8U);
         }},
        {"glaring", [](cv::Mat& image) {
             cv::Mat lamp = cv::Mat::zeros(image.size(), image.type());
             cv::circle(lamp, {700, 500}, 150, cv::Scalar::all(190), cv::FILLED);
             cv::blur(lamp, lamp, {81, 81});
             image += lamp;
         }},
    }));
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass());
    std::vector<vision::Frame> frames = tests::photograph(glass);
    for (vision::Frame& frame : frames) {
        spoil(frame.image);
    }
    const vision::Inspection inspection = vision::inspect(tests::setup_for(glass), frames);
    CAPTURE(name, glass.polarity, inspection.findings);
    CHECK_FALSE(inspection.problems.empty());
    CHECK(tests::verdict_of(inspection, glass.geometry) == specs::Verdict::review);
}

TEST_CASE("a module that slipped between two frames is not failed for it") {
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass());
    std::vector<vision::Frame> frames = tests::photograph(glass);
    vision::Frame& moved = frames[GENERATE(0, 2, 4)];
    const double slip_px = GENERATE(9, 22);
    cv::warpAffine(moved.image.clone(), moved.image, cv::Matx23d(1, 0, slip_px, 0, 1, slip_px / 2), moved.image.size());
    const vision::Inspection inspection = vision::inspect(tests::setup_for(glass), frames);
    CAPTURE(glass.polarity, moved.pattern.name, slip_px, inspection.findings);
    CHECK(tests::verdict_of(inspection, glass.geometry) != specs::Verdict::fail);
}

TEST_CASE("an open line still fails in a picture that is clipped or out of focus") {
    sim::Glass glass = tests::positive_glass();
    glass.defects = {sim::open_lines({9}, {})};
    const vision::Inspection inspection =
        tests::inspect(glass, GENERATE(sim::Conditions{.brightness = 1.8}, sim::Conditions{.blur_px = 3.2}));
    CHECK_FALSE(inspection.problems.empty());
    CHECK(tests::verdict_of(inspection, glass.geometry) == specs::Verdict::fail);
}

TEST_CASE("an unlit module is found in a bezel that is brighter than its window") {
    sim::Glass glass = tests::negative_glass(tests::two_lines);
    glass.bezel_light = 0.5;
    const specs::Pattern pattern = scribble(glass.geometry);
    const cv::Mat image = sim::Renderer(glass, {.margin_mm = 6}, 5).photograph(pattern);
    CHECK(vision::inspect(tests::setup_for(glass), {{pattern, image}}).frames.at(0).wrong_dots.empty());
    CHECK(tests::inspect(glass).findings.empty());
}

TEST_CASE("identical pixels are a stale camera, not a dead display") {
    const sim::Glass glass = tests::positive_glass();
    std::vector<vision::Frame> frames = tests::photograph(glass);
    frames[3].image = frames[2].image.clone();
    const vision::PictureProblem problem = problem_of(vision::inspect(tests::setup_for(glass), frames));
    CHECK(problem.check == "repeated_frame");
    CHECK(problem.fatal);
}

TEST_CASE("an empty fixture is an error, in the dark or in the light") {
    const int level = GENERATE(4, 120, 255);
    std::vector<vision::Frame> frames;
    for (const specs::Pattern& pattern : specs::standard_patterns(tests::graphic)) {
        frames.push_back({pattern, cv::Mat(600, 900, CV_8UC3)});
        cv::randn(frames.back().image, cv::Scalar::all(level), cv::Scalar::all(2));
    }
    CHECK(problem_of(vision::inspect({tests::graphic}, frames)).fatal);
    CHECK(problem_of(vision::inspect({tests::graphic}, {frames[0]})).fatal);
}

TEST_CASE("the frames of another part are an error") {
    const auto [shown, told] =
        GENERATE(std::pair(tests::graphic, tests::characters), std::pair(tests::two_lines, tests::graphic));
    std::vector<vision::Frame> frames = tests::photograph(tests::positive_glass(shown));
    for (vision::Frame& frame : frames) {
        frame.pattern = *specs::standard_pattern(frame.pattern.name, told);
    }
    const vision::Inspection inspection = vision::inspect({told}, frames);
    CHECK(inspection.findings.empty());
    CHECK(std::ranges::any_of(inspection.problems, &vision::PictureProblem::fatal));
}

TEST_CASE("frames of different sizes are refused") {
    std::vector<vision::Frame> frames = tests::photograph(tests::positive_glass());
    frames[1].image = frames[1].image.rowRange(0, 500);
    CHECK_THROWS_WITH(vision::inspect({tests::graphic}, frames), Mentions("differ in size"));
    CHECK_THROWS_AS(vision::inspect({tests::graphic}, {}), specs::Error);
}

TEST_CASE("one hand-held photograph of any pattern is read dot for dot") {
    const sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass(),
                                      tests::negative_glass(tests::two_lines), tests::reflective_glass());
    sim::Conditions conditions;
    conditions.mm_per_pixel = GENERATE(0.024, 0.06);
    conditions.margin_mm = 8;
    conditions.turn_deg = -6;
    conditions.keystone = {0.05, 0.03};
    conditions.distortion = 0.03;
    conditions.sharpening = 0.6;
    specs::Pattern pattern = scribble(glass.geometry);
    const cv::Mat image = sim::Renderer(glass, conditions, 5).photograph(pattern);
    const std::vector<specs::Dot> misstated{{0, 0}, {17, 3}, {39, 7}};
    for (const specs::Dot dot : misstated) {
        pattern.dots[dot.row * pattern.columns + dot.column] ^= 1;
    }
    const vision::Inspection inspection = vision::inspect(tests::setup_for(glass), {{pattern, image}});
    CAPTURE(glass.geometry.rows, glass.polarity, conditions.mm_per_pixel);
    REQUIRE(inspection.frames.size() == 1);
    CHECK(inspection.frames[0].wrong_dots == misstated);
    CHECK(inspection.missing_patterns.size() == 5);
}

TEST_CASE("in one photograph, a dark hair is followed across dark dots") {
    sim::Glass glass = tests::positive_glass();
    glass.defects = {sim::hair({12, 6}, 9, 0.03, 35, 60)};
    const specs::Pattern pattern = scribble(glass.geometry);
    const vision::Inspection inspection =
        vision::inspect(tests::setup_for(glass), {{pattern, sim::Renderer(glass, {}, 5).photograph(pattern)}});
    CAPTURE(inspection.findings);
    REQUIRE(inspection.findings.size() == 1);
    CHECK(inspection.findings[0].kind == DefectKind::line);
    CHECK(inspection.findings[0].length_mm == Approx(9).epsilon(0.1));
}

TEST_CASE("a character module whose dots are a little larger than its spec says is still read") {
    specs::Geometry built = tests::two_lines;
    built.pitch = {0.618, 0.67};
    built.dot = {0.568, 0.62};
    const sim::Glass glass = tests::negative_glass(built);
    const vision::Inspection inspection = vision::inspect({tests::two_lines, glass.polarity}, tests::photograph(glass));
    CHECK(inspection.dots_read);
    CHECK(inspection.findings.empty());
}
