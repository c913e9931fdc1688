#include "station/gui/testing/verdict_card.hpp"

#include <algorithm>

#include "specs/support/strings.hpp"
#include "station/dirt/marks.hpp"
#include "station/gui/window/widget_map.hpp"

namespace station::gui {
namespace {

constexpr ImU32 white = IM_COL32_WHITE;
constexpr ImU32 slate = IM_COL32(84, 96, 114, 255);  // an error is not the module's fault, so it is not red

std::vector<Text> sentences_of(const std::vector<specs::Reason>& reasons) {
    std::vector<Text> sentences;
    sentences.reserve(reasons.size());
    for (const specs::Reason& reason : reasons) {
        sentences.push_back(specs::capitalised(reason.text));
    }
    return sentences;
}

Text next_unit(const Job& job) {
    const auto& samples = job.known_samples.entries;
    if (const auto due = std::ranges::find(samples, true, &KnownSampleStatus::Entry::due); !job.obstacle().empty()) {
        return due == samples.end() ? tr("Tell an engineer.") : tr("Scan the known sample {}.", due->sample.serial);
    }
    if (!job.lot) {
        return tr("Scan the next module.");
    }
    const db::LotStatus& lot = *job.lot;
    if (lot.tally.decision == specs::LotDecision::reject) {
        return tr("The lot is rejected: close it.");
    }
    if (lot.tally.decision == specs::LotDecision::accept) {
        return specs::sentences({tr("The sample is complete and the lot is accepted: close it."),
                                 lot.failed_units().empty() ? Text() : tr("Keep the rejects out of stock.")});
    }
    if (lot.can_be_decided()) {
        return tr("The sample is complete. Call an engineer to decide the lot.");
    }
    if (lot.units_to_test == 0) {
        return tr("Finish the units that are waiting.");
    }
    const auto next = static_cast<std::size_t>(lot.units_tested);
    return next < job.picks.size() ? tr("Draw {} and scan it.", describe(job.picks[next]))
                                   : tr("Scan the next module.");
}

Text why_passed(const Tested& tested) {
    const auto has = [&](db::Amendment::Kind kind) {
        return std::ranges::count(tested.unit.standing().amendments, kind, &db::Amendment::kind) > 0;
    };
    return tested.unit.outcome.overruled      ? tr("An engineer overrode the verdict.")
           : has(db::Amendment::Kind::review) ? tr("Accepted on review.")
                                              : tr("Everything checked is within the limits.");
}

Text after_review(const Tested& tested) {
    if (!tested.awaits_decision()) {
        return tr("Put that right and test it again.");
    }
    const bool on_the_picture = std::ranges::any_of(
        tested.unit.outcome.reasons, [](const specs::Reason& reason) { return !reason.findings.empty(); });
    return on_the_picture ? tr("Look at each amber finding (↑ ↓), then accept or reject the unit.")
                          : tr("Test it again. If the doubt stays, accept or reject the unit.");
}

Status failed_status(const Job& job, const Tested& tested) {
    const db::Outcome& outcome = tested.unit.outcome;
    Status status{tr_in("verdict card", "FAIL"), Icon::fail, colour::bad_fill, white, tested.unit.serial,
                  sentences_of(outcome.reasons)};
    if (outcome.severity) {
        status.subject = tr("{}  ·  {} defect", tested.unit.serial, specs::label_of(*outcome.severity));
    }
    status.next = tested.awaits_cleaning()      ? tr("Clean it and test again: that may make it worse.")
                  : outcome.needs_retest_reason ? tr("The retest was better, but counts only once it has a reason.")
                  : tested.awaits_decision()    ? tr("Decide the doubtful finding, which may make it worse.")
                  : tested.awaits_checks()
                      ? specs::sentences({tr("Look it over for a worse defect."),
                                          tested.may_be_dirty ? tr("If it is only dirt, wipe and retest.") : Text()})
                  : outcome.needs_review ? tr("Test it again: the station could not rule out a major defect.")
                                         : specs::sentences({tr("Put it with the rejects."), next_unit(job)});
    return status;
}

Status cleaning_status(const Tested& tested) {
    const std::vector<specs::Reason>& reasons = tested.unit.outcome.reasons;
    return {has_check(reasons, wipe_check) ? tr_in("verdict card", "WIPE") : tr_in("verdict card", "LENS"),
            Icon::review,
            colour::doubt,
            colour::ink,
            tested.unit.serial,
            sentences_of(reasons),
            has_check(reasons, wipe_check) ? tr("Wipe the glass with a lint-free cloth, put it back and test again.")
                                           : tr("Clean the lens, wipe the glass and test again.")};
}

Status known_sample_verdict(const Job& job, const KnownSampleCheck& check) {
    const Text subject = tr("Known sample {}", check.serial);
    if (check.mistakes.empty()) {
        // Not green, so that a known bad sample is not put with the good modules.
        return {tr_in("verdict card", "RIGHT"),
                Icon::tick,
                colour::accent_fill,
                white,
                subject,
                {tr("The station judged it as it is registered.")},
                specs::sentences({tr("Put it back in its box."), next_unit(job)})};
    }
    return {tr_in("verdict card", "WRONG"),
            Icon::error,
            colour::doubt,
            colour::ink,
            subject,
            check.mistakes,
            tr("Clean it and scan it again. If it is still wrong, tell an engineer.")};
}

/// In an agreement study the operator decides and answers nothing, whatever the verdict.
Status study_status(const Tested& tested) {
    const db::ResultSummary& latest = tested.latest();
    const Text next = latest.source == db::ResultSource::eye
                          ? tr("Keep it for the station's round. Scan the next module.")
                          : tr("Scan the next module. The Studies page compares the verdicts.");
    if (latest.verdict == specs::Verdict::pass) {
        return {tr_in("verdict card", "PASS"),
                Icon::pass,
                colour::good_fill,
                white,
                latest.serial,
                {tr("The display is within the limits.")},
                next};
    }
    const bool failed = latest.verdict == specs::Verdict::fail;
    return {failed ? tr_in("verdict card", "FAIL") : tr_in("verdict card", "REVIEW"),
            failed ? Icon::fail : Icon::review,
            failed ? colour::bad_fill : colour::doubt,
            failed ? white : colour::ink,
            latest.serial,
            sentences_of(latest.reasons),
            next};
}

}  // namespace

Status ready_status(const Job& job) {
    if (const Text obstacle = job.obstacle(); !obstacle.empty()) {
        return {tr_in("verdict card", "SAMPLES"), Icon::lock, colour::doubt, colour::ink,
                tr("Known samples are due"),      {obstacle}, next_unit(job)};
    }
    return {tr_in("verdict card", "READY"),
            Icon::barcode,
            colour::raised,
            colour::text,
            tr("Waiting for a module"),
            job.task.by_eye ? std::vector<Text>{tr("1.  Scan its serial."), tr("2.  Look it over with the loupe."),
                                                tr("3.  Press Space.")}
                            : std::vector<Text>{tr("1.  Put it in the fixture."), tr("2.  Scan its serial."),
                                                tr("3.  Look it over, and press Space.")},
            next_unit(job)};
}

Status running_status(const std::string& serial) {
    return {tr_in("verdict card", "TESTING"), Icon::none, colour::selected, colour::text,
            serial.empty() ? tr("Without a serial") : Text(serial)};
}

Status fault_status(const Text& fault) {
    return {tr_in("verdict card", "ERROR"),
            Icon::error,
            slate,
            white,
            tr("Nothing was judged"),
            {fault},
            tr("Put that right and scan the module again.")};
}

Status status_of(const Job& job, const Tested& tested) {
    const db::ResultSummary& latest = tested.latest();
    const db::Outcome& outcome = tested.unit.outcome;
    const std::string& serial = tested.unit.serial;
    if (latest.aborted) {
        return {tr_in("verdict card", "STOPPED"),
                Icon::stop,
                slate,
                white,
                tr("{}  ·  not judged", serial),
                sentences_of(latest.reasons),
                tr("Test it again, or scan another module.")};
    }
    if (latest.verdict == specs::Verdict::error) {
        return {tr_in("verdict card", "ERROR"),
                Icon::error,
                slate,
                white,
                tr("{}  ·  not judged", serial),
                sentences_of(latest.reasons),
                tr("This does not count against the module. Put it right and test again.")};
    }
    if (tested.awaits_cleaning() && outcome.state != db::UnitState::failed) {
        return cleaning_status(tested);
    }
    if (tested.checks_the_station()) {
        return tested.known_sample ? known_sample_verdict(job, *tested.known_sample) : study_status(tested);
    }
    switch (outcome.state) {
        case db::UnitState::passed:
            return {tr_in("verdict card", "PASS"),
                    Icon::pass,
                    colour::good_fill,
                    white,
                    serial,
                    {why_passed(tested)},
                    specs::sentences({tr("Put it with the good ones."), next_unit(job)})};
        case db::UnitState::checks_open:
            return {tr_in("verdict card", "CHECK"),
                    Icon::eye,
                    colour::accent_fill,
                    white,
                    serial,
                    {latest.verdict == specs::Verdict::pass ? tr("The display has passed.") : why_passed(tested)},
                    tr("Check by eye what the camera cannot see.")};
        case db::UnitState::failed:
            return failed_status(job, tested);
        case db::UnitState::voided:
            return {tr_in("verdict card", "VOID"),       Icon::minus,   slate, white, serial,
                    {tr("This test no longer counts.")}, next_unit(job)};
        case db::UnitState::in_review:
        case db::UnitState::untested:
            break;
    }
    return {tr_in("verdict card", "REVIEW"), Icon::review,        colour::doubt, colour::ink, serial,
            sentences_of(outcome.reasons),   after_review(tested)};
}

void draw_verdict(const Box& box, const Status& status) {
    fill(box, status.background);
    Box inside = box.inset(px(28), px(10));
    draw_text(inside.cut_bottom(px(28), 0), status.subject, {Face::strong, status.ink, Align::centre});

    // A long word shrinks to fit; a short one is as large as the card allows.
    const float icon_size = status.icon == Icon::none ? 0 : px(78);
    const float icon_room = status.icon == Icon::none ? 0 : icon_size + px(22);
    const ImVec2 full = text_size(status.word, Face::verdict);
    const float shrink = std::min({1.0F, inside.width() / (full.x + icon_room), (inside.height() + px(8)) / full.y});
    Box line = box_around(inside.centre(), {(full.x + icon_room) * shrink, full.y * shrink});
    draw_icon(status.icon, line.cut_left(icon_size * shrink, (icon_room - icon_size) * shrink).centre(),
              icon_size * shrink, status.ink, status.background);
    ImGui::GetWindowDrawList()->AddText(font(Face::verdict), line.height(), line.min, status.ink,
                                        shown(status.word).c_str());
    map_text(status.word);
}

}  // namespace station::gui
