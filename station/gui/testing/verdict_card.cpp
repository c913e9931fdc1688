#include "station/gui/testing/verdict_card.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/support/strings.hpp"
#include "station/dirt/marks.hpp"
#include "station/gui/window/widget_map.hpp"

namespace station::gui {
namespace {

constexpr ImU32 white = IM_COL32_WHITE;
constexpr ImU32 slate = IM_COL32(84, 96, 114, 255);  // an error is not the module's fault, so it is not red

std::vector<std::string> sentences_of(const std::vector<specs::Reason>& reasons) {
    std::vector<std::string> sentences;
    sentences.reserve(reasons.size());
    for (const specs::Reason& reason : reasons) {
        sentences.push_back(specs::capitalised(reason.text));
    }
    return sentences;
}

std::string next_unit(const Job& job) {
    const auto& samples = job.known_samples.entries;
    if (const auto due = std::ranges::find(samples, true, &KnownSampleStatus::Entry::due); !job.obstacle().empty()) {
        return due == samples.end() ? "Tell an engineer."
                                    : fmt::format("Scan the known sample {}.", due->sample.serial);
    }
    if (!job.lot) {
        return "Scan the next module.";
    }
    const db::LotStatus& lot = *job.lot;
    if (lot.tally.decision == specs::LotDecision::reject) {
        return "The lot is rejected: close it.";
    }
    if (lot.tally.decision == specs::LotDecision::accept) {
        return "The sample is complete and the lot is accepted: close it." +
               std::string(lot.failed_units().empty() ? "" : " Keep the rejects out of stock.");
    }
    if (lot.can_be_decided()) {
        return "The sample is complete. Call an engineer to decide the lot.";
    }
    if (lot.units_to_test == 0) {
        return "Finish the units that are waiting.";
    }
    const auto next = static_cast<std::size_t>(lot.units_tested);
    return next < job.picks.size() ? fmt::format("Draw {} and scan it.", describe(job.picks[next]))
                                   : "Scan the next module.";
}

std::string why_passed(const Tested& tested) {
    const auto has = [&](db::Amendment::Kind kind) {
        return std::ranges::count(tested.unit.standing().amendments, kind, &db::Amendment::kind) > 0;
    };
    return tested.unit.outcome.overruled      ? "An engineer overrode the verdict."
           : has(db::Amendment::Kind::review) ? "Accepted on review."
                                              : "Everything checked is within the limits.";
}

std::string after_review(const Tested& tested) {
    if (!tested.awaits_decision()) {
        return "Put that right and test it again.";
    }
    const bool on_the_picture = std::ranges::any_of(
        tested.unit.outcome.reasons, [](const specs::Reason& reason) { return !reason.findings.empty(); });
    return on_the_picture ? "Look at each amber finding (↑ ↓), then accept or reject the unit."
                          : "Test it again. If the doubt stays, accept or reject the unit.";
}

Status failed_status(const Job& job, const Tested& tested) {
    const db::Outcome& outcome = tested.unit.outcome;
    Status status{"FAIL", Icon::fail, colour::bad_fill, white, tested.unit.serial, sentences_of(outcome.reasons)};
    status.subject += outcome.severity ? fmt::format("  ·  {} defect", specs::name_of(*outcome.severity)) : "";
    status.next = tested.awaits_cleaning()      ? "Clean it and test again: that may make it worse."
                  : outcome.needs_retest_reason ? "The retest was better, but counts only once it has a reason."
                  : tested.awaits_decision()    ? "Decide the doubtful finding, which may make it worse."
                  : tested.awaits_checks()      ? std::string("Look it over for a worse defect.") +
                                                 (tested.may_be_dirty ? " If it is only dirt, wipe and retest." : "")
                  : outcome.needs_review ? "Test it again: the station could not rule out a major defect."
                                         : "Put it with the rejects. " + next_unit(job);
    return status;
}

Status cleaning_status(const Tested& tested) {
    const std::vector<specs::Reason>& reasons = tested.unit.outcome.reasons;
    return {has_check(reasons, wipe_check) ? "WIPE" : "LENS",
            Icon::review,
            colour::doubt,
            colour::ink,
            tested.unit.serial,
            sentences_of(reasons),
            has_check(reasons, wipe_check) ? "Wipe the glass with a lint-free cloth, put it back and test again."
                                           : "Clean the lens, wipe the glass and test again."};
}

Status known_sample_verdict(const Job& job, const KnownSampleCheck& check) {
    const std::string subject = "Known sample " + check.serial;
    if (check.mistakes.empty()) {
        // Not green: a bad sample must not end up with the good modules.
        return {"RIGHT",
                Icon::tick,
                colour::accent_fill,
                white,
                subject,
                {"The station judged it as it is registered."},
                "Put it back in its box. " + next_unit(job)};
    }
    return {"WRONG",
            Icon::error,
            colour::doubt,
            colour::ink,
            subject,
            check.mistakes,
            "Clean it and scan it again. If it is still wrong, tell an engineer."};
}

/// Nothing is owed, whatever the verdict.
Status study_status(const Tested& tested) {
    const db::ResultSummary& latest = tested.latest();
    const std::string next = latest.source == db::ResultSource::eye
                                 ? "Keep it for the station's round. Scan the next module."
                                 : "Scan the next module. The Studies page compares the verdicts.";
    if (latest.verdict == specs::Verdict::pass) {
        return {"PASS", Icon::pass, colour::good_fill, white, latest.serial, {"The display is within the limits."},
                next};
    }
    const bool failed = latest.verdict == specs::Verdict::fail;
    return {failed ? "FAIL" : "REVIEW",
            failed ? Icon::fail : Icon::review,
            failed ? colour::bad_fill : colour::doubt,
            failed ? white : colour::ink,
            latest.serial,
            sentences_of(latest.reasons),
            next};
}

}  // namespace

Status ready_status(const Job& job) {
    if (const std::string obstacle = job.obstacle(); !obstacle.empty()) {
        return {"SAMPLES", Icon::lock, colour::doubt, colour::ink, "Known samples are due", {obstacle}, next_unit(job)};
    }
    return {"READY",
            Icon::barcode,
            colour::raised,
            colour::text,
            "Waiting for a module",
            job.task.by_eye ? std::vector<std::string>{"1.  Scan its serial.", "2.  Look it over with the loupe.",
                                                       "3.  Press Space."}
                            : std::vector<std::string>{"1.  Put it in the fixture.", "2.  Scan its serial.",
                                                       "3.  Look it over, and press Space."},
            next_unit(job)};
}

Status running_status(const std::string& serial) {
    return {"TESTING", Icon::none, colour::selected, colour::text, serial.empty() ? "Without a serial" : serial};
}

Status fault_status(const std::string& fault) {
    return {
        "ERROR", Icon::error, slate, white, "Nothing was judged", {fault}, "Put that right and scan the module again."};
}

Status status_of(const Job& job, const Tested& tested) {
    const db::ResultSummary& latest = tested.latest();
    const db::Outcome& outcome = tested.unit.outcome;
    const std::string& serial = tested.unit.serial;
    if (latest.aborted) {
        return {"STOPPED",
                Icon::stop,
                slate,
                white,
                serial + "  ·  not judged",
                sentences_of(latest.reasons),
                "Test it again, or scan another module."};
    }
    if (latest.verdict == specs::Verdict::error) {
        return {"ERROR",
                Icon::error,
                slate,
                white,
                serial + "  ·  not judged",
                sentences_of(latest.reasons),
                "This does not count against the module. Put it right and test again."};
    }
    if (tested.awaits_cleaning() && outcome.state != db::UnitState::failed) {
        return cleaning_status(tested);
    }
    if (tested.checks_the_station()) {
        return tested.known_sample ? known_sample_verdict(job, *tested.known_sample) : study_status(tested);
    }
    switch (outcome.state) {
        case db::UnitState::passed:
            return {"PASS",
                    Icon::pass,
                    colour::good_fill,
                    white,
                    serial,
                    {why_passed(tested)},
                    "Put it with the good ones. " + next_unit(job)};
        case db::UnitState::checks_open:
            return {"CHECK",
                    Icon::eye,
                    colour::accent_fill,
                    white,
                    serial,
                    {latest.verdict == specs::Verdict::pass ? "The display has passed." : why_passed(tested)},
                    "Check by eye what the camera cannot see."};
        case db::UnitState::failed:
            return failed_status(job, tested);
        case db::UnitState::voided:
            return {"VOID", Icon::minus, slate, white, serial, {"This test no longer counts."}, next_unit(job)};
        case db::UnitState::in_review:
        case db::UnitState::untested:
            break;
    }
    return {"REVIEW",
            Icon::review,
            colour::doubt,
            colour::ink,
            serial,
            sentences_of(outcome.reasons),
            after_review(tested)};
}

void draw_verdict(const Box& box, const Status& status) {
    fill(box, status.background);
    Box inside = box.inset(px(28), px(10));
    draw_text(inside.cut_bottom(px(28), 0), status.subject, {Face::strong, status.ink, Align::centre});

    // A long word shrinks to fit; a short one is as large as the card allows.
    const float icon_size = status.icon == Icon::none ? 0 : px(78);
    const float icon_room = status.icon == Icon::none ? 0 : icon_size + px(22);
    const ImVec2 full = text_size(status.word, Face::verdict);
    const float shrink = std::min(1.0F, inside.width() / (full.x + icon_room));
    Box line = box_around(inside.centre(), {(full.x + icon_room) * shrink, full.y * shrink});
    draw_icon(status.icon, line.cut_left(icon_size * shrink, (icon_room - icon_size) * shrink).centre(),
              icon_size * shrink, status.ink, status.background);
    ImGui::GetWindowDrawList()->AddText(font(Face::verdict), line.height(), line.min, status.ink, status.word.c_str());
    map_text(status.word);
}

}  // namespace station::gui
