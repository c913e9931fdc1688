#include "station/gui/testing/test_panel.hpp"

#include <fmt/core.h>

#include <utility>

#include "db/lots/cautions.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/lots/lot_dialogs.hpp"
#include "station/gui/lots/lot_figures.hpp"
#include "station/gui/testing/live_view.hpp"

namespace station::gui {
namespace {

constexpr float side_width = 470;
constexpr float main_button_height = 60;

void draw_name(Box box, std::string_view title, std::string_view name, std::string_view detail) {
    box = box_around(box.centre(), {box.width(), px(60)});
    draw_text(box.cut_top(px(16), 0), title, {Face::label, colour::muted});
    draw_text(box.cut_top(px(26), 0), name, {Face::heading});
    draw_text(box, detail, {Face::small, colour::muted});
}

}  // namespace

TestPanel::TestPanel(Context& context, Rig& rig, std::function<void(const db::Lot&)> show_lot)
    : context_(context),
      rig_(rig),
      show_lot_(std::move(show_lot)),
      session_(context, rig),
      chooser_(context, session_),
      checks_(context, rig),
      eye_(context, rig, session_) {}

void TestPanel::enter() {
    rig_.take_pedal();
    chooser_.load();
    session_.refresh();
}

bool TestPanel::may_change_job() const {
    if (session_.serial_under_test() || session_.under_loupe()) {
        context_.dialogs.toast("A unit is being tested. Finish it first, and then choose again.");
        return false;
    }
    return true;
}

void TestPanel::take_lot(const db::Lot& lot) {
    if (may_change_job()) {
        session_.take_lot(lot.id);
    }
}

void TestPanel::take_task(const Task& task) {
    if (may_change_job()) {
        session_.take_task(task);
    }
}

std::string TestPanel::unsaved_work() const {
    return session_.serial_under_test() ? "A test is running, and will be recorded as stopped."
           : session_.under_loupe()     ? "A unit is being inspected by eye, and has not been recorded."
                                        : "";
}

void TestPanel::draw(Box box) {
    pedal_ = rig_.take_pedal() && !context_.dialogs.any_open();
    if (!session_.job()) {
        if (!session_.working()) {
            chooser_.draw(box);
        }
        return;
    }
    if (session_.under_loupe()) {
        eye_.follow_session();
    }
    const Box job = box.cut_top(px(80));
    const Box side = box.cut_right(px(side_width));
    if (session_.serial_under_test() && !serial_.text().empty() && pressed(Key::escape)) {
        serial_.take();
        rig_.request_stop();
    }
    draw_scan_bar(box.cut_bottom(px(main_button_height)));
    draw_stage(box);
    draw_side(side);
    draw_job(job);  // last, since it may end the job
}

void TestPanel::draw_job(const Box& box) {
    const Job& job = *session_.job();
    fill(box, colour::card);
    Box row = box.inset(px(padding), 0);
    const auto room_for = [&row](std::string_view name) {
        const Box place = row.cut_right(button_width(name), px(8));
        return box_around(place.centre(), {place.width(), px(control_height)});
    };
    const bool leave = offer(room_for("Change"), "Change", {}) && may_change_job();
    draw_name(row.cut_left(px(270), px(padding)), "Part", job.spec.part.number, job.spec.part.description);
    if (job.lot) {
        const db::LotStatus& lot = *job.lot;
        const bool decided = lot.can_be_decided();
        if (offer(room_for("Close lot…"), "Close lot…", {.look = decided ? Look::primary : Look::plain}) &&
            may_change_job()) {
            ask_to_close_lot(context_, lot, [this](const db::Lot& closed) {
                session_.leave_job();
                show_lot_(closed);
            });
        }
        draw_counts(row.cut_right(px(510), px(padding)), lot);
        draw_name(row, job.task.by_eye ? "Lot, by eye" : "Lot", lot.lot.name, lot.lot.supplier);
    } else {
        draw_name(
            row, "Lot", "None",
            reports::joined({reports::check_label(db::name_of(job.task.purpose)) + (job.task.by_eye ? ", by eye" : ""),
                             job.task.condition},
                            ": "));
    }
    if (leave) {
        session_.leave_job();
        chooser_.load();
    }
}

void TestPanel::scanned(const std::string& serial) {
    if (session_.working()) {
        context_.dialogs.toast(specs::in_quotes(serial) + " was not taken: wait for the verdict, then scan it again.");
    } else if (session_.under_loupe()) {
        context_.dialogs.toast(specs::in_quotes(serial) + " was not taken: finish this unit first.");
    } else if (session_.unfinished()) {
        context_.dialogs.toast(fmt::format("{} was not taken: finish {} first.", specs::in_quotes(serial),
                                           session_.tested()->unit.serial));
    } else {
        session_.start(serial);
    }
}

void TestPanel::draw_scan_bar(Box box) {
    const Box start = box.cut_right(px(250));
    const bool waits = session_.serial_under_test() || session_.under_loupe() || session_.unfinished();
    const char* hint = waits ? "Finish this unit before the next scan" : "Scan the serial, or type it and press Enter";
    if (const auto serial = serial_.draw("Serial", box, hint, Icon::barcode, waits ? colour::line : colour::accent)) {
        scanned(*serial);
    }
    if (!serial_.text().empty()) {
        if (button_in(start, "Start", {.look = Look::primary, .key = Key::enter}) || pedal_) {
            pedal_ = false;
            scanned(specs::trim(serial_.take()));
        }
        return;
    }
    draw_unnumbered_start(start);
}

void TestPanel::draw_unnumbered_start(const Box& place) {
    const bool allowed = session_.may_start_unnumbered();
    if (session_.module_was_changed()) {
        if (button_in(place, "No serial", {.icon = Icon::play, .key = Key::space, .enabled = allowed}) ||
            (allowed && std::exchange(pedal_, false))) {
            session_.start("");
        }
    } else if (button_in(place, "Module changed", {.key = Key::right, .enabled = allowed}) ||
               (allowed && rig_.take_lid_closing())) {
        session_.note_change_of_module();
    } else if (allowed && (pressed(Key::space) || std::exchange(pedal_, false))) {
        context_.dialogs.toast("That would test the same module again. Put in the next one, and scan it or press →.");
    }
}

void TestPanel::draw_stage(Box box) {
    std::optional<Tested>& tested = session_.tested();
    if (session_.serial_under_test()) {
        draw_live(box, rig_);
    } else if (session_.under_loupe()) {
        eye_.draw_stage(box);
    } else if (!tested && session_.job()->task.by_eye) {
        fill(box, colour::well);
        draw_placeholder(box, "Inspection by eye", "Give each defect's kind, size and zone. The part's tables judge.");
    } else if (!tested) {
        fill(box, colour::well);
        draw_placeholder(box, "The camera's picture appears here", "The module has no power until its test starts.");
    } else {
        if (tested->awaits_checks()) {
            checks_.take(tested->latest().id, tested->unit.outcome.unanswered);
            checks_.draw_current(box, session_.job()->spec.part);
        }
        if (tested->awaits_checks() && tested->unit.outcome.state != db::UnitState::failed) {
            checks_.draw_list(box);
        } else {
            tested->findings.follow_keys();
            tested->findings.draw(box);
        }
    }
}

Status TestPanel::status() {
    if (session_.serial_under_test()) {
        return running_status(*session_.serial_under_test());
    }
    if (session_.under_loupe()) {
        return eye_.status();
    }
    if (session_.tested()) {
        return status_of(*session_.job(), *session_.tested());
    }
    return session_.fault().empty() ? ready_status(*session_.job()) : fault_status(session_.fault());
}

void TestPanel::draw_side(Box box) {
    draw_actions(box);
    const Status now = status();
    draw_verdict(box.cut_top(px(150)), now);
    fill(box, colour::card);
    box = box.inset(px(padding), px(padding));
    if (!now.next.empty()) {
        Box next = box.cut_bottom(text_size(now.next, Face::strong, box.width()).y + px(30));
        fill(next.cut_top(1, px(9)), colour::raised, 0);
        draw_text(next.cut_top(px(16), px(4)), "Next", {Face::label, colour::accent});
        draw_wrapped(next, now.next, {Face::strong});
    }
    const Area words("reasons", box);
    if (session_.serial_under_test()) {
        draw_steps(rig_);
    }
    if (const std::optional<db::LotStatus>& lot = session_.job()->lot; lot && session_.tested()) {
        if (const db::Unit* unit = lot->unit(session_.tested()->unit.serial)) {
            for (const std::string& caution : db::cautions_after(*lot, *unit)) {
                text(caution, Face::small, colour::doubt);
            }
        }
    }
    float large_height = 0;
    for (const std::string& reason : now.reasons) {
        large_height += text_size(reason, Face::lead, box.width()).y + ImGui::GetStyle().ItemSpacing.y;
    }
    for (const std::string& reason : now.reasons) {
        text(reason, large_height <= box.height() ? Face::lead : Face::body);
    }
    if (session_.tested()) {
        for (const std::string& note : session_.tested()->notes) {
            hint(specs::capitalised(note));
        }
    }
}

bool TestPanel::offer(const Box& place, std::string_view name, ButtonStyle style) const {
    style.enabled = !session_.working();
    return button_in(place, name, style);
}

void TestPanel::draw_unfinished_actions(Box& box) {
    const Tested& tested = *session_.tested();
    Box row = box.cut_bottom(px(main_button_height));
    if (tested.awaits_decision()) {
        if (offer(row.cut_left((row.width() - px(gap)) / 2), "Accept", {Look::good, Icon::tick, Key::left})) {
            session_.decide(specs::Verdict::pass);
        }
        if (offer(row, "Reject", {Look::danger, Icon::cross, Key::right})) {
            session_.decide(specs::Verdict::fail);
        }
    } else {
        const bool failed = tested.unit.outcome.state == db::UnitState::failed;
        const char* name = checks_.any_flaw() ? "Record these answers" : failed ? "Nothing worse" : "All checks OK";
        if (offer(row, name, {.look = Look::primary, .key = Key::space}) || (pedal_ && !session_.working())) {
            session_.answer(checks_.answers(), checks_.photographs());
        }
    }
    row = box.cut_bottom(px(control_height));
    const bool later = offer(row.cut_right(px(84), px(8)), "Later", {});
    if (!session_.job()->task.by_eye && offer(row.cut_right(px(160), px(8)), session_.lit() ? "Power off" : "Light it",
                                              {.look = session_.lit() ? Look::danger : Look::plain, .key = Key::f7})) {
        session_.light(!session_.lit());
    }
    if (offer(row, tested.may_be_dirty ? "Wipe and retest" : "Test again", {.key = Key::f8})) {
        session_.retest();
    } else if (later) {
        session_.set_aside();
    }
}

void TestPanel::draw_actions(Box& box) {
    const auto main_row = [&box] { return box.cut_bottom(px(main_button_height)); };
    if (session_.serial_under_test()) {
        draw_stop_button(main_row(), rig_);
        return;
    }
    if (session_.under_loupe()) {
        eye_.draw_actions(box, pedal_);
        return;
    }
    if (session_.unfinished()) {
        draw_unfinished_actions(box);
        return;
    }
    const std::optional<Tested>& tested = session_.tested();
    if (tested && tested->awaits_cleaning()) {
        if (offer(main_row(), "Cleaned: test again", {.look = Look::primary, .key = Key::f8}) ||
            (pedal_ && !session_.working() && session_.has_had_time())) {
            session_.retest();
        }
        return;
    }
    if (tested && tested->unit.outcome.needs_retest_reason && offer(main_row(), "Give the reason…", {Look::primary})) {
        context_.dialogs.ask("Reason for the retest", "It lets the new test replace the earlier failure.", "Reason",
                             "Record", [this](const std::string& reason) { session_.give_reason_for_retest(reason); });
    }
    const bool judged = tested && tested->latest().verdict != specs::Verdict::error;
    const db::UnitState state = judged ? tested->unit.outcome.state : db::UnitState::untested;
    const bool is_done =
        state == db::UnitState::passed || (judged && tested->checks_the_station() && !tested->may_be_dirty);
    if (tested && !is_done) {
        const bool failed = state == db::UnitState::failed;
        if (offer(main_row(), tested->may_be_dirty ? "Wipe and retest" : "Test again",
                  {.look = failed ? Look::plain : Look::primary, .key = Key::f8})) {
            session_.retest();
        }
    } else if (const auto& lot = session_.job()->lot; lot && lot->units_owing > 0) {
        if (offer(main_row(), "Finish " + reports::counted(lot->units_owing, "waiting unit"), {.key = Key::f7})) {
            session_.resume_owing_unit();
        }
    }
}

}  // namespace station::gui
