#include "station/gui/setup/setup_panel.hpp"

#include <algorithm>

#include "db/origin.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/parts/catalogue.hpp"

namespace station::gui {
namespace {

class SetupPanel final : public Panel {
public:
    SetupPanel(Context& context, Rig& rig) : workbench_{context, rig} {
        sections_.push_back({"Camera", make_camera_section(workbench_)});
        sections_.push_back({"Station checks", make_doctor_section(workbench_)});
        sections_.push_back({"Calibration", make_calibration_section(workbench_)});
        sections_.push_back({"Approval sample", make_approval_section(workbench_)});
        sections_.push_back({"Engineers and log", make_engineers_section(context)});
    }

    void enter() override {
        workbench_.context.records.run(catalogue, [this](std::vector<CatalogueEntry> entries) {
            const std::string number = workbench_.part() == nullptr ? "" : workbench_.part()->number;
            std::vector<specs::Part>& parts = workbench_.parts;
            parts.clear();
            for (CatalogueEntry& entry : entries) {
                parts.push_back(std::move(entry.spec.part));
            }
            workbench_.chosen =
                static_cast<std::size_t>(std::ranges::find(parts, number, &specs::Part::number) - parts.begin());
        });
        sections_[current_].panel->enter();
    }

    void leave() override { sections_[current_].panel->leave(); }

    void draw(Box box) override {
        Box menu = box.cut_left(px(220));
        fill(menu, colour::card);
        menu = menu.inset(px(10), px(10));
        for (std::size_t i = 0; i < sections_.size(); ++i) {
            if (button_in(menu.cut_top(px(52), px(4)), sections_[i].title,
                          {.look = i == current_ ? Look::chosen : Look::quiet}) &&
                i != current_) {
                leave();
                current_ = i;
                sections_[current_].panel->enter();
            }
        }
        draw_text(menu.cut_bottom(px(24)), "lcdqc " + std::string(db::program_version()),
                  {Face::small, colour::faint, Align::centre});
        ImGui::PushID(static_cast<int>(current_));
        sections_[current_].panel->draw(box);
        ImGui::PopID();
    }

    std::string unsaved_work() const override {
        for (const Section& section : sections_) {
            if (std::string work = section.panel->unsaved_work(); !work.empty()) {
                return work;
            }
        }
        return {};
    }

private:
    struct Section {
        std::string title;
        std::unique_ptr<Panel> panel;
    };

    Workbench workbench_;
    std::vector<Section> sections_;
    std::size_t current_ = 0;
};

}  // namespace

bool Workbench::choose_part() {
    constexpr std::string_view name = "Part in the fixture";
    space(12);
    if (!idle()) {
        std::string number = part() == nullptr ? "" : part()->number;
        text_field(name, number, {.enabled = false});
        return false;
    }
    std::vector<std::string> numbers;
    numbers.reserve(parts.size());
    for (const specs::Part& one : parts) {
        numbers.push_back(one.number);
    }
    return choice(name, chosen, numbers);
}

std::unique_ptr<Panel> make_setup_panel(Context& context, Rig& rig) {
    return std::make_unique<SetupPanel>(context, rig);
}

}  // namespace station::gui
