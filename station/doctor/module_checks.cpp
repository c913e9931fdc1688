#include <fmt/core.h>

#include <algorithm>

#include "drivers/controllers/diagnosis.hpp"
#include "drivers/exposure.hpp"
#include "drivers/powered_module.hpp"
#include "specs/judging/resolution.hpp"
#include "specs/support/strings.hpp"
#include "station/calibration/store.hpp"
#include "station/doctor/check_names.hpp"
#include "station/doctor/examiner.hpp"
#include "station/exposures.hpp"
#include "station/testing/sequence.hpp"
#include "vision/analysis.hpp"

namespace station {
namespace {

constexpr double panel_refresh_ms = 15;  // panels are scanned at 64 to 70 Hz
constexpr double most_exposure_drift = 1.3;
constexpr double soft_blur_px = 1.8;  // twice what a sharp lens gives

Check check_readings(const std::vector<specs::Measurement>& readings, const specs::Part& part) {
    if (readings.empty()) {
        return {check_name::readings, Health::skipped, tr("there are no meters")};
    }
    for (const specs::Measurement& reading : readings) {
        const specs::Limit* limit = part.limit_for(reading.quantity);
        if (limit != nullptr && (reading.value < limit->min.value_or(reading.value) ||
                                 reading.value > limit->max.value_or(reading.value))) {
            return {
                check_name::readings, Health::warning,
                tr("{}; the {} should be {}", describe(readings), label_of(reading.quantity), specs::describe(*limit)),
                tr("Good modules would fail. Check the supplies, the contrast potentiometer, and the shunts in the "
                   "settings.")};
        }
    }
    std::vector<Text> unread;
    for (const specs::Quantity quantity : readings_to_type(part, readings)) {
        unread.emplace_back(label_of(quantity));
    }
    if (!unread.empty()) {
        return {check_name::readings, Health::warning,
                tr("{}; nothing here can tell the {}", describe(readings), specs::list_or(unread)),
                tr("Add a meter, or have the operator type it in. A bench supply cannot resolve a milliampere.")};
    }
    return {check_name::readings, Health::ok, describe(readings)};
}

Check check_exposure(drivers::Duration best, std::optional<drivers::Duration> in_use, const Settings& settings) {
    const double best_ms = drivers::milliseconds_in(best);
    const Text found = tr("{:.3g} ms suits this part", best_ms);
    if (const double used_ms = drivers::milliseconds_in(in_use.value_or(best));
        std::max(used_ms / best_ms, best_ms / used_ms) > most_exposure_drift) {
        return {check_name::exposure, Health::warning, tr("{}, but tests use {:.3g} ms", found, used_ms),
                settings.exposure ? tr("Change camera.exposure_ms in the settings.")
                                  : tr("Photograph the approval sample again, which finds it afresh.")};
    }
    if (best_ms < panel_refresh_ms) {
        return {check_name::exposure, Health::warning,
                tr("{}, which is shorter than one scan of the panel, so bands may show", found),
                tr("Close the aperture or lower the gain.")};
    }
    return {check_name::exposure, Health::ok, found};
}

Check check_field(cv::Size frame, const specs::Part& part) {
    const specs::CameraNeed need = specs::camera_need(part);
    const Text found =
        tr("this window needs {}, and the camera has {} x {}", describe(need), frame.width, frame.height);
    if (need.is_met_by(frame.width, frame.height)) {
        return {check_name::field, Health::ok, found};
    }
    return {check_name::field, Health::warning, found,
            tr("No lens shows it whole and finely enough, so its modules will go to review. Use a camera with more "
               "pixels, or inspect them by eye.")};
}

void report_pictures(const Examiner& examiner, const vision::Inspection& seen, const specs::Part& part) {
    for (const vision::PictureProblem& problem : seen.problems) {
        examiner.report({problem.label(), problem.fatal ? Health::problem : Health::warning, problem.message});
    }
    const bool blank = std::ranges::count(seen.findings, specs::DefectKind::no_display, &specs::Finding::kind) > 0;
    if (!seen.map || blank) {
        if (std::ranges::none_of(seen.problems, &vision::PictureProblem::fatal)) {
            examiner.report({check_name::focus, Health::problem, tr("no dot switches"),
                             tr("Adjust the contrast, with its live reading, until the patterns show.")});
        }
        return;
    }
    const auto untold = [&](const char* name) {
        return std::ranges::count(seen.problems, name, &vision::PictureProblem::check) == 0;
    };
    if (untold("focus")) {
        const double blur_px = seen.blur_mm / seen.mm_per_pixel;
        examiner.report(
            {check_name::focus, blur_px > soft_blur_px ? Health::warning : Health::ok,
             tr("the dots' edges are blurred by {:.3f} mm, or {:.1f} pixels", seen.blur_mm, blur_px),
             blur_px > soft_blur_px ? tr("Focus on the dots; the live view on the Set-up page helps.") : Text()});
    }
    if (untold("resolution") && seen.glass_searched) {
        Check check{check_name::resolution, Health::ok,
                    tr("{:.4f} mm a pixel shows spots from {:.3f} mm and lines from {:.3f} mm", seen.mm_per_pixel,
                       seen.smallest_spot_mm, seen.thinnest_line_mm)};
        for (const specs::UnresolvedRow& row :
             specs::unresolved_rows(part, {seen.mm_per_pixel, seen.smallest_spot_mm, seen.thinnest_line_mm})) {
            check.health = Health::warning;
            check.remedy = specs::sentences({check.remedy, row.text});
        }
        examiner.report(check);
    }
    const auto wrong = [](const vision::FrameReading& frame) { return !frame.wrong_dots.empty(); };
    if (const auto frame = std::ranges::find_if(seen.frames, wrong); frame != seen.frames.end()) {
        examiner.report({check_name::patterns, Health::problem,
                         tr("{} dots are wrong in pattern {}", frame->wrong_dots.size(), frame->name),
                         tr("If the module is good, check the select lines, and camera.turn_deg and camera.mirror in "
                            "the settings.")});
    } else if (seen.dots_read) {
        examiner.report({check_name::patterns, Health::ok, tr("every dot is right in every pattern")});
    }
}

}  // namespace

Check check_controller(drivers::Display& display, const specs::Part& part) {
    if (!display.test_controller()) {
        return {check_name::controller, Health::skipped, tr("it cannot be read over this bus and this fixture")};
    }
    if (const std::optional<drivers::ControllerFault> fault = display.fault()) {
        std::vector<Text> remedies = drivers::usual_causes(part, *fault);
        remedies.push_back(
            tr("Try another module. If that fails too, switch each line in turn and follow it with a multimeter."));
        return {check_name::controller, Health::problem, fault->text, specs::sentences(remedies)};
    }
    return {check_name::controller, Health::ok, tr("status, data lines and RAM are right")};
}

void examine_with_module(const Examiner& examiner, drivers::Bench& bench, const specs::Part& part) {
    // The pictures are taken at the best exposure, whatever tests use, so that a poor one hides nothing else.
    Settings settings = examiner.settings;
    bool ready = false;
    examiner.attempt(check_name::field, [&] { examiner.report(check_field(bench.camera().state().frame_size, part)); });
    examiner.attempt(check_name::power, [&] {
        drivers::PoweredModule module(bench, part);
        const Check controller = check_controller(module.display(), part);
        examiner.report(controller);
        examiner.report(check_readings(module.measure(), part));
        ready = controller.health != Health::problem && examiner.attempt(check_name::exposure, [&] {
            const drivers::Duration before = bench.camera().state().exposure;
            settings.exposure = drivers::find_exposure(bench, module.display(), part);
            bench.camera().set_exposure(before);
            examiner.report(check_exposure(*settings.exposure,
                                           known_exposure(examiner.database, bench, part, examiner.settings),
                                           examiner.settings));
        });
    });
    if (!ready) {
        examiner.report({check_name::focus, Health::skipped, tr("no patterns were photographed")});
        return;
    }
    examiner.attempt(check_name::patterns, [&] {
        settings.transfer = transfer_in_force(examiner.database, settings.transfer, bench.simulated());
        const std::vector<vision::Frame> frames = photograph(examiner.database, bench, settings, part,
                                                             specs::standard_patterns(part.geometry), examiner.hooks);
        report_pictures(examiner, vision::inspect(setup_for(part, settings.transfer), frames), part);
    });
}

}  // namespace station
