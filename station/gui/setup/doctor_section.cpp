#include <algorithm>

#include "station/gui/setup/check_view.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/testing/live_view.hpp"

namespace station::gui {
namespace {

class DoctorSection final : public Panel {
public:
    explicit DoctorSection(Workbench& workbench) : workbench_(workbench) {}

    void leave() override {
        if (running_) {
            workbench_.rig.request_stop();
        }
    }

    void draw(Box box) override {
        draw_instructions(box.cut_right(px(320)));
        const Area card("checks", box, colour::card);
        if (checks_.empty()) {
            draw_placeholder(box, running_ ? tr("Checking…") : tr("The checks appear here"), "");
        }
        for (const Check& check : checks_) {
            draw_check(check);
        }
    }

private:
    void draw_instructions(const Box& box) {
        const Area card("instructions", box, colour::card);
        const Box main_row = remaining_box().cut_bottom(px(52));
        heading(tr("Station checks"));
        hint(tr(
            "Is this station fit to test? With a good module in the fixture and its part chosen, focus, exposure and "
            "resolution are checked too. Nothing is recorded."));
        workbench_.choose_part();
        space(14);
        if (!problem_.empty()) {
            notice(problem_, colour::bad);
        } else if (!running_ && !checks_.empty()) {
            draw_summary();
        }
        if (running_) {
            draw_stop_button(main_row, workbench_.rig);
        }
        if (!running_ &&
            button_in(main_row, tr("Run the checks"), {.look = Look::primary, .enabled = workbench_.idle()})) {
            run();
        }
    }

    void draw_summary() const {
        const auto problems = std::ranges::count(checks_, Health::problem, &Check::health);
        const auto warnings = std::ranges::count(checks_, Health::warning, &Check::health);
        if (problems > 0) {
            notice(tr_n("Not fit to test: {} problem to put right.", "Not fit to test: {} problems to put right.",
                        problems),
                   colour::bad);
        } else if (warnings > 0) {
            notice(tr_n("No problem found, but {} warning.", "No problem found, but {} warnings.", warnings),
                   colour::doubt);
        } else {
            notice(tr("No problem found."), colour::good);
        }
    }

    void run() {
        Rig& rig = workbench_.rig;
        rig.prepare();
        running_ = true;
        checks_.clear();
        problem_.clear();
        const auto part = workbench_.part() == nullptr ? std::nullopt : std::optional(*workbench_.part());
        rig.worker.run(
            [this, &rig, part, simulated = workbench_.context.simulated](db::Database& database) {
                drivers::Bench* bench = nullptr;
                if (simulated) {
                    bench = part ? &rig.bench_with(*part, 0) : &rig.bench();
                } else {
                    rig.release();  // the doctor opens the real one piece by piece
                }
                const auto show = [this, &rig](const Check& check) {
                    rig.worker.post([this, check] { checks_.push_back(check); });
                };
                examine_station(database, bench, rig.settings, part ? &*part : nullptr, show, rig.hooks());
            },
            [this] { running_ = false; },
            [this](const Text& message) {
                running_ = false;
                problem_ = message;
            });
    }

    Workbench& workbench_;
    std::vector<Check> checks_;
    bool running_ = false;
    Text problem_;
};

}  // namespace

std::unique_ptr<Panel> make_doctor_section(Workbench& workbench) {
    return std::make_unique<DoctorSection>(workbench);
}

}  // namespace station::gui
