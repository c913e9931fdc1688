#include "station/gui/studies/study_section.hpp"

#include <utility>

namespace station::gui {

StudySection::StudySection(Workbench& shared, StartTask start_task, Text title, Text purpose)
    : workbench(shared), start(std::move(start_task)), title_(std::move(title)), purpose_(std::move(purpose)) {}

void StudySection::enter() {
    if (workbench.part() == nullptr) {
        return;
    }
    if (std::exchange(loaded_part_, part().number) != part().number) {
        clear();
    }
    load();
}

void StudySection::draw(Box box) {
    {
        const Area card("study", box.cut_right(px(360)), colour::card);
        heading(title_);
        hint(purpose_);
        if (workbench.choose_part(tr("Part"))) {
            enter();
        }
        space(14);
        if (workbench.part() != nullptr) {
            draw_controls();
        }
    }
    fill(box, colour::card);
    if (workbench.part() == nullptr) {
        draw_placeholder(box, tr("Choose a part"));
    } else {
        draw_results(box.inset(px(padding), px(padding)));
    }
}

bool StudySection::step(const Text& name, ButtonStyle style) {
    style.width = fill_width;
    return button(name, style);
}

void StudySection::offer_report(Box& box, const Report& report) const {
    Box row = box.cut_bottom(px(control_height));
    report_buttons(context(), row, report);
}

}  // namespace station::gui
