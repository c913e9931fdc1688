#include "station/gui/studies/study_section.hpp"

#include <utility>

namespace station::gui {

StudySection::StudySection(Workbench& shared, StartTask start_task, std::string title, std::string purpose)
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
        if (workbench.choose_part("Part")) {
            enter();
        }
        space(14);
        if (workbench.part() != nullptr) {
            draw_controls();
        }
    }
    fill(box, colour::card);
    if (workbench.part() == nullptr) {
        draw_placeholder(box, "Choose a part");
    } else {
        draw_results(box.inset(px(padding), px(padding)));
    }
}

bool StudySection::step(std::string_view name, ButtonStyle style) {
    style.width = fill_width;
    return button(name, style);
}

void StudySection::offer_report(Box& box, const Report& report) const {
    Box row = box.cut_bottom(px(control_height));
    report_buttons(context(), row, report);
}

}  // namespace station::gui
