#include <algorithm>
#include <functional>

#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "station/testing/verdict.hpp"
#include "tests/support/catch.hpp"

using specs::DefectKind;
using specs::Quantity;
using specs::Severity;
using specs::Verdict;
using station::Examination;
using FaultKind = drivers::ControllerFault::Kind;

namespace {

using Change = std::function<void(Examination&)>;

const specs::Part& part() {
    return specs::shipped_part("FB12864GL-FGBW-02");
}

/// Every check ran on a flawless module.
Examination sound() {
    Examination examination;
    vision::Inspection& seen = examination.inspection;
    seen.map.emplace();
    seen.appearance = {0.1, 0.7};
    seen.dots_read = seen.glass_searched = seen.lines_told_apart = true;
    seen.mm_per_pixel = 0.02;
    seen.smallest_spot_mm = 0.035;
    seen.thinnest_line_mm = 0.008;
    seen.measurements = {{Quantity::contrast_ratio, 7}, {Quantity::ghost, 0.01}};
    examination.bench = {.completed = true, .read_back = true};
    return examination;
}

station::Conclusion after(const std::vector<Change>& changes, const specs::Part& of = part()) {
    Examination examination = sound();
    for (const Change& change : changes) {
        change(examination);
    }
    return station::conclude(of, examination);
}

Change with_spot(double size_mm, double uncertainty_mm) {
    return [=](Examination& e) {
        e.inspection.findings.push_back(
            {DefectKind::black_spot, 9, 9, size_mm, size_mm, uncertainty_mm, uncertainty_mm});
    };
}

Change with_controller(FaultKind kind) {
    return [=](Examination& e) { e.bench->controller_fault = {kind, verbatim("something is wrong")}; };
}

Change with_optics(double mm_per_pixel, double spot_px, double line_px) {
    return [=](Examination& e) {
        e.inspection.mm_per_pixel = mm_per_pixel;
        e.inspection.smallest_spot_mm = spot_px * mm_per_pixel;
        e.inspection.thinnest_line_mm = line_px * mm_per_pixel;
    };
}

void too_dark(Examination& examination) {
    examination.inspection = {.problems = {{"darkness", verbatim("Too dark."), true}}};
}

bool lists(const std::vector<Text>& names, const std::string& name) {
    return std::ranges::count(specs::english(names), name) == 1;
}

const std::vector<Change> gaps{
    [](Examination& e) { e.inspection.dots_read = false; },
    [](Examination& e) { e.inspection.glass_searched = false; },
    [](Examination& e) { e.inspection.missing_patterns = {"block"}; },
    [](Examination& e) {
        e.inspection.problems = {{"clipping", verbatim("Too bright.")}};
    },
    [](Examination& e) { e.inspection.measurements.pop_back(); },
    [](Examination& e) { e.inspection.smallest_spot_mm = 0; },
    [](Examination& e) { e.approval_sample = std::exchange(e.inspection.appearance, std::nullopt); },
    with_optics(0.05, 1.8, 0.5),
    with_optics(0.02, 15, 4),
};

}  // namespace

TEST_CASE("A unit passes on evidence, and what was not checked is listed") {
    const station::Conclusion conclusion = after({});
    CHECK(conclusion.verdict == Verdict::pass);
    CHECK_FALSE(conclusion.severity);
    for (const std::string& name :
         {std::string("contrast"), {"colour"}, {"logic current"}, part().checks.front().name}) {
        CAPTURE(name);
        CHECK(lists(conclusion.not_checked, name));
    }
    CHECK_FALSE(lists(conclusion.not_checked, "controller RAM"));
    CHECK(lists(after({[](Examination& e) { e.bench->read_back = false; }}).not_checked, "controller RAM"));
}

TEST_CASE("Nothing passes by default") {
    CHECK(station::conclude(part(), {}).verdict == Verdict::error);
    CHECK(after({[](Examination& e) { e.bench.emplace(); }}).verdict == Verdict::error);
    CHECK(after({[](Examination& e) { e.measurements = {{Quantity::logic_current, NAN}}; }}).verdict == Verdict::error);
}

TEST_CASE("A check that did not run gives review, which only a retest settles, and hides no failure") {
    const std::size_t gap = GENERATE(range<std::size_t>(0, gaps.size()));
    CAPTURE(gap);
    const station::Conclusion held = after({gaps[gap]});
    CHECK(held.verdict == Verdict::review);
    CHECK_FALSE(held.reasons.at(0).severity);

    const station::Conclusion failed = after({gaps[gap], with_spot(0.5, 0.01)});
    CHECK(failed.verdict == Verdict::fail);
    CHECK(failed.severity == Severity::minor);
    CHECK(failed.reasons.at(0).findings == std::vector<std::size_t>{0});
}

TEST_CASE("A size that could flip the verdict gives review") {
    CHECK(after({with_spot(0.19, 0.005)}).verdict == Verdict::pass);
    CHECK(after({with_spot(0.19, 0.02)}).verdict == Verdict::review);
    CHECK(after({with_spot(0.21, 0.005)}).verdict == Verdict::fail);
}

TEST_CASE("A fault of the station blames no module") {
    const Change fault = GENERATE(Change([](Examination& e) { e.station_fault = verbatim("The camera is gone."); }),
                                  Change([](Examination& e) {
                                      e.inspection.problems = {{"focus", verbatim("Blurred."), true}};
                                  }));
    const station::Conclusion conclusion = after({with_spot(0.5, 0), fault});
    CHECK(conclusion.verdict == Verdict::error);
    CHECK_FALSE(conclusion.severity);
    CHECK(conclusion.findings.empty());
}

TEST_CASE("A silent controller fails only a module that is there") {
    const Change silent = with_controller(GENERATE(FaultKind::no_answer, FaultKind::stuck_busy));
    const Change blank = [](Examination& e) { e.inspection = {.findings = {{DefectKind::no_display}}}; };
    const Change no_current = [](Examination& e) { e.measurements = {{Quantity::backlight_current, 0}}; };
    CHECK(after({silent}).severity == Severity::major);
    CHECK(after({silent, blank}).severity == Severity::major);
    CHECK(after({silent, too_dark, no_current}).verdict == Verdict::error);
}

TEST_CASE("The bus and the meters can fail a module without the camera, but never pass it") {
    const auto backlight = [](double ma) {
        return [=](Examination& e) { e.measurements = {{Quantity::backlight_current, ma}}; };
    };
    CHECK(after({too_dark, with_controller(FaultKind::data_line)}).severity == Severity::major);
    CHECK(after({too_dark, backlight(100)}).severity == Severity::major);
    CHECK(after({too_dark, backlight(45)}).verdict == Verdict::error);

    const station::Conclusion cut =
        after({[](Examination& e) { e = {.bench = {{.over_current = verbatim("180 mA")}}}; }});
    CHECK(cut.severity == Severity::major);
    CHECK(cut.findings.at(0).kind == DefectKind::short_circuit);
}

TEST_CASE("Contrast is held against the approval sample") {
    const auto sample = [](double off_level) { return [=](Examination& e) { e.approval_sample = {0.1, off_level}; }; };
    CHECK(after({sample(0.7)}).verdict == Verdict::pass);
    CHECK_FALSE(lists(after({sample(0.7)}).not_checked, "contrast"));
    CHECK(after({sample(0.7), [](Examination& e) { e.inspection.appearance->on_level = 0.5; }}).severity ==
          Severity::major);
}

TEST_CASE("0.026 mm a pixel is fine enough for every shipped part") {
    for (const specs::Part& shipped : specs::shipped_parts()) {
        CAPTURE(shipped.number);
        const Change contrast = [](Examination& e) { e.inspection.measurements.front().value = 20; };
        CHECK(after({contrast, with_optics(0.0265, 3, 1)}, shipped).verdict == Verdict::pass);
    }
    CHECK_THAT(after({with_optics(0.05, 1.8, 0.5)}).reasons.at(0).text.english(), Mentions("mm a pixel"));
}

TEST_CASE("The five patterns pass, and what the signature would prove is listed") {
    const std::string shorts = "shorts between lines that are driven alike";
    CHECK_FALSE(lists(after({}).not_checked, shorts));
    const station::Conclusion five = after({[](Examination& e) { e.inspection.lines_told_apart = false; }});
    CHECK(five.verdict == Verdict::pass);
    CHECK(lists(five.not_checked, shorts));
}

TEST_CASE("No unit passes without a required reading, and the reason says how to get it") {
    using Case = std::pair<Quantity, std::string>;
    const Case missing =
        GENERATE(Case{Quantity::logic_current, "a meter, and test again with the value typed in"},
                 Case{Quantity::backlight_luminance, "a photometer, and test again with the value typed in"},
                 Case{Quantity::relative_contrast, "approval sample"}, Case{Quantity::colour_shift, "colour frames"},
                 Case{Quantity::pitch_error, "Calibrate this camera"}, Case{Quantity::flicker, "in the fixture"},
                 Case{Quantity::tilt, "frames again"});
    specs::Part strict = part();
    strict.limits = {{.quantity = missing.first, .max = 5}};
    const Change from_disk = [](Examination& e) { e.bench.reset(); };
    CHECK(after({from_disk}, strict).verdict == Verdict::pass);

    strict.limits[0].required = true;
    const station::Conclusion held = after({from_disk}, strict);
    CHECK(held.verdict == Verdict::review);
    REQUIRE(held.reasons.size() == 1);
    CHECK_FALSE(held.reasons[0].severity);
    CHECK_THAT(held.reasons[0].text.english(), Mentions(label_of(missing.first).english()) && Mentions(missing.second));
    CHECK(after({with_spot(0.5, 0)}, strict).verdict == Verdict::fail);
    CHECK(after({[&](Examination& e) { e.measurements = {{missing.first, 1}}; }}, strict).verdict == Verdict::pass);
}

TEST_CASE("A controller's fault is reported once, and marks on the glass beside it") {
    const Change wrong_dots = [](Examination& e) {
        e.inspection.findings = {{.kind = DefectKind::open, .rows = {3}},
                                 {.kind = DefectKind::short_circuit, .rows = {4, 5}},
                                 {.kind = DefectKind::wrong_image}};
    };
    const Change fault = with_controller(GENERATE(FaultKind::data_line, FaultKind::bad_ram, FaultKind::dead_chip));
    const station::Conclusion once = after({wrong_dots, with_spot(0.5, 0), fault});
    REQUIRE(once.reasons.size() == 2);
    CHECK(once.reasons[0].check == "controller");
    CHECK(once.reasons[1].findings == std::vector<std::size_t>{0});
    REQUIRE(once.findings.size() == 1);
    CHECK(once.findings[0].kind == DefectKind::black_spot);
    CHECK(lists(once.not_checked, "opens and shorts"));

    CHECK(after({wrong_dots}).reasons.size() == 3);
    CHECK(after({wrong_dots, with_controller(FaultKind::bad_status)}).reasons.size() == 4);
}
