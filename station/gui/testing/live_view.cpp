#include "station/gui/testing/live_view.hpp"

#include "station/gui/widgets/controls.hpp"
#include "station/gui/widgets/image_view.hpp"
#include "station/gui/widgets/text.hpp"

namespace station::gui {

void draw_live(const Box& box, const Rig& rig) {
    fill(box, colour::well);
    if (!rig.live()) {
        draw_placeholder(box, tr("Waiting for the camera…"));
        return;
    }
    draw_fitted(box, rig.live());
    Box tag = box.inset(px(10), px(10)).cut_top(px(28)).cut_left(px(72));
    fill(tag, colour::well, px(5));
    draw_icon(Icon::dot, tag.cut_left(px(28), 0).centre(), px(18), colour::accent);
    draw_text(tag, tr("Live"), {Face::label});
}

void draw_steps(const Rig& rig) {
    const Progress& now = rig.progress();
    Box bar = reserve_box(px(6));
    fill(bar, colour::raised, px(3));
    if (now.steps > 0) {
        fill(bar.cut_left(bar.width() * static_cast<float>(now.step) / static_cast<float>(now.steps)), colour::accent,
             px(3));
    }
    if (rig.steps().empty()) {
        text(now.label, Face::strong);
    }
    int step = 0;
    for (const Text& label : rig.steps()) {
        ++step;
        Box line = reserve_box(px(22));
        // A tick would say that the step passed, which is not known yet.
        draw_icon(step == now.step  ? Icon::play
                  : step < now.step ? Icon::dot
                                    : Icon::ring,
                  line.cut_left(px(16), px(10)).centre(), px(14), step <= now.step ? colour::accent : colour::faint);
        draw_text(line, label,
                  {step == now.step ? Face::strong : Face::body, step <= now.step ? colour::text : colour::faint});
    }
}

void draw_stop_button(const Box& box, Rig& rig) {
    if (button_in(box, tr("Stop"), {.look = Look::danger, .icon = Icon::stop, .key = Key::escape})) {
        rig.request_stop();
    }
}

}  // namespace station::gui
