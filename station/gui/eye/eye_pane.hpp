#pragma once

#include <optional>
#include <vector>

#include "station/gui/eye/defect_dialog.hpp"
#include "station/gui/testing/checks_pane.hpp"
#include "station/gui/testing/verdict_card.hpp"

namespace station::gui {

/// The Test page while a unit is under the loupe. Nothing is recorded until the operator has done with it.
class EyePane {
public:
    EyePane(Context& context, Rig& rig, TestSession& session)
        : context_(context), rig_(rig), session_(session), checks_(context, rig) {}

    /// Call it first in each frame. It starts afresh with each unit.
    void follow_session();

    void draw_stage(Box box);
    /// The unit is recorded by Space or the `pedal`, once the page is `ready` for that.
    void draw_actions(Box& box, bool ready, bool pedal);
    Status status() const;

private:
    const specs::Part& part() const { return session_.job()->spec.part; }
    std::vector<specs::Finding> findings() const;
    void draw_defects(Box box);
    void take_readings(bool then_record);
    void record();

    Context& context_;
    Rig& rig_;
    TestSession& session_;
    ChecksPane checks_;
    int visit_ = -1;
    std::vector<SeenDefect> defects_;
    specs::Judgement judgement_;
    std::vector<specs::Measurement> readings_;
    bool lit_ = false;  ///< stays from unit to unit
};

}  // namespace station::gui
