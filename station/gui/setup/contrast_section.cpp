#include "station/doctor/contrast.hpp"
#include "station/gui/setup/check_view.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/testing/live_view.hpp"

namespace station::gui {
namespace {

class ContrastSection final : public Panel {
public:
    explicit ContrastSection(Workbench& workbench) : workbench_(workbench) {}

    void leave() override {
        if (running_) {
            workbench_.rig.request_stop();
        }
    }

    void draw(Box box) override {
        draw_reading(box.cut_right(px(instructions_width)));
        if (running_) {
            draw_live(box, workbench_.rig);
        } else {
            fill(box, colour::well);
            draw_placeholder(box, tr("The live picture appears here"));
        }
    }

private:
    void draw_reading(const Box& box) {
        const Area card("contrast", box, colour::card);
        const Box main_row = remaining_box().cut_bottom(px(52));
        heading(tr("Contrast"));
        hint(tr("The module stays on with the lid open. A programmable supply sets the voltage by itself."));
        workbench_.choose_part();
        space(14);
        if (reading_) {
            const ImU32 health = look_of(*reading_).colour;
            text(specs::capitalised(reading_->found), Face::heading, health);
            text(reading_->remedy, Face::strong);
        }
        if (running_) {
            draw_stop_button(main_row, workbench_.rig);
        } else if (button_in(main_row, tr("Start the live reading"),
                             {.look = Look::primary,
                              .icon = Icon::play,
                              .enabled = workbench_.part() != nullptr && workbench_.idle()})) {
            start();
        }
    }

    void start() {
        Rig& rig = workbench_.rig;
        rig.prepare();
        running_ = true;
        reading_.reset();
        rig.worker.run(
            [this, &rig, part = *workbench_.part()](db::Database&) {
                const auto show = [this, &rig](const Check& check) {
                    rig.worker.post([this, check] { reading_ = check; });
                };
                watch_contrast(rig.bench_with(part, 0), part, longest_live_view, show, rig.hooks());
            },
            [this] { running_ = false; },
            [this](const Text& message) {
                running_ = false;
                reading_ = {tr("contrast"), Health::problem, tr("no reading"), message};
            });
    }

    Workbench& workbench_;
    std::optional<Check> reading_;
    bool running_ = false;
};

}  // namespace

std::unique_ptr<Panel> make_contrast_section(Workbench& workbench) {
    return std::make_unique<ContrastSection>(workbench);
}

}  // namespace station::gui
