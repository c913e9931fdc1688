#include "station/gui/testing/practice_dialog.hpp"

#include <algorithm>

#include "drivers/sim/ready_defects.hpp"
#include "reports/wording.hpp"

namespace station::gui {
namespace {

class PracticeDialog final : public Dialog {
public:
    explicit PracticeDialog(Practice& practice)
        : Dialog("What is wrong with the next module?", 1240, 730), practice_(practice), chosen_(practice) {}

    void draw() override {
        draw_choices(body_box());
        if (button_in(button_row().cut_left(px(260)), "Nothing: a good module")) {
            practice_ = {};
            close();
        }
        if (buttons("Use these")) {
            practice_ = chosen_;
            close();
        }
    }

private:
    void draw_choices(const Box& box) {
        const Area area("defects", box);
        const auto defects = drivers::sim::ready_defects();
        constexpr std::size_t across = 3;
        const float width = remaining_box().width() / across;
        const std::size_t down = (defects.size() + across - 1) / across;
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, px(10, 0));
        for (std::size_t place = 0; place < down * across; ++place) {
            const std::size_t column = place % across;
            if (const std::size_t i = column * down + place / across; i < defects.size()) {
                if (column > 0) {
                    ImGui::SameLine(width * static_cast<float>(column));
                }
                draw_defect(std::string(defects[i].name), defects[i].label);
            }
        }
        ImGui::PopStyleVar();
        space(12);
        rule();
        for (const auto& [label, chosen] : {std::pair{"A surprise now and then", &chosen_.surprise},
                                            {"The lid is open", &chosen_.lid_open},
                                            {"The camera is unplugged", &chosen_.camera_unplugged},
                                            {"The fixture has no meters", &chosen_.without_meters}}) {
            check_box(label, *chosen);
            ImGui::SameLine(0, px(48));
        }
    }

    void draw_defect(const std::string& name, std::string_view label) {
        bool planted = std::ranges::count(chosen_.defects, name) > 0;
        if (check_box(label, planted) && std::erase(chosen_.defects, name) == 0) {
            chosen_.defects.push_back(name);
        }
    }

    Practice& practice_;
    Practice chosen_;
};

}  // namespace

void ask_for_practice(Context& context, Practice& practice) {
    context.dialogs.open(std::make_shared<PracticeDialog>(practice));
}

std::string describe(const Practice& practice) {
    std::vector<std::string> faults = practice.defects;
    for (std::string& name : faults) {
        std::ranges::replace(name, '-', ' ');
    }
    faults.emplace_back(practice.surprise ? "a surprise" : "");
    faults.emplace_back(practice.lid_open ? "lid open" : "");
    faults.emplace_back(practice.camera_unplugged ? "no camera" : "");
    faults.emplace_back(practice.without_meters ? "no meters" : "");
    const std::string all = reports::joined(faults, ", ");
    return all.empty() ? "good" : all;
}

}  // namespace station::gui
