#include "station/gui/testing/practice_dialog.hpp"

#include <algorithm>

#include "drivers/sim/ready_defects.hpp"

namespace station::gui {
namespace {

class PracticeDialog final : public Dialog {
public:
    explicit PracticeDialog(Practice& practice)
        : Dialog(tr("What is wrong with the next module?"), 1240, 730), practice_(practice), chosen_(practice) {}

    void draw() override {
        Box body = body_box();
        draw_bench_faults(body.cut_bottom(px(48), px(4)));
        draw_defects(body);
        if (button_in(button_row().cut_left(px(260)), tr("Nothing: a good module"))) {
            practice_ = {};
            close();
        }
        if (buttons(tr("Use these"))) {
            practice_ = chosen_;
            close();
        }
    }

private:
    void draw_defects(const Box& box) {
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
    }

    void draw_bench_faults(Box box) {
        fill(box.cut_top(1, px(8)), colour::line, 0);
        const Area area("bench faults", box);
        for (const auto& [label, chosen] : {std::pair{tr("A surprise now and then"), &chosen_.surprise},
                                            {tr("The lid is open"), &chosen_.lid_open},
                                            {tr("The camera is unplugged"), &chosen_.camera_unplugged},
                                            {tr("The fixture has no meters"), &chosen_.without_meters}}) {
            check_box(label, *chosen);
            ImGui::SameLine(0, px(48));
        }
    }

    void draw_defect(const std::string& name, const Text& label) {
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

Text describe(const Practice& practice) {
    std::vector<Text> faults;
    for (const auto& defect : drivers::sim::ready_defects()) {
        if (std::ranges::count(practice.defects, defect.name) > 0) {
            faults.emplace_back(defect.label);
        }
    }
    for (const auto& [words, chosen] : {std::pair{tr("a surprise"), practice.surprise},
                                        {tr("lid open"), practice.lid_open},
                                        {tr("no camera"), practice.camera_unplugged},
                                        {tr("no meters"), practice.without_meters}}) {
        if (chosen) {
            faults.push_back(words);
        }
    }
    return faults.empty()       ? tr_in("next module", "good")
           : faults.size() == 1 ? faults.front()
                                : tr("{} (and {} more)", faults.front(), faults.size() - 1);
}

}  // namespace station::gui
