#include "station/gui/testing/test_panel.hpp"

#include <utility>

#include "db/lots/cautions.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/lots/close_lot.hpp"
#include "station/gui/lots/lot_figures.hpp"
#include "station/gui/testing/live_view.hpp"

namespace station::gui {
namespace {

constexpr float side_width = 470;
constexpr float main_button_height = 60;

void draw_name(Box box, const Text& title, const Text& name, const Text& detail) {
    box = box_around(box.centre(), {box.width(), px(60)});
    draw_text(box.cut_top(px(16), 0), title, {Face::label, colour::muted});
    draw_text(box.cut_top(px(26), 0), name, {Face::heading});
    draw_text(box, detail, {Face::small, colour::muted});
}

/// A slim amber strip, cut from the top of `box`.
void draw_standing_warning(Box& box, const Text& words) {
    const float height = text_size(words, Face::small, box.width() - px(2 * padding + 26)).y;
    box.min.y -= px(4);
    Box strip = box.cut_top(height + px(10), px(8));
    fill(strip, mix(colour::page, colour::doubt, 0.14F), px(6));
    strip = strip.inset(px(padding), px(5));
    draw_icon(Icon::error, strip.cut_left(px(16), px(10)).centre(), px(16), colour::doubt);
    draw_wrapped(strip, words, {Face::small, colour::doubt});
}

Text describe_task(const Job& job) {
    const Text purpose = specs::capitalised(db::label_of(job.task.purpose));
    const Text how = job.task.by_eye ? tr("{}, by eye", purpose) : purpose;
    return job.task.condition.empty() ? how : tr("{}: {}", how, job.spec.part.worded(job.task.condition));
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
        context_.dialogs.refuse(tr("A unit is being tested. Finish it first, and then choose again."));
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

Text TestPanel::unsaved_work() const {
    return session_.serial_under_test() ? tr("A test is running, and will be recorded as stopped.")
           : session_.under_loupe()     ? tr("A unit is being inspected by eye, and has not been recorded.")
                                        : Text();
}

void TestPanel::draw(Box box) {
    rig_.follow_practice();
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
    if (const std::optional<Text>& unchecked = session_.job()->unchecked) {
        draw_standing_warning(box, *unchecked);
    }
    const Box side = box.cut_right(px(side_width));
    if (session_.serial_under_test() && !serial_.text().empty() && pressed(Key::escape)) {
        serial_.take();
        rig_.request_stop();
    }
    draw_scan_bar(box.cut_bottom(px(main_button_height)));
    // A failed unit that awaits its checks shows both its findings and those, which leaves no room for more.
    const std::optional<Tested>& tested = session_.tested();
    const bool stage_is_full = tested && tested->awaits_checks() && tested->unit.outcome.state == db::UnitState::failed;
    if (!session_.recent().empty() && !stage_is_full) {
        session_.recent().draw(box.cut_bottom(px(30), px(8)), *session_.job(), !session_.working(),
                               [this] { session_.refresh(); });
    }
    draw_stage(box);
    draw_side(side);
    refuse_stray_press();
    draw_job(job);  // last, since it may end the job
}

void TestPanel::draw_job(const Box& box) {
    const Job& job = *session_.job();
    fill(box, colour::card);
    Box row = box.inset(px(padding), 0);
    const auto room_for = [&row](const Name& name) {
        const Box place = row.cut_right(button_width(name), px(8));
        return box_around(place.centre(), {place.width(), px(control_height)});
    };
    const bool leave = offer(room_for(tr_in("job", "Change")), tr_in("job", "Change"), {}) && may_change_job();
    draw_name(row.cut_left(px(270), px(padding)), tr("Part"), job.spec.part.number,
              job.spec.part.worded(job.spec.part.description));
    if (job.lot) {
        const db::LotStatus& lot = *job.lot;
        const bool decided = lot.can_be_decided();
        if (offer(room_for(tr("Close lot…")), tr("Close lot…"), {.look = decided ? Look::primary : Look::plain}) &&
            may_change_job()) {
            ask_to_close_lot(context_, lot, [this](const db::Lot& closed) {
                session_.leave_job();
                show_lot_(closed);
            });
        }
        draw_counts(row.cut_right(px(510), px(padding)), lot);
        draw_name(row, job.task.by_eye ? tr("Lot, by eye") : tr("Lot"), lot.lot.name, lot.lot.supplier);
    } else {
        draw_name(row, tr("Lot"), tr_in("lot", "None"), describe_task(job));
    }
    if (leave) {
        session_.leave_job();
        chooser_.load();
    }
}

void TestPanel::scanned(const std::string& serial) {
    if (session_.working()) {
        context_.dialogs.refuse(
            tr("{} was not taken: wait for the verdict, then scan it again.", specs::in_quotes(serial)));
    } else if (session_.under_loupe()) {
        context_.dialogs.refuse(tr("{} was not taken: finish this unit first.", specs::in_quotes(serial)));
    } else if (session_.unfinished()) {
        context_.dialogs.refuse(
            tr("{} was not taken: finish {} first.", specs::in_quotes(serial), session_.tested()->unit.serial));
    } else {
        after_press_.end();
        session_.start(serial);
    }
}

/// Says why a Space or a pedal did nothing.
void TestPanel::refuse_stray_press() {
    if (!pressed(Key::space) && !std::exchange(pedal_, false)) {
        return;
    }
    const std::optional<Tested>& tested = session_.tested();
    const bool checks_open = session_.under_loupe() || (tested && tested->awaits_checks());
    if (session_.working() || checks_open) {
        after_press_.start();
    }
    context_.dialogs.refuse(
        session_.working() ? tr("Wait for the verdict.")
        : checks_open      ? tr("That came too soon after the last press. Look the module over first.")
        : session_.unfinished() || (tested && tested->awaits_cleaning())
            ? tr("Finish this unit first.")
            : tr("That would test the same module again. Put in the next one, and scan it or press →."));
}

void TestPanel::draw_scan_bar(Box box) {
    const Box start = box.cut_right(px(250));
    const bool waits = session_.serial_under_test() || session_.under_loupe() || session_.unfinished();
    const Text hint =
        waits ? tr("Finish this unit before the next scan") : tr("Scan the serial, or type it and press Enter");
    if (const auto serial = serial_.draw("Serial", box, hint, Icon::barcode, waits ? colour::line : colour::accent)) {
        scanned(*serial);
    }
    // Presses of Space that arrive together are typed into the field. They are one press, and no serial.
    if (!serial_.text().empty() && specs::trim(serial_.text()).empty()) {
        serial_.take();
        pedal_ = true;
    }
    if (!serial_.text().empty()) {
        if (button_in(start, tr("Start"), {.look = Look::primary, .key = Key::enter}) || pedal_) {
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
        if (button_in(place, tr("No serial"), {.icon = Icon::play, .key = Key::space, .enabled = allowed}) ||
            (allowed && std::exchange(pedal_, false))) {
            after_press_.start();
            session_.start("");
        }
    } else if (button_in(place, tr("Module changed"), {.key = Key::right, .enabled = allowed}) ||
               (allowed && rig_.take_lid_closing() && !(session_.tested() && session_.tested()->invites_retest()))) {
        session_.note_change_of_module();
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
        draw_placeholder(box, tr("Inspection by eye"),
                         tr("Give each defect's kind, size and zone. The part's tables judge."));
    } else if (!tested) {
        fill(box, colour::well);
        draw_placeholder(box, tr("The camera's picture appears here"),
                         tr("The module has no power until its test starts."));
    } else {
        if (tested->awaits_checks()) {
            checks_.take(tested->latest().id, tested->unit.outcome.unanswered);
            if (tested->unit.outcome.state != db::UnitState::failed) {
                checks_.draw(box, *session_.job());
                return;
            }
            checks_.draw_strip(box, *session_.job());
        }
        tested->findings.follow_keys();
        tested->findings.draw(box);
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
    draw_verdict(box.cut_top(px(box.height() < px(420) ? 132 : 150)), now);
    fill(box, colour::card);
    box = box.inset(px(padding), px(padding));
    if (!now.next.empty()) {
        Box next = box.cut_bottom(text_size(now.next, Face::strong, box.width()).y + px(30));
        fill(next.cut_top(1, px(9)), colour::raised, 0);
        draw_text(next.cut_top(px(16), px(4)), tr("Next"), {Face::label, colour::accent});
        draw_wrapped(next, now.next, {Face::strong});
    }
    const Area words("reasons", box);
    if (session_.serial_under_test()) {
        draw_steps(rig_);
    }
    if (const std::optional<db::LotStatus>& lot = session_.job()->lot; lot && session_.tested()) {
        if (const db::Unit* unit = lot->unit(session_.tested()->unit.serial)) {
            for (const Text& caution : db::cautions_after(*lot, *unit)) {
                text(caution, Face::small, colour::doubt);
            }
        }
    }
    float large_height = 0;
    for (const Text& reason : now.reasons) {
        large_height += text_size(reason, Face::lead, box.width()).y + ImGui::GetStyle().ItemSpacing.y;
    }
    for (const Text& reason : now.reasons) {
        text(reason, large_height <= box.height() ? Face::lead : Face::body);
    }
    if (session_.tested()) {
        for (const Text& note : session_.tested()->notes) {
            hint(specs::capitalised(note));
        }
    }
}

bool TestPanel::offer(const Box& place, const Name& name, ButtonStyle style) const {
    style.enabled = style.enabled && !session_.working();
    return button_in(place, name, style);
}

void TestPanel::draw_unfinished_actions(Box& box) {
    const Tested& tested = *session_.tested();
    Box row = box.cut_bottom(px(main_button_height));
    if (tested.awaits_decision()) {
        if (offer(row.cut_left((row.width() - px(gap)) / 2), tr("Accept"), {Look::good, Icon::tick, Key::left})) {
            session_.decide(specs::Verdict::pass);
        }
        if (offer(row, tr("Reject"), {Look::danger, Icon::cross, Key::right})) {
            session_.decide(specs::Verdict::fail);
        }
    } else {
        const bool failed = tested.unit.outcome.state == db::UnitState::failed;
        const Text name = checks_.any_flaw() ? tr("Record these answers")
                          : failed           ? tr("Nothing worse")
                                             : tr("All checks OK");
        const bool ready = after_press_.is_over() && !session_.working();
        if (offer(row, name, {.look = Look::primary, .key = Key::space, .enabled = ready}) ||
            (ready && std::exchange(pedal_, false))) {
            session_.answer(checks_.answers(), checks_.photographs());
        }
    }
    row = box.cut_bottom(px(control_height));
    const bool later = offer(row.cut_right(px(84), px(8)), tr("Later"), {});
    ModuleLight& light = session_.light();
    if (!session_.job()->task.by_eye &&
        offer(row.cut_right(px(160), px(8)), light.is_on() ? tr("Power off") : tr("Light it"),
              {.look = light.is_on() ? Look::danger : Look::plain, .key = Key::f7})) {
        if (light.is_on()) {
            light.switch_off();
        } else {
            light.switch_on(session_.job()->spec.part);
        }
    }
    if (offer(row, tested.may_be_dirty ? tr("Wipe and retest") : tr("Test again"), {.key = Key::f8})) {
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
        const bool ready = after_press_.is_over() && !session_.working();
        eye_.draw_actions(box, ready, ready && std::exchange(pedal_, false));
        return;
    }
    if (session_.unfinished()) {
        draw_unfinished_actions(box);
        return;
    }
    const std::optional<Tested>& tested = session_.tested();
    if (tested && tested->awaits_cleaning()) {
        if (offer(main_row(), tr("Cleaned: test again"), {.look = Look::primary, .key = Key::f8}) ||
            (!session_.working() && session_.has_had_time() && std::exchange(pedal_, false))) {
            session_.retest();
        }
        return;
    }
    if (tested && tested->unit.outcome.needs_retest_reason &&
        offer(main_row(), tr("Give the reason…"), {Look::primary})) {
        context_.dialogs.ask(tr("Reason for the retest"), tr("It lets the new test replace the earlier failure."),
                             tr("Reason"), tr("Record"),
                             [this](const Text& reason) { session_.give_reason_for_retest(reason); });
    }
    const bool judged = tested && tested->latest().verdict != specs::Verdict::error;
    const db::UnitState state = judged ? tested->unit.outcome.state : db::UnitState::untested;
    const bool is_done =
        state == db::UnitState::passed || (judged && tested->checks_the_station() && !tested->may_be_dirty);
    if (tested && !is_done) {
        const bool failed = state == db::UnitState::failed;
        if (offer(main_row(), tested->may_be_dirty ? tr("Wipe and retest") : tr("Test again"),
                  {.look = failed ? Look::plain : Look::primary, .key = Key::f8})) {
            session_.retest();
        }
    } else if (const auto& lot = session_.job()->lot; lot && lot->units_owing > 0) {
        if (offer(main_row(), tr_n("Finish {} waiting unit", "Finish {} waiting units", lot->units_owing),
                  {.key = Key::f7})) {
            session_.resume_owing_unit();
        }
    }
}

}  // namespace station::gui
