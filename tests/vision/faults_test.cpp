#include <numeric>

#include "tests/support/catch.hpp"
#include "tests/support/rendered.hpp"

using specs::DefectKind;
using specs::Quantity;
namespace sim = drivers::sim;

namespace {

std::vector<int> from_to(int first, int last) {
    std::vector<int> numbers(last - first + 1);
    std::iota(numbers.begin(), numbers.end(), first);
    return numbers;
}

/// The frames of a module whose dot (column, row) is driven as `level` says, whatever the pattern.
template <typename Level>
vision::Inspection inspect_showing(const sim::Glass& glass, const Level& level) {
    const sim::Renderer renderer(glass, {}, 1);
    std::vector<vision::Frame> frames;
    for (const specs::Pattern& pattern : specs::standard_patterns(glass.geometry)) {
        sim::Instant shot{{}, static_cast<unsigned>(frames.size())};
        for (int row = 0; row < pattern.rows; ++row) {
            for (int column = 0; column < pattern.columns; ++column) {
                shot.levels.push_back(static_cast<float>(level(pattern, column, row)));
            }
        }
        frames.push_back({pattern, renderer.photograph(shot)});
    }
    return vision::inspect(tests::setup_for(glass), frames);
}

}  // namespace

TEST_CASE("opens and shorts are named once, by their lines") {
    sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass(), tests::reflective_glass());
    const sim::Defect fault = GENERATE(sim::open_lines({0}, {}), sim::open_lines({}, {7}), sim::open_lines({13}, {5}),
                                       sim::shorted_lines({11, 12}, {}), sim::shorted_lines({}, {2, 3}),
                                       sim::shorted_lines({17}, {4}), sim::open_lines(from_to(0, 19), {}));
    glass.defects = {fault};
    const vision::Inspection inspection = tests::inspect(glass);
    CAPTURE(glass.polarity, fault.finding.columns, fault.finding.rows);
    REQUIRE(inspection.findings.size() == 1);
    CHECK(inspection.findings[0].kind == fault.finding.kind);
    CHECK(inspection.findings[0].columns == fault.finding.columns);
    CHECK(inspection.findings[0].rows == fault.finding.rows);
    CHECK(inspection.problems.empty());
}

TEST_CASE("each frame lists exactly its wrong dots") {
    sim::Glass glass = tests::positive_glass();
    glass.defects = {sim::open_lines({30}, {10})};
    for (const vision::FrameReading& frame : tests::inspect(glass).frames) {
        const bool commanded = frame.name == "on" || frame.name == "checker";
        CHECK(frame.wrong_dots == std::vector<specs::Dot>(commanded ? 1 : 0, {30, 10}));
    }
}

TEST_CASE("a line that is broken part of the way, or only half lit, is one finding") {
    const bool faint = GENERATE(false, true);
    const vision::Inspection inspection =
        inspect_showing(tests::positive_glass(), [&](const specs::Pattern& p, int c, int r) {
            const double broken = faint ? 0.5 : (r < 9 ? 1 : 0);
            return p.on(c, r) ? (c == 20 ? broken : 1) : 0;
        });
    REQUIRE(inspection.findings.size() == 1);
    CHECK(inspection.findings[0].kind == (faint ? DefectKind::dim : DefectKind::open));
    CHECK(inspection.findings[0].columns == std::vector{20});
    CHECK(inspection.findings[0].rows == (faint ? std::vector<int>() : from_to(9, 23)));
}

TEST_CASE("an image in the wrong place is one wrong image") {
    using Shows = bool (*)(const specs::Pattern&, int, int);
    const auto [words, shows] = GENERATE(table<std::string, Shows>({
        {"exchanged", [](const specs::Pattern& p, int c, int r) { return p.on((c + 24) % 48, r); }},
        {"left to right", [](const specs::Pattern& p, int c, int r) { return p.on(47 - c, r); }},
        {"up by 3", [](const specs::Pattern& p, int c, int r) { return p.on(c, (r + 3) % 24); }},
        {"left by 1 ", [](const specs::Pattern& p, int c, int r) { return p.on((c + 1) % 48, r); }},
        {"inverted", [](const specs::Pattern& p, int c, int r) { return !p.on(c, r); }},
    }));
    const vision::Inspection inspection = inspect_showing(tests::positive_glass(), shows);
    INFO(words);
    REQUIRE(inspection.findings.size() == 1);
    CHECK(inspection.findings[0].kind == DefectKind::wrong_image);
    CHECK_THAT(inspection.findings[0].note.english(), Mentions(words));
}

TEST_CASE("a leak is one leak, and not a hundred spots") {
    sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass(), tests::reflective_glass());
    glass.defects = {sim::spot(DefectKind::lc_leak, {12, 3.5}, 6, 4, 20)};
    const vision::Inspection inspection = tests::inspect(glass);
    REQUIRE(inspection.findings.size() == 1);
    CHECK(inspection.findings[0].kind == DefectKind::lc_leak);
    CHECK(inspection.findings[0].x_mm == Approx(12).margin(0.6));
}

TEST_CASE("a window in which no dot switches is no display") {
    sim::Glass glass = GENERATE(tests::positive_glass(), tests::negative_glass());
    glass.defects = {sim::no_display()};
    const vision::Inspection inspection = tests::inspect(glass);
    CHECK(inspection.problems.empty());
    REQUIRE(inspection.findings.size() == 1);
    CHECK(inspection.findings[0].kind == DefectKind::no_display);
}

TEST_CASE("contrast, ghosting, rainbow, colour and tilt are measured") {
    const sim::Glass good = tests::positive_glass();
    const vision::Inspection sample = tests::inspect(good);
    CHECK(tests::measured(sample.measurements, Quantity::ghost).value() < 0.03);
    CHECK(tests::measured(sample.measurements, Quantity::rainbow).value() == 0);
    CHECK(tests::measured(sample.measurements, Quantity::tilt).value() < 0.05);
    CHECK(tests::measured(sample.measurements, Quantity::evenness).value() < 1.3);

    sim::Glass dim = good;
    dim.drive = 0.55;
    dim.tilt_deg = 2.4;
    const vision::Inspection dim_seen = tests::inspect(dim);
    const auto against = vision::compare(dim_seen.appearance.value(), sample.appearance.value());
    CHECK(dim_seen.findings.empty());
    CHECK(tests::measured(against, Quantity::relative_contrast).value() == Approx(0.54).margin(0.03));
    CHECK(tests::measured(against, Quantity::colour_shift).value() < 0.003);
    CHECK(tests::measured(dim_seen.measurements, Quantity::tilt).value() == Approx(2.4).margin(0.05));

    sim::Glass streaky = good;
    streaky.ghost = 0.22;

    const vision::Inspection streaky_seen = tests::inspect(streaky);
    CHECK(streaky_seen.findings.empty());
    CHECK(tests::measured(streaky_seen.measurements, Quantity::ghost).value() == Approx(0.22).margin(0.04));

    sim::Glass banded = tests::positive_glass({128, 24, good.geometry.dot, good.geometry.pitch, {72, 18}});
    banded.rainbow = 0.25;
    const vision::Inspection banded_seen = tests::inspect(banded);
    CHECK(std::ranges::all_of(banded_seen.findings, &specs::Finding::may_be_nothing));
    CHECK(tests::measured(banded_seen.measurements, Quantity::rainbow).value() > 2);

    const sim::Glass green = sim::clean_glass(good.geometry, good.polarity, sim::Tint::yellow_green);
    CHECK(tests::measured(vision::compare(tests::inspect(green).appearance.value(), *sample.appearance),
                          Quantity::colour_shift)
              .value() > 0.05);
}
