#include "station/testing/verdict.hpp"

#include <algorithm>
#include <array>

#include "drivers/controllers/diagnosis.hpp"
#include "specs/judging/resolution.hpp"
#include "station/dirt/marks.hpp"
#include "station/testing/advice.hpp"
#include "station/testing/font.hpp"
#include "station/testing/second_look.hpp"
#include "station/testing/wording.hpp"

namespace station {
namespace {

using specs::Quantity;
using specs::Reason;
using specs::Severity;
using specs::Verdict;

/// What the frames resolve varies from module to module, with noise and grain. Frames may be this many times coarser
/// than the station's rating before that holds a unit for review.
constexpr double rating_slack = 2;

/// Any full set of sound frames gives these, so one that is absent is a check that did not run.
constexpr std::array always_measured{Quantity::contrast_ratio, Quantity::ghost};

/// The findings that a faulty controller causes by sending wrong dots to sound glass.
constexpr std::array controller_symptoms{specs::DefectKind::open, specs::DefectKind::short_circuit,
                                         specs::DefectKind::wrong_image, specs::DefectKind::no_display};

/// A review for a check that did not run. It has no class, so an operator cannot decide it: only a retest settles it.
Reason not_proven(std::string check, Text text) {
    return {Verdict::review, std::nullopt, std::move(check), std::move(text)};
}

Reason station_error(std::string check, Text text) {
    return {Verdict::error, std::nullopt, std::move(check), std::move(text)};
}

template <typename T>
void append(std::vector<T>& to, const std::vector<T>& more) {
    to.insert(to.end(), more.begin(), more.end());
}

void add_once(std::vector<Text>& to, const Text& text) {
    if (std::ranges::find(to, text) == to.end()) {
        to.push_back(text);
    }
}

/// Whether the bus found a fault that sends wrong dots to the glass.
bool spoils_patterns(const BenchChecks& bench) {
    using Kind = drivers::ControllerFault::Kind;
    constexpr std::array kinds{Kind::dead_chip, Kind::data_line, Kind::bad_ram};
    return bench.controller_fault && std::ranges::count(kinds, bench.controller_fault->kind) > 0;
}

/// Whether the bus shows that a module is in the nest. An empty one is silent, or reads as busy.
bool controller_answered(const BenchChecks& bench) {
    return bench.controller_fault ? spoils_patterns(bench) : bench.read_back;
}

/// Where the bus cannot be read, only this shows that a module is in the nest.
bool draws_current(const Examination& examination) {
    constexpr double least_ma = 0.1;  // more than the level shifter and the meter's own input leak
    return std::ranges::any_of(examination.measurements, [](const specs::Measurement& reading) {
        return reading.quantity == Quantity::logic_current && reading.value - reading.uncertainty > least_ma;
    });
}

bool shows_nothing(const vision::Inspection& inspection) {
    return std::ranges::count(inspection.findings, specs::DefectKind::no_display, &specs::Finding::kind) > 0;
}

std::vector<Reason> controller_failure(const std::optional<BenchChecks>& bench) {
    if (!bench || !bench->controller_fault) {
        return {};
    }
    return {{Verdict::fail, Severity::major, "controller", tr("Controller test: {}", bench->controller_fault->text)}};
}

std::vector<Reason> unusable_pictures(const Examination& examination) {
    std::vector<Reason> reasons;
    for (const vision::PictureProblem& problem : examination.inspection.problems) {
        if (problem.fatal) {
            reasons.push_back(station_error(problem.check, problem.message));
        }
    }
    if (reasons.empty() && !examination.inspection.map && !shows_nothing(examination.inspection)) {
        reasons.push_back(
            station_error("framing", tr("No module was found in the frames. Check that one is in view.")));
    }
    return reasons;
}

void require_frames(const vision::Inspection& inspection, Conclusion& conclusion) {
    for (const vision::PictureProblem& problem : inspection.problems) {
        conclusion.reasons.push_back(not_proven(problem.check, problem.message));
    }
    if (!inspection.missing_patterns.empty()) {
        std::vector<Text> missing;
        for (const std::string& name : inspection.missing_patterns) {
            missing.push_back(label_of_pattern(name));
            conclusion.not_checked.push_back(tr("pattern {}", missing.back()));
        }
        conclusion.reasons.push_back(not_proven(
            "patterns",
            tr("There is no frame of {}. A unit passes only with all five patterns.", specs::list_or(missing))));
    }
    if (!inspection.lines_told_apart) {
        conclusion.not_checked.push_back(tr("shorts between lines that are driven alike"));
    }
    if (!inspection.dots_read) {
        conclusion.reasons.push_back(not_proven("dots", tr("Not every dot could be read. Take the frames again.")));
        conclusion.not_checked.push_back(tr("some dots"));
    }
    if (!inspection.glass_searched) {
        conclusion.reasons.push_back(
            not_proven("glass", tr("The viewing area could not be searched for defects. Take the frames again.")));
        conclusion.not_checked.push_back(tr("spots, lines and pinholes"));
    }
}

void require_resolution(const specs::Part& part, const vision::Inspection& inspection, Conclusion& conclusion) {
    if (!inspection.glass_searched) {
        return;
    }
    const specs::Optics seen{inspection.mm_per_pixel, inspection.smallest_spot_mm, inspection.thinnest_line_mm};
    if (!(seen.mm_per_pixel > 0 && seen.smallest_spot_mm > 0 && seen.thinnest_line_mm > 0)) {
        conclusion.reasons.push_back(
            not_proven("resolution", tr("What the frames resolve is not known. Take them again.")));
        return;
    }
    const auto rated = [&](double seen_mm, double rated_px) {
        return std::clamp(rated_px * seen.mm_per_pixel, seen_mm / rating_slack, seen_mm);
    };
    const auto beyond_rating =
        specs::unresolved_rows(part, {seen.mm_per_pixel, rated(seen.smallest_spot_mm, specs::rated_spot_px),
                                      rated(seen.thinnest_line_mm, specs::rated_line_px)});
    for (const specs::UnresolvedRow& row : specs::unresolved_rows(part, seen)) {
        add_once(conclusion.not_checked, tr("the finest sizes of {}", part.worded(row.table)));
        // A row that limits every size, however small, would let no camera pass anything.
        const bool holds_back =
            row.needed_mm_per_pixel > 0 && std::ranges::any_of(beyond_rating, [&](const auto& other) {
                return other.table == row.table && other.row == row.row;
            });
        if (holds_back) {
            conclusion.reasons.push_back(not_proven("resolution", row.text));
        } else {
            conclusion.notes.push_back(row.text);
        }
    }
}

Text how_to_get(Quantity quantity) {
    if (const specs::Instrument instrument = instrument_of(quantity); instrument != specs::Instrument::camera) {
        return instrument == specs::Instrument::meter
                   ? tr("Measure it with a meter, and test again with the value typed in.")
                   : tr("Measure it with a photometer, and test again with the value typed in.");
    }
    switch (quantity) {
        case Quantity::relative_contrast:
            return advice::needs_sample;
        case Quantity::colour_shift:
            return advice::needs_colour_sample;
        case Quantity::rainbow:
            return tr("It needs colour frames. Take them again.");
        case Quantity::pitch_error:
            return advice::needs_calibration;
        case Quantity::flicker:
        case Quantity::rise_time:
        case Quantity::fall_time:
            return tr(
                "Frames from disk do not show it. Test the unit in the fixture, with a camera that is fast enough.");
        default:
            return tr("Take the frames again, with the whole window in view.");
    }
}

void require_measurements(const specs::Part& part, const Examination& examination, Conclusion& conclusion) {
    const bool has_sample = examination.approval_sample.has_value();
    const bool could_worsen = specs::worst_failed_class(conclusion.reasons) < Severity::major;
    // Bad frames or a major fault explain a missing figure, and have their own reason already.
    const bool frames_suffice =
        examination.inspection.missing_patterns.empty() && examination.inspection.problems.empty() && could_worsen;
    for (const Quantity quantity : specs::unmeasured(part, conclusion.measurements)) {
        const bool is_compared = is_held_against_sample(quantity);
        const Text label = specs::label_of(quantity);
        conclusion.not_checked.push_back(!is_compared                         ? label
                                         : quantity == Quantity::colour_shift ? tr("colour")
                                                                              : tr("contrast"));
        if (is_compared && !has_sample) {
            add_once(conclusion.notes, tr("There is no approval sample to hold contrast and colour against."));
        }
        const bool is_expected = std::ranges::count(always_measured, quantity) > 0 ||
                                 (quantity == Quantity::relative_contrast && has_sample);
        if (is_expected && frames_suffice && !part.limit_for(quantity)->required) {
            conclusion.reasons.push_back(
                not_proven(label.english(), tr("The {} could not be measured. Take the frames again.", label)));
        }
    }
    if (could_worsen) {
        append(conclusion.reasons, missing_readings(part, conclusion.measurements));
    }
}

void note_dirt(const vision::Inspection& inspection, Conclusion& conclusion) {
    if (std::ranges::count(conclusion.findings, specs::Layer::lens, &specs::Finding::layer) > 0) {
        conclusion.notes.push_back(
            tr("Clean the lens: a mark keeps its place in the picture while the modules change. It is not counted."));
        conclusion.not_checked.push_back(tr("the glass behind a mark on the lens"));
    }
    if (inspection.side_lit == false) {
        conclusion.notes.push_back(tr(
            "The side frame is black, burnt out, unreadable or of another size, so dust cannot be told from marks in "
            "the cell. Check the side light."));
    }
}

void judge_font(const specs::Part& part, const Examination& examination, Conclusion& conclusion) {
    if (!part.geometry.cells) {
        return;
    }
    // Other faults of the display put other dots on the font screen too.
    const bool has_failed = specs::worst_failed_class(conclusion.reasons) >= Severity::major;
    const auto comparison = compare_fonts(part.geometry, examination.inspection.font, examination.approved_font);
    if (comparison && !has_failed) {
        if (const std::optional<Reason> reason = comparison->reason()) {
            conclusion.reasons.push_back(*reason);
        }
        return;
    }
    conclusion.not_checked.push_back(tr("font ROM"));
    if (has_failed || examination.inspection.font.empty() || !examination.approval_sample) {
        return;
    }
    if (examination.approved_font.size() == examination.inspection.font.size()) {
        conclusion.reasons.push_back(
            not_proven("font", tr("The font screen could not be read. Test the module again.")));
    } else {
        conclusion.notes.push_back(
            tr("The approval sample has no font screen. Approve it again to check the font ROM."));
    }
}

void judge_module(const specs::Part& part, const Examination& examination, Conclusion& conclusion) {
    const vision::Inspection& inspection = examination.inspection;
    conclusion.findings = inspection.findings;
    if (examination.bench && spoils_patterns(*examination.bench)) {
        std::erase_if(conclusion.findings, [](const specs::Finding& finding) {
            return std::ranges::count(controller_symptoms, finding.kind) > 0;
        });
        conclusion.not_checked.push_back(tr("opens and shorts"));
        conclusion.notes.push_back(tr("The controller's fault puts wrong dots on the glass, which hide any others."));
    }
    if (examination.bench) {
        append(conclusion.reasons, compare_runs(examination.bench->faults_seen_before, conclusion.findings));
    }
    conclusion.measurements = inspection.measurements;
    append(conclusion.measurements, examination.measurements);
    if (examination.approval_sample && inspection.appearance) {
        append(conclusion.measurements, vision::compare(*inspection.appearance, *examination.approval_sample));
    }
    specs::Judgement judgement = judge_marks(part, conclusion.findings, examination.after_wipe);
    doubt_what_shrank(part, examination.marks_before_wipe, conclusion.findings, judgement);
    conclusion.grades = std::move(judgement.grades);
    append(conclusion.reasons, judgement.reasons);
    append(conclusion.reasons, specs::judge_measurements(part, conclusion.measurements));
    note_dirt(inspection, conclusion);

    if (shows_nothing(inspection) && specs::worst_effect(conclusion.reasons) == Verdict::fail) {
        conclusion.not_checked = {tr("the display")};  // a retest would show no more of a dead display
        return;
    }
    judge_font(part, examination, conclusion);
    require_frames(inspection, conclusion);
    require_resolution(part, inspection, conclusion);
    require_measurements(part, examination, conclusion);
    if (inspection.glass_searched && !inspection.has_reference) {
        conclusion.not_checked.insert(conclusion.not_checked.end(),
                                      {tr("bands and deposits along the bezel"), tr("dead backlight LEDs")});
        conclusion.notes.push_back(
            examination.approval_sample
                ? tr("The approval sample holds only contrast and colour. Approve it again to "
                     "check the window and the backlight.")
                : tr("There is no approval sample to hold the window and the backlight against."));
    }
    if (!examination.bench || !examination.bench->read_back) {
        conclusion.not_checked.push_back(tr("controller RAM"));
    }
    if (examination.bench && examination.bench->vee_unused) {
        conclusion.not_checked.push_back(tr("the VEE output"));
    }
}

void fail_for_over_current(const Text& drawn, Conclusion& conclusion) {
    conclusion.findings = {{.kind = specs::DefectKind::short_circuit, .note = drawn}};
    conclusion.grades = {{.standing = specs::Standing::rejected, .rule = tr("over-current")}};
    conclusion.reasons = {{Verdict::fail,
                           Severity::major,
                           std::string(name_of(specs::DefectKind::short_circuit)),
                           tr("Short circuit: {}", drawn),
                           "",
                           {0}}};
    conclusion.not_checked = {tr("the display")};
}

/// A dead backlight or a stuck data line makes the pictures unusable. The unit still fails if a meter or the bus proves
/// it.
bool fails_without_camera(const specs::Part& part, const Examination& examination, Conclusion& conclusion) {
    std::vector<specs::Measurement> readings = examination.measurements;
    std::erase_if(readings, [](const specs::Measurement& reading) { return !is_electrical(reading.quantity); });
    std::vector<Reason> reasons = controller_failure(examination.bench);
    append(reasons, specs::judge_measurements(part, readings));
    if (specs::worst_effect(reasons) != Verdict::fail) {
        return false;
    }
    conclusion.reasons = reasons;
    conclusion.measurements = readings;
    conclusion.not_checked = {tr("the display")};
    return true;
}

void weigh(const specs::Part& part, const Examination& examination, Conclusion& conclusion) {
    const std::optional<BenchChecks>& bench = examination.bench;
    if (bench && bench->over_current) {
        fail_for_over_current(*bench->over_current, conclusion);
        return;
    }
    if (examination.station_fault || (bench && !bench->completed)) {
        conclusion.reasons = {
            station_error(bench && bench->aborted ? "aborted" : "station",
                          examination.station_fault.value_or(tr("The test did not run to its end.")))};
        return;
    }
    if (bench && overloads_bus(*bench) && !examination.inspection.map) {
        conclusion.reasons = controller_failure(bench);
        conclusion.not_checked = {tr("the display")};
        return;
    }
    const std::vector<Reason> errors = unusable_pictures(examination);
    if (errors.empty()) {
        conclusion.reasons = controller_failure(bench);
        judge_module(part, examination, conclusion);
    } else if (!bench || !(controller_answered(*bench) || (!bench->read_back && draws_current(examination))) ||
               !fails_without_camera(part, examination, conclusion)) {
        conclusion.reasons = errors;
    } else {
        conclusion.notes = {errors.front().text};
    }
}

int rank_of(const Reason& reason) {
    if (reason.effect == Verdict::error) {
        return 0;
    }
    if (reason.effect == Verdict::fail) {
        return reason.severity == Severity::critical ? 1 : reason.severity == Severity::major ? 2 : 3;
    }
    return reason.severity ? 5 : 4;  // what needs a retest comes before what an operator could decide
}

void settle(const specs::Part& part, Conclusion& conclusion) {
    std::ranges::stable_sort(conclusion.reasons, {}, rank_of);
    conclusion.verdict = specs::worst_effect(conclusion.reasons);
    if (conclusion.verdict == Verdict::fail) {
        conclusion.severity = specs::worst_failed_class(conclusion.reasons);
    }
    if (conclusion.verdict != Verdict::error) {
        for (const std::string& check : specs::unanswered(part, {})) {
            conclusion.not_checked.push_back(part.worded(check));
        }
    }
}

}  // namespace

bool overloads_bus(const BenchChecks& bench) {
    return bench.controller_fault && bench.controller_fault->kind == drivers::ControllerFault::Kind::data_line;
}

bool is_electrical(Quantity quantity) {
    return instrument_of(quantity) == specs::Instrument::meter;
}

bool is_held_against_sample(Quantity quantity) {
    return quantity == Quantity::relative_contrast || quantity == Quantity::colour_shift;
}

std::vector<Reason> missing_readings(const specs::Part& part, const std::vector<specs::Measurement>& readings) {
    std::vector<Reason> reasons;
    for (const Quantity quantity : specs::unmeasured(part, readings)) {
        if (part.limit_for(quantity)->required) {
            reasons.push_back(not_proven(std::string(required_reading),
                                         advice::reading_required.with(label_of(quantity), how_to_get(quantity))));
        }
    }
    return reasons;
}

Conclusion conclude(const specs::Part& part, const Examination& examination) {
    Conclusion conclusion;
    weigh(part, examination, conclusion);
    if (examination.bench && examination.bench->controller_fault) {
        append(conclusion.notes, drivers::usual_causes(part, *examination.bench->controller_fault));
    } else if (examination.bench && !examination.bench->read_back && shows_nothing(examination.inspection)) {
        append(conclusion.notes, drivers::usual_causes(part, {}));
    }
    settle(part, conclusion);
    return conclusion;
}

Conclusion conclude_by_eye(const specs::Part& part, const EyeExamination& examination) {
    specs::Judgement judgement = specs::judge(part, examination.findings, examination.readings);
    Conclusion conclusion{.reasons = std::move(judgement.reasons),
                          .findings = examination.findings,
                          .grades = std::move(judgement.grades),
                          .measurements = examination.readings};
    if (specs::worst_failed_class(conclusion.reasons) < Severity::major) {
        append(conclusion.reasons, missing_readings(part, examination.readings));
    }
    if (!examination.lit) {
        conclusion.not_checked.push_back(tr("the display at work: opens, shorts and pinholes"));
    }
    for (const Quantity quantity : specs::unmeasured(part, examination.readings)) {
        conclusion.not_checked.push_back(label_of(quantity));
    }
    conclusion.not_checked.push_back(tr("controller RAM"));
    settle(part, conclusion);
    return conclusion;
}

}  // namespace station
