#pragma once

#include <functional>

#include "station/gui/eye/eye_pane.hpp"
#include "station/gui/testing/checks_pane.hpp"
#include "station/gui/testing/job_chooser.hpp"
#include "station/gui/testing/verdict_card.hpp"
#include "station/gui/widgets/scan_field.hpp"

namespace station::gui {

/// The Test page, where an operator spends the shift.
class TestPanel final : public Panel {
public:
    /// `show_lot` turns to the Lots page, once a lot has been closed.
    TestPanel(Context& context, Rig& rig, std::function<void(const db::Lot&)> show_lot);

    void enter() override;
    void leave() override { session_.light().switch_off(); }
    void draw(Box box) override;
    Text unsaved_work() const override;

    void take_lot(const db::Lot& lot);
    void take_task(const Task& task);

private:
    bool may_change_job() const;  ///< tells the operator why not
    void draw_job(const Box& box);
    void draw_scan_bar(Box box);
    void draw_unnumbered_start(const Box& place);
    void draw_stage(Box box);
    void draw_side(Box box);
    void draw_actions(Box& box);
    void draw_unfinished_actions(Box& box);
    bool offer(const Box& place, const Name& name, ButtonStyle style) const;  ///< a button that waits for the session
    void scanned(const std::string& serial);
    void refuse_stray_press();
    Status status();

    Context& context_;
    Rig& rig_;
    std::function<void(const db::Lot&)> show_lot_;
    TestSession session_;
    JobChooser chooser_;
    ChecksPane checks_;
    EyePane eye_;
    ScanField serial_;
    bool pedal_ = false;  ///< pressed in this frame, and not yet acted on

    /// Runs from a Space or pedal that started a test or was refused, so that a run of presses answers no checks.
    Cooldown after_press_;
};

}  // namespace station::gui
