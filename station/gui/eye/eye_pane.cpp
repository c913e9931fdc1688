#include "station/gui/eye/eye_pane.hpp"

#include <algorithm>

#include "specs/support/strings.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/testing/test_dialogs.hpp"
#include "station/testing/verdict.hpp"
#include "station/testing/wording.hpp"

namespace station::gui {
namespace {

constexpr float defect_row_height = 36;
constexpr std::size_t most_defects_in_view = 3;

}  // namespace

void EyePane::follow_session() {
    const UnderLoupe& unit = *session_.under_loupe();
    if (visit_ != unit.visit) {
        visit_ = unit.visit;
        defects_.clear();
        readings_.clear();
        judgement_ = {};
        checks_.take(std::to_string(visit_), unit.checks);
    }
}

std::vector<specs::Finding> EyePane::findings() const {
    std::vector<specs::Finding> all(defects_.size());
    std::ranges::transform(defects_, all.begin(), &SeenDefect::finding);
    return all;
}

void EyePane::draw_stage(Box box) {
    if (session_.under_loupe()->checks.empty()) {
        draw_defects(box);
        return;
    }
    if (!defects_.empty()) {
        const auto rows = static_cast<float>(std::min(defects_.size(), most_defects_in_view));
        draw_defects(box.cut_top(rows * px(defect_row_height) + px(32) + 2 * px(6)));
    }
    checks_.draw(box, *session_.job());
}

void EyePane::draw_defects(Box box) {
    fill(box, colour::card);
    const auto clicked = list("defects", box.inset(px(6), px(6)),
                              {{tr("Defect (click to remove)"), 60}, {tr("Judged by"), 40}}, defects_.size(),
                              [this](std::size_t i) -> std::vector<Cell> {
                                  const specs::Grade& grade = judgement_.grades.at(i);
                                  return {{specs::capitalised(describe(defects_[i].finding)), colour_of(grade.standing),
                                           grade.standing == specs::Standing::rejected ? Icon::fail : Icon::ring},
                                          {grade.rule, colour::muted}};
                              },
                              {.empty = tr("No defect so far"),
                               .empty_advice = tr("Add each one that you find with F7."),
                               .row_height = defect_row_height});
    if (clicked) {
        context_.dialogs.confirm(tr("Remove this defect?"), specs::capitalised(describe(defects_[*clicked].finding)),
                                 tr("Remove"), [this, index = static_cast<std::ptrdiff_t>(*clicked)] {
                                     defects_.erase(defects_.begin() + index);
                                     judgement_ = specs::judge_findings(part(), findings());
                                 });
    }
}

void EyePane::draw_actions(Box& box, bool ready, bool pedal) {
    const bool idle = !session_.working();
    const bool found = !defects_.empty() || checks_.any_flaw();
    if (button_in(box.cut_bottom(px(60)), found ? tr("Record what I found") : tr("Nothing found"),
                  {.look = Look::primary, .key = Key::space, .enabled = ready}) ||
        pedal) {
        if (missing_readings(part(), readings_).empty() ||
            specs::worst_failed_class(judgement_.reasons) >= specs::Severity::major) {
            record();
        } else {
            take_readings(true);
        }
    }
    Box row = box.cut_bottom(px(control_height));
    const bool cancelled = button_in(row.cut_right(px(92), px(8)), tr("Cancel"), {.enabled = idle});
    if (button_in(row.cut_right(px(160), px(8)), tr("Readings"), {.key = Key::f8, .enabled = idle})) {
        take_readings(false);
    }
    if (button_in(row, tr("Add a defect"), {.key = Key::f7, .enabled = idle})) {
        ask_for_defect(context_, rig_, part(), findings(), [this](SeenDefect defect) {
            defects_.push_back(std::move(defect));
            judgement_ = specs::judge_findings(part(), findings());
        });
    }
    place_at(box.cut_bottom(px(36), px(4)));
    check_box(tr("I see these modules working, on a jig"), lit_);
    if (cancelled) {
        context_.dialogs.confirm(tr("Put this unit back?"), tr("Nothing about it will be recorded."), tr("Put it back"),
                                 [this] { session_.set_aside(); });
    }
}

void EyePane::take_readings(bool then_record) {
    ask_for_readings(context_, part(), readings_, [this, then_record](std::vector<specs::Measurement> readings) {
        readings_ = std::move(readings);
        if (then_record) {
            record();
        }
    });
}

void EyePane::record() {
    EyeInspection inspection{findings(), checks_.photographs(), lit_};
    for (std::size_t i = 0; i < defects_.size(); ++i) {
        if (!defects_[i].jpeg.empty()) {
            inspection.photographs.push_back({.finding = i, .jpeg = defects_[i].jpeg});
        }
    }
    session_.record_by_eye(inspection, checks_.answers(), readings_);
}

Status EyePane::status() const {
    const std::string& serial = session_.under_loupe()->serial;
    Status status{tr_in("verdict card", "INSPECT"), Icon::eye, colour::accent_fill, IM_COL32_WHITE,
                  serial.empty() ? tr("Without a serial") : Text(serial)};
    for (const specs::Reason& reason : judgement_.reasons) {
        status.reasons.push_back(specs::capitalised(reason.text));
    }
    for (const specs::Measurement& reading : readings_) {
        status.reasons.push_back(specs::capitalised(describe(reading)));
    }
    status.next = defects_.empty() ? tr("Wipe the glass, and look it over with the loupe.") : Text();
    return status;
}

}  // namespace station::gui
