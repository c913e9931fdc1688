#include "station/gui/setup/section_page.hpp"

#include <algorithm>

#include "db/origin.hpp"
#include "station/parts/catalogue.hpp"

namespace station::gui {
namespace {

class SectionPage final : public Panel {
public:
    SectionPage(Context& context, Rig& rig, const AddSections& add) : workbench_{context, rig} {
        add(workbench_, sections_);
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

    Text unsaved_work() const override {
        for (const Section& section : sections_) {
            if (Text work = section.panel->unsaved_work(); !work.empty()) {
                return work;
            }
        }
        return {};
    }

private:
    Workbench workbench_;
    std::vector<Section> sections_;
    std::size_t current_ = 0;
};

}  // namespace

bool Workbench::choose_part(const Text& name) {
    space(12);
    if (!idle()) {
        std::string number = part() == nullptr ? "" : part()->number;
        text_field(name, number, {.enabled = false});
        return false;
    }
    std::vector<Text> numbers;
    numbers.reserve(parts.size());
    for (const specs::Part& one : parts) {
        numbers.emplace_back(one.number);
    }
    return choice(name, chosen, numbers);
}

std::unique_ptr<Panel> make_section_page(Context& context, Rig& rig, const AddSections& add) {
    return std::make_unique<SectionPage>(context, rig, add);
}

}  // namespace station::gui
