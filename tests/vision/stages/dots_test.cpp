#include <functional>

#include "tests/support/catch.hpp"
#include "tests/vision/stages/drawn.hpp"
#include "vision/dots/dimness.hpp"
#include "vision/dots/faults.hpp"

using specs::DefectKind;

namespace {

using Drive = std::function<float(const specs::Pattern&, int column, int row)>;

float commanded(const specs::Pattern& pattern, int column, int row) {
    return pattern.on(column, row) ? 1 : 0;
}

/// Under a backlight that loses a third of its light from left to right.
vision::DotSamples samples_of(const specs::Pattern& pattern, const Drive& drive) {
    vision::DotSamples samples{pattern, {}, drawn::noise({pattern.columns, pattern.rows}, 0.003)};
    for (int row = 0; row < pattern.rows; ++row) {
        for (int column = 0; column < pattern.columns; ++column) {
            const float backlight = 1 - static_cast<float>(column) / static_cast<float>(3 * pattern.columns);
            samples.median(row, column) +=
                backlight * std::lerp(drawn::bare_light, drawn::on_light, drive(pattern, column, row));
            samples.points.emplace_back().fill(samples.median(row, column));
        }
    }
    return samples;
}

std::vector<specs::Finding> faults_of(const Drive& drive) {
    std::vector<vision::DotSamples> frames;
    for (const specs::Pattern& pattern : specs::test_patterns(drawn::geometry)) {
        frames.push_back(samples_of(pattern, drive));
    }
    return name_faults(read_dots(frames, specs::Polarity::positive), frames, drawn::geometry).findings;
}

std::vector<vision::Candidate> dim_dots_of(cv::Rect dots, float on, float off,
                                           const specs::Visibility& visibility = {}) {
    const Drive drive = [&](const specs::Pattern& pattern, int column, int row) {
        const float level = commanded(pattern, column, row);
        return dots.contains({column, row}) ? std::lerp(off, on, level) : level;
    };
    const cv::Mat1f all_on = samples_of(drawn::pattern("on"), drive).median;
    return vision::find_dim_dots(all_on, samples_of(drawn::pattern("off"), drive).median,
                                 cv::Mat1b::zeros(all_on.size()), drawn::geometry, visibility)
        .candidates;
}

}  // namespace

TEST_CASE("dots that follow the patterns have no fault, however the light falls") {
    CHECK(faults_of(commanded).empty());
    CHECK(dim_dots_of({}, 1, 0).empty());
}

TEST_CASE("a short between any two rows is one short that names both") {
    const int other = GENERATE(4, 5, 7, 11, 19);
    const auto faults = faults_of([&](const specs::Pattern& pattern, int column, int row) {
        return row == 3 || row == other ? (commanded(pattern, column, 3) + commanded(pattern, column, other)) / 2
                                        : commanded(pattern, column, row);
    });
    CAPTURE(other);
    REQUIRE(faults.size() == 1);
    CHECK(faults[0].kind == DefectKind::short_circuit);
    CHECK(faults[0].rows == std::vector{3, other});
}

TEST_CASE("a weak or faintly lit line, half or patch is one finding") {
    const cv::Rect dots = GENERATE(cv::Rect(0, 0, 1, 24), cv::Rect(17, 0, 1, 24), cv::Rect(0, 23, 40, 1),
                                   cv::Rect(20, 0, 20, 24), cv::Rect(0, 0, 40, 12), cv::Rect(9, 6, 5, 4));
    const auto [on, off] = GENERATE(std::pair(0.8F, 0.0F), std::pair(1.0F, 0.2F));
    const auto found = dim_dots_of(dots, on, off);
    CAPTURE(dots, on, off);
    REQUIRE(found.size() == 1);
    CHECK(found[0].finding.kind == DefectKind::dim);
    CHECK(found[0].contrast == Approx(-0.2).margin(0.05));
}

TEST_CASE("contrast that fades softly is mura, and no fault of the drive") {
    const Drive drive = [](const specs::Pattern& pattern, int column, int row) {
        return commanded(pattern, column, row) *
               (1 - 0.25F * std::exp(static_cast<float>(-std::pow(std::hypot(column - 20, row - 12) / 4, 2))));
    };
    const cv::Mat1f all_on = samples_of(drawn::pattern("on"), drive).median;
    const auto found = vision::find_dim_dots(all_on, samples_of(drawn::pattern("off"), drive).median,
                                             cv::Mat1b::zeros(all_on.size()), drawn::geometry, {});
    CHECK(found.candidates.at(0).finding.kind == DefectKind::mura);
}

TEST_CASE("the spec says how weak a line may be") {
    CHECK(dim_dots_of({17, 0, 1, 24}, 0.93F, 0).empty());
    CHECK(dim_dots_of({17, 0, 1, 24}, 0.93F, 0, {.dim = 0.05}).size() == 1);
}
