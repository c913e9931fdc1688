#include "station/testing/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "specs/input/text.hpp"
#include "specs/judging/resolution.hpp"

namespace station {
namespace {

using specs::Quantity;
using specs::Reason;
using specs::Severity;
using specs::Verdict;

// What the station is rated to show in sound frames, in pixels. Noise and grain make the frames' own figure vary from
// module to module, and within `rating_slack` that alone does not hold a unit for review.
constexpr double rated_spot_px = 1.8;
constexpr double rated_line_px = 0.54;
constexpr double rating_slack = 2;

/// Any full set of sound frames gives these, so one that is absent is a check that did not run.
constexpr std::array always_measured{Quantity::contrast_ratio, Quantity::ghost};

/// Without a class, so that a retest settles it and no operator's decision does.
Reason not_proven(std::string check, std::string text) {
    return {Verdict::review, std::nullopt, std::move(check), std::move(text)};
}

Reason station_error(std::string check, std::string text) {
    return {Verdict::error, std::nullopt, std::move(check), std::move(text)};
}

template <typename T>
void append(std::vector<T>& to, const std::vector<T>& more) {
    to.insert(to.end(), more.begin(), more.end());
}

void add_once(std::vector<std::string>& to, const std::string& text) {
    if (std::ranges::find(to, text) == to.end()) {
        to.push_back(text);
    }
}

/// An empty fixture is silent, or reads as busy.
bool controller_answered(const BenchChecks& bench) {
    using Kind = drivers::ControllerFault::Kind;
    if (!bench.controller_fault) {
        return bench.read_back;
    }
    const Kind kind = bench.controller_fault->kind;
    return kind == Kind::dead_chip || kind == Kind::data_line || kind == Kind::bad_ram;
}

bool shows_nothing(const vision::Inspection& inspection) {
    return std::ranges::count(inspection.findings, specs::DefectKind::no_display, &specs::Finding::kind) > 0;
}

std::vector<Reason> controller_failure(const std::optional<BenchChecks>& bench) {
    if (!bench || !bench->controller_fault) {
        return {};
    }
    return {{Verdict::fail, Severity::major, "controller", "Controller test: " + bench->controller_fault->text}};
}

std::vector<Reason> unusable_pictures(const Examination& examination) {
    std::vector<Reason> reasons;
    for (const vision::PictureProblem& problem : examination.inspection.problems) {
        if (problem.fatal) {
            reasons.push_back(station_error(problem.check, problem.message));
        }
    }
    if (reasons.empty() && !examination.inspection.map && !shows_nothing(examination.inspection)) {
        reasons.push_back(station_error("framing", "No module was found in the frames. Check that one is in view."));
    }
    return reasons;
}

void require_frames(const vision::Inspection& inspection, Conclusion& conclusion) {
    for (const vision::PictureProblem& problem : inspection.problems) {
        conclusion.reasons.push_back(not_proven(problem.check, problem.message));
    }
    if (!inspection.missing_patterns.empty()) {
        conclusion.reasons.push_back(
            not_proven("patterns", fmt::format("There is no frame of {}. A unit passes only with all five patterns.",
                                               specs::join_words(inspection.missing_patterns, "or"))));
        for (const std::string& name : inspection.missing_patterns) {
            conclusion.not_checked.push_back("pattern " + name);
        }
    }
    if (!inspection.dots_read) {
        conclusion.reasons.push_back(not_proven("dots", "Not every dot could be read. Take the frames again."));
        conclusion.not_checked.emplace_back("some dots");
    }
    if (!inspection.glass_searched) {
        conclusion.reasons.push_back(
            not_proven("glass", "The viewing area could not be searched for defects. Take the frames again."));
        conclusion.not_checked.emplace_back("spots, lines and pinholes");
    }
}

void require_resolution(const specs::Part& part, const vision::Inspection& inspection, Conclusion& conclusion) {
    if (!inspection.glass_searched) {
        return;
    }
    const specs::Optics seen{inspection.mm_per_pixel, inspection.smallest_spot_mm, inspection.thinnest_line_mm};
    if (!(seen.mm_per_pixel > 0 && seen.smallest_spot_mm > 0 && seen.thinnest_line_mm > 0)) {
        conclusion.reasons.push_back(
            not_proven("resolution", "What the frames resolve is not known. Take them again."));
        return;
    }
    const auto rated = [&](double seen_mm, double rated_px) {
        return std::clamp(rated_px * seen.mm_per_pixel, seen_mm / rating_slack, seen_mm);
    };
    const auto beyond_rating = specs::unresolved_rows(
        part,
        {seen.mm_per_pixel, rated(seen.smallest_spot_mm, rated_spot_px), rated(seen.thinnest_line_mm, rated_line_px)});
    for (const specs::UnresolvedRow& row : specs::unresolved_rows(part, seen)) {
        add_once(conclusion.not_checked, fmt::format("the finest sizes of {}", row.table));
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

void require_measurements(const specs::Part& part, const Examination& examination, Conclusion& conclusion) {
    const bool has_sample = examination.approval_sample.has_value();
    // Otherwise there is a reason already, and it is why a figure is missing.
    const bool frames_suffice = examination.inspection.missing_patterns.empty() &&
                                examination.inspection.problems.empty() &&
                                specs::worst_failed_class(conclusion.reasons) != Severity::major;
    for (const Quantity quantity : specs::unmeasured(part, conclusion.measurements)) {
        const bool is_compared = quantity == Quantity::relative_contrast || quantity == Quantity::colour_shift;
        const std::string label(specs::label_of(quantity));
        conclusion.not_checked.push_back(!is_compared                         ? label
                                         : quantity == Quantity::colour_shift ? "colour"
                                                                              : "contrast");
        if (is_compared && !has_sample) {
            add_once(conclusion.notes, "There is no approval sample to hold contrast and colour against.");
        }
        const bool is_required = std::ranges::count(always_measured, quantity) > 0 ||
                                 (quantity == Quantity::relative_contrast && has_sample);
        if (is_required && frames_suffice) {
            conclusion.reasons.push_back(
                not_proven(label, fmt::format("The {} could not be measured. Take the frames again.", label)));
        }
    }
}

void judge_module(const specs::Part& part, const Examination& examination, Conclusion& conclusion) {
    const vision::Inspection& inspection = examination.inspection;
    conclusion.findings = inspection.findings;
    conclusion.measurements = inspection.measurements;
    append(conclusion.measurements, examination.measurements);
    if (examination.approval_sample && inspection.appearance) {
        append(conclusion.measurements, vision::compare(*inspection.appearance, *examination.approval_sample));
    }
    specs::Judgement judgement = specs::judge(part, conclusion.findings, conclusion.measurements);
    conclusion.grades = std::move(judgement.grades);
    append(conclusion.reasons, judgement.reasons);

    if (shows_nothing(inspection) && specs::worst_effect(conclusion.reasons) == Verdict::fail) {
        conclusion.not_checked = {"the display"};  // and no retest would show more of it
        return;
    }
    require_frames(inspection, conclusion);
    require_resolution(part, inspection, conclusion);
    require_measurements(part, examination, conclusion);
    if (!examination.bench || !examination.bench->read_back) {
        conclusion.not_checked.emplace_back("controller RAM");
    }
}

void fail_for_over_current(const std::string& drawn, Conclusion& conclusion) {
    conclusion.findings = {{.kind = specs::DefectKind::short_circuit, .note = drawn}};
    conclusion.grades = {{.standing = specs::Standing::rejected, .rule = "over-current"}};
    conclusion.reasons = {{Verdict::fail,
                           Severity::major,
                           std::string(name_of(specs::DefectKind::short_circuit)),
                           "Short circuit: " + drawn,
                           "",
                           {0}}};
    conclusion.not_checked = {"the display"};
}

/// A dead backlight or a stuck data line spoils the pictures itself, and the meters or the bus prove it without them.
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
    conclusion.not_checked = {"the display"};
    return true;
}

void weigh(const specs::Part& part, const Examination& examination, Conclusion& conclusion) {
    const std::optional<BenchChecks>& bench = examination.bench;
    if (bench && bench->over_current) {
        fail_for_over_current(*bench->over_current, conclusion);
        return;
    }
    if (examination.station_fault || (bench && !bench->completed)) {
        conclusion.reasons = {station_error(bench && bench->aborted ? "aborted" : "station",
                                            examination.station_fault.value_or("The test did not run to its end."))};
        return;
    }
    const std::vector<Reason> errors = unusable_pictures(examination);
    if (errors.empty()) {
        conclusion.reasons = controller_failure(bench);
        judge_module(part, examination, conclusion);
    } else if (!bench || !controller_answered(*bench) || !fails_without_camera(part, examination, conclusion)) {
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
        return reason.severity == Severity::major ? 1 : 2;
    }
    return reason.severity ? 4 : 3;  // what needs a retest comes before what an operator could decide
}

}  // namespace

bool is_electrical(Quantity quantity) {
    return instrument_of(quantity) == specs::Instrument::meter;
}

Conclusion conclude(const specs::Part& part, const Examination& examination) {
    Conclusion conclusion;
    weigh(part, examination, conclusion);
    std::ranges::stable_sort(conclusion.reasons, {}, rank_of);
    conclusion.verdict = specs::worst_effect(conclusion.reasons);
    if (conclusion.verdict == Verdict::fail) {
        conclusion.severity = specs::worst_failed_class(conclusion.reasons);
    }
    if (conclusion.verdict != Verdict::error) {
        append(conclusion.not_checked, specs::unanswered(part, {}));
    }
    return conclusion;
}

}  // namespace station
