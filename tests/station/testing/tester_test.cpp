#include <algorithm>
#include <thread>

#include "db/records/results.hpp"
#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "station/lots/workflow.hpp"
#include "station/settings.hpp"
#include "station/testing/approval.hpp"
#include "station/testing/evidence.hpp"
#include "station/testing/sequence.hpp"
#include "station/testing/tester.hpp"
#include "tests/station/testing/simulated_station.hpp"

using namespace std::chrono_literals;
using specs::Quantity;
using specs::Severity;
using specs::Verdict;
using tests::Station;
namespace sim = drivers::sim;

namespace {

std::optional<specs::Measurement> measured(const db::Result& result, Quantity quantity) {
    const auto found = std::ranges::find(result.measurements, quantity, &specs::Measurement::quantity);
    return found == result.measurements.end() ? std::nullopt : std::optional(*found);
}

bool fails_for(const db::Result& result, const std::string& check) {
    return std::ranges::any_of(result.reasons, [&](const specs::Reason& reason) {
        return reason.effect == Verdict::fail && reason.check == check;
    });
}

auto count_of(const db::Result& result, db::EvidenceRole role) {
    return static_cast<std::size_t>(std::ranges::count(result.evidence, role, &db::Evidence::role));
}

}  // namespace

TEST_CASE("A good module passes, through every step and with its figures measured") {
    Station at;
    std::vector<std::string> steps;
    int pictures = 0;
    at.hooks.progress = [&](const station::Progress& progress) { steps.push_back(progress.label.english()); };
    at.hooks.live = [&](const cv::Mat& picture) { pictures += picture.empty() ? 0 : 1; };
    at.module.rise_time = 140ms;
    at.module.fall_time = 190ms;

    const db::Result result = at.test();
    CHECK(result.verdict == Verdict::pass);
    CHECK(result.simulated);
    CHECK(steps == specs::english(station::test_steps(at.part)));
    CHECK(steps == std::vector<std::string>{"Power on", "Controller", "Pattern checker", "Pattern checker-inv",
                                            "Pattern block", "Pattern font", "Pattern signature", "Pattern off",
                                            "Pattern on", "Flicker", "Verdict"});
    CHECK(std::ranges::count(specs::english(result.not_checked), "shorts between lines that are driven alike") == 0);
    CHECK(pictures > 20);
    for (const auto& [quantity, truth] :
         {std::pair(Quantity::rise_time, 140.0), {Quantity::fall_time, 190.0}, {Quantity::flicker, 0.0}}) {
        const specs::Measurement found = measured(result, quantity).value();
        CHECK(found.value == Approx(truth).margin(found.uncertainty + 1e-9));
    }
    CHECK(measured(result, Quantity::logic_current).value().value == Approx(at.module.logic_current_ma).margin(0.2));
}

TEST_CASE("Each kind of fault fails for its own reason") {
    using Case = std::pair<std::string, std::string>;
    const Case fault = GENERATE(
        Case{"open-column", "open"}, Case{"short-rows", "short"}, Case{"blank", "no_display"},
        Case{"dead-chip", "controller"}, Case{"stuck-line", "controller"}, Case{"bad-ram", "controller"},
        Case{"stuck-busy", "controller"}, Case{"flicker", "flicker"}, Case{"high-current", "logic_current"},
        Case{"dead-backlight", "backlight_current"}, Case{"over-current", "short"}, Case{"dim", "relative_contrast"},
        Case{"dim-column", "dim"}, Case{"dim-half", "dim"}, Case{"short-two-apart", "short"});
    CAPTURE(fault.first);
    Station at;
    if (fault.first == "dim") {
        at.approve_good_module();
    }
    sim::plant(at.module, fault.first);
    const db::Result result = at.test();
    CHECK(fails_for(result, fault.second));
    CHECK(result.severity == Severity::major);
}

TEST_CASE("Mura and a dead LED fail as minor against the stored approval sample") {
    Station at;
    at.approve_good_module();
    sim::plant(at.module, GENERATE("mura", "dead-led"));
    const db::Result result = at.test();
    CHECK(fails_for(result, "mura"));
    CHECK(result.severity == Severity::minor);
    CHECK(count_of(result, db::EvidenceRole::crop) == 1);
}

TEST_CASE("A fault on the bus is the only reason") {
    Station at;
    const std::string fault = GENERATE("stuck-line", "bridged-lines", "bad-ram", "dead-chip");
    if (fault == "dead-chip") {
        at.part = specs::shipped_part("FDCG12864B");  // with two chips, so that one still answers
        at.request.part = at.part.number;
    }
    at.module = sim::good_module(at.part, GENERATE(1, 2));
    CAPTURE(fault, at.module.seed);
    sim::plant(at.module, fault);
    const db::Result result = at.test();
    for (const specs::Reason& reason : result.reasons) {
        CAPTURE(reason.text);
        CHECK(reason.check == "controller");
    }
    CHECK(result.severity == Severity::major);
}

TEST_CASE("Planted marks keep their verdicts at any opacity, and none is a major fault") {
    using Case = std::pair<std::string, Verdict>;
    const Case mark =
        GENERATE(Case{"speck", Verdict::pass}, Case{"small-spot", Verdict::pass}, Case{"black-spot", Verdict::fail},
                 Case{"white-spot", Verdict::fail}, Case{"bubble", Verdict::fail}, Case{"hair", Verdict::fail},
                 Case{"scratch", Verdict::fail});
    Station at;
    sim::plant(at.module, mark.first);
    // The ends of the ranges that with_any_opacity() draws from.
    sim::Defect& planted = at.module.glass.defects.at(0);
    std::vector<double> opacities;
    sim::Dice dice(1, sim::Dice::Use::opacity);
    std::generate_n(std::back_inserter(opacities), 200, [&] { return sim::with_any_opacity(planted, dice).opacity; });
    for (const double opacity : {std::ranges::min(opacities), std::ranges::max(opacities)}) {
        CAPTURE(mark.first, opacity);
        planted.opacity = opacity;
        at.request.serial += "+";
        const db::Result result = at.test();
        CHECK(result.verdict == mark.second);
        CHECK(result.severity != Severity::major);
    }
}

TEST_CASE("A required photometer reading is asked for, and the unit waits without it") {
    specs::Part part = tests::small_part();
    part.limits = {{.quantity = Quantity::backlight_luminance, .min = 50}};
    CHECK(station::readings_to_type(part, {}).empty());
    part.number = "TEST-REQUIRED";
    part.limits[0].required = true;
    Station at;
    db::add_revision(at.database, db::next_revision(part, {}, "engineer 1", "luminance is required"));
    at.request.part = part.number;
    CHECK(at.test().verdict == Verdict::review);
    at.hooks.ask_readings = [](const std::vector<Quantity>& asked) {
        return std::vector<specs::Measurement>{{asked.at(0), 80}};
    };
    CHECK(at.test().verdict == Verdict::pass);
}

TEST_CASE("A retest that passes shows no green lamp while the unit's failure stands") {
    Station station;
    station.request.lot =
        station::open_lot(station.database,
                          {.supplier = "supplier 1", .part = station.part.number, .quantity = 100, .simulated = true})
            .id;
    sim::plant(station.module, "open-column");
    REQUIRE(station.test().verdict == Verdict::fail);

    station.module = sim::good_module(station.part, 1);
    station.bench.load(station.part, station.module);
    CHECK(station::test_unit(station.database, station.bench, station.settings, station.request).result.verdict ==
          Verdict::pass);
    CHECK_FALSE(station.bench.level_of(drivers::Line::pass_lamp));
    CHECK(station.bench.level_of(drivers::Line::fail_lamp));

    station.request.retest_reason = verbatim("Seated again");
    CHECK(station.test().verdict == Verdict::pass);
}

TEST_CASE("Slight flicker on slow glass is measured, and fails nothing") {
    Station at;
    at.module.flicker = 0.08;
    at.module.rise_time = GENERATE(200ms, 300ms, 400ms);
    const db::Result result = at.test();
    CHECK(result.verdict == Verdict::pass);
    const specs::Measurement flicker = measured(result, Quantity::flicker).value();
    CHECK(flicker.value == Approx(0.08).margin(flicker.uncertainty));
}

TEST_CASE("A fault of the station is an error") {
    Station at;
    SECTION("an empty fixture") {
        at.module.present = false;
    }
    SECTION("a module upside down") {
        at.module.upside_down = true;
    }
    SECTION("a camera that is unplugged") {
        at.at_step(4, [&] { at.bench.set_camera_fault(sim::CameraFault::unplugged); });
    }
    SECTION("a camera that repeats a frame") {
        at.at_step(4, [&] { at.bench.set_camera_fault(sim::CameraFault::frozen); });
    }
    SECTION("glass too cold to settle") {
        at.module.rise_time = at.module.fall_time = 4s;
    }
    SECTION("an exception") {
        at.at_step(5, [] { throw std::logic_error("unforeseen"); });
    }

    const db::Result result = at.test();
    CHECK(result.verdict == Verdict::error);
    CHECK(result.findings.empty());
}

TEST_CASE("Stop and the lid abort a test at any step") {
    const int step = GENERATE(1, 2, 3, 6, 8, 9);
    const bool by_lid = GENERATE(false, true);
    CAPTURE(step, by_lid);
    Station at;
    bool stop = false;
    at.hooks.stop_requested = [&] { return stop; };
    at.at_step(step, [&] {
        stop = !by_lid;
        at.bench.set_lid_closed(!by_lid);
    });
    const db::Result result = at.test();
    CHECK(result.aborted);
    CHECK(result.verdict == Verdict::error);
}

TEST_CASE("In real time, another thread may open the lid") {
    Station at({.pace = drivers::sim::Pace::real_time});
    std::jthread operators_hand;
    at.at_step(4, [&] { operators_hand = std::jthread([&] { at.bench.set_lid_closed(false); }); });
    at.hooks.live = [&](const cv::Mat&) { operators_hand = {}; };  // waits for it, however busy the computer is
    CHECK(at.test().aborted);
}

TEST_CASE("The wait for each pattern follows the glass") {
    const auto bench_time = [](drivers::Duration response) {
        Station at;
        at.module.rise_time = at.module.fall_time = response;
        const drivers::Time start = at.bench.clock().now();
        CHECK(at.test().findings.empty());
        return drivers::milliseconds_in(at.bench.clock().now() - start);
    };
    CHECK(bench_time(40ms) < 1600);
    CHECK(bench_time(600ms) > 5 * 1000);
}

TEST_CASE("Without meters, readings are typed in or listed as not checked") {
    Station at({.read_back = false, .meters = false});
    at.request.readings = {{Quantity::drive_voltage, at.module.drive_voltage}};
    const db::Result untyped = at.test();
    CHECK(untyped.verdict == Verdict::pass);
    CHECK(std::ranges::count(specs::english(untyped.not_checked), "logic current") == 1);
    CHECK(std::ranges::count(specs::english(untyped.not_checked), "controller RAM") == 1);

    at.hooks.ask_readings = [&](const std::vector<Quantity>& asked) {
        CHECK(at.bench.level_of(drivers::Line::module_power));
        CHECK(std::ranges::count(asked, Quantity::drive_voltage) == 0);
        return std::vector<specs::Measurement>{{Quantity::logic_current, 30}};
    };
    CHECK(fails_for(at.test(), "logic_current"));
}

TEST_CASE("What could not be recorded is refused before the power is on") {
    Station at;
    at.hooks.progress = [](const station::Progress&) { FAIL("the test began"); };
    SECTION("an unknown part") {
        at.request.part = "NO-SUCH";
    }
    SECTION("an unknown lot") {
        at.request.lot = "NO-SUCH";
    }
    SECTION("a serial with a control character") {
        at.request.serial = "S\x01";
    }
    SECTION("a typed value that the camera measures") {
        at.request.readings = {{Quantity::ghost, 0}};
    }
    CHECK_THROWS_AS(at.test(), specs::Error);
    CHECK(db::find_results(at.database, {}).empty());
}

TEST_CASE("Evidence shows the findings, and a filthy module's is capped") {
    Station at;
    at.settings.keep_failed_frames = true;
    CHECK(at.test().evidence.size() == 1);

    for (int row = 0; row < 5; ++row) {
        for (int column = 0; column < 6; ++column) {
            at.module.glass.defects.push_back(
                sim::spot(specs::DefectKind::black_spot, {0.7 + 2.3 * column, 0.8 + 2.0 * row}, 0.3, 0.3));
        }
    }
    const db::Result result = db::load_result(at.database, at.test().id);
    CHECK(count_of(result, db::EvidenceRole::crop) == station::most_crops);
    CHECK(count_of(result, db::EvidenceRole::frame) == 8);

    const db::Evidence& crop = result.evidence.at(1);
    const specs::Finding& spot = result.findings.at(crop.finding.value()).finding;
    const cv::Mat image = station::image_of(crop);
    const vision::GlassMap map = station::placement_of(crop).value();
    const auto green_at = [&](double dx) { return image.at<cv::Vec3b>(map.to_pixel({spot.x_mm + dx, spot.y_mm}))[1]; };
    CHECK(green_at(0) + 50 < green_at(0.25));
}

TEST_CASE("Frames that are photographed and saved give the defect from disk") {
    Station at;
    sim::plant(at.module, "black-spot");
    at.bench.load(at.part, at.module);
    vision::save_frames(at.folder / "frames", station::photograph(at.database, at.bench, at.settings, at.part,
                                                                  specs::standard_patterns(at.part.geometry)));
    CHECK(at.bench.is_safe());
    const db::Result from_disk =
        station::inspect_unit(at.database, {at.folder / "frames"}, at.settings, at.request).result;
    REQUIRE(from_disk.findings.size() == 1);
    CHECK(from_disk.findings[0].finding.size_mm() ==
          Approx(at.module.glass.defects[0].finding.size_mm()).margin(0.015));
}

TEST_CASE("An approval sample serves its own source, at any exposure") {
    Station at;
    at.approve_good_module();
    CHECK_FALSE(station::approval_sample(at.database, at.part, station::FrameSource::bench));
    CHECK_FALSE(station::approval_sample(at.database, at.part, station::FrameSource::files));
    at.bench.camera().set_exposure(at.bench.camera().state().exposure * 6 / 10);
    CHECK(measured(at.test(), Quantity::relative_contrast).value().value == Approx(1).margin(0.1));
}

TEST_CASE("A faulty module cannot be the approval sample") {
    Station at;
    sim::plant(at.module, GENERATE("open-row", "empty", "over-current"));
    at.bench.load(at.part, at.module);
    CHECK_THROWS_WITH(station::measure_sample(at.database, at.bench, at.settings, at.part),
                      Mentions("cannot be the approval sample"));
    CHECK(at.bench.is_safe());
}

TEST_CASE("The warning of no approval sample names exactly what a sample would have checked") {
    Station at;
    const auto warning = [&](bool simulated) {
        return station::unchecked_without_approval(at.database, at.part, simulated).value_or(Text()).english();
    };
    const std::string before = warning(true);
    const std::vector<Text> without = at.test().not_checked;
    at.approve_good_module();
    const std::vector<Text> with = at.test().not_checked;
    CHECK(without.size() == with.size() + 5);
    for (const Text& item : without) {
        CAPTURE(item);
        CHECK((before.find(item.english()) != std::string::npos) == (std::ranges::count(with, item) == 0));
    }
    CHECK(warning(true).empty());
    CHECK(warning(false) == before);

    station::ApprovalSample sample =
        station::approval_sample(at.database, at.part, station::FrameSource::simulator).value();
    sample.font.clear();
    station::approve_simulated(at.database, at.part, sample, "engineer 1");
    CHECK_THAT(warning(true), Mentions("approves it again: font ROM."));

    sample.tone = {0, 0.5, 1};
    station::approve_simulated(at.database, at.part, sample, "engineer 1");
    CHECK_THAT(warning(true), Mentions("tone curve has changed") && Mentions("No unit can pass"));
    CHECK(at.test().verdict == Verdict::review);
}

TEST_CASE("A serial that does not fit the part's pattern is refused before the power comes on") {
    Station at;
    at.part.number = at.request.part = "TEST-PATTERNED";
    at.part.serial_pattern = "SN####";
    db::add_revision(at.database, db::next_revision(at.part, {}, "engineer 1", "a part for tests"));
    at.open_lot();
    int steps = 0;
    at.hooks.progress = [&](const station::Progress&) { ++steps; };
    at.request.serial = "PO-4711";
    CHECK_THROWS_WITH(at.test(), Mentions("PO-4711") && Mentions("SN####"));
    CHECK(steps == 0);
    CHECK(db::find_results(at.database, {}).empty());

    at.request.serial = "sn2001";
    CHECK(at.test().serial == "sn2001");

    // A unit that the station numbered itself can be tested again.
    at.request.serial = "";
    at.request.serial = at.test().serial;
    CHECK(at.test().serial == at.request.serial);

    at.request = {.part = at.part.number, .serial = "FIRST", .purpose = db::Purpose::first_article};
    CHECK(at.test().serial == "FIRST");
}
