#include <algorithm>
#include <span>

#include "station/doctor/guide.hpp"
#include "station/doctor/pin_probe.hpp"
#include "station/gui/setup/check_view.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/setup/settings_form.hpp"
#include "station/gui/studies/study_section.hpp"
#include "station/gui/testing/live_view.hpp"

namespace station::gui {
namespace {

/// One step at a time. A step with settings has a form; each of the others borrows the section that does its work.
class GuideSection final : public Panel {
public:
    GuideSection(Workbench& workbench, const StartTask& start) : workbench_(workbench), start_(start) {
        for (const GuideStep& step : guide_steps()) {
            steps_.push_back(
                {step, {workbench, step.title, step.fields, SettingsForm::Scope::bench}, tool_for(step.task)});
        }
    }

    void enter() override {
        if (!now().guide.fields.empty()) {
            now().form.load();
        }
        if (now().tool) {
            now().tool->enter();
        }
    }

    void leave() override {
        if (working_) {
            workbench_.rig.request_stop();
        }
        if (now().tool) {
            now().tool->leave();
        }
    }

    void draw(Box box) override {
        // What was verified on one part says nothing of another.
        if (const specs::Part* part = workbench_.part();
            part != nullptr && std::exchange(part_number_, part->number) != part->number) {
            forget_from(static_cast<std::size_t>(GuideTask::supply), {GuideTask::meters, GuideTask::camera});
            if (current_ > static_cast<std::size_t>(GuideTask::supply)) {
                go_to(static_cast<std::size_t>(GuideTask::supply));
            }
        }
        draw_header(box.cut_top(px(108)));
        ImGui::PushID(static_cast<int>(current_));
        if (now().tool && !showing_checks_) {
            now().tool->draw(box);
        } else {
            draw_form_and_checks(box);
        }
        ImGui::PopID();
    }

    Text unsaved_work() const override {
        for (const Step& step : steps_) {
            if (step.form.is_changed()) {
                return tr("The guide's step {} has settings that are not saved.", step.guide.title);
            }
            if (step.tool && !step.tool->unsaved_work().empty()) {
                return step.tool->unsaved_work();
            }
        }
        return {};
    }

private:
    struct Step {
        const GuideStep& guide;
        SettingsForm form;
        std::unique_ptr<Panel> tool;
        std::vector<Check> checks;

        bool is_done() const { return is_verified(checks) && !form.is_changed(); }
    };

    bool is_done_so_far() const { return std::ranges::all_of(std::span(steps_).first(current_ + 1), &Step::is_done); }

    Step& now() { return steps_[current_]; }

    std::unique_ptr<Panel> tool_for(GuideTask task) {
        switch (task) {
            case GuideTask::contrast:
                return make_contrast_section(workbench_);
            case GuideTask::focus:
            case GuideTask::exposure:
                return make_camera_section(workbench_);
            case GuideTask::calibration:
                return make_calibration_section(workbench_);
            case GuideTask::approval:
                return make_approval_section(workbench_);
            case GuideTask::known_samples:
                return make_known_samples_section(workbench_, start_);
            default:
                return nullptr;
        }
    }

    void forget_from(std::size_t first, const std::vector<GuideTask>& but_for = {}) {
        for (std::size_t later = first; later < steps_.size(); ++later) {
            if (std::ranges::count(but_for, steps_[later].guide.task) == 0) {
                steps_[later].checks.clear();
            }
        }
    }

    void go_to(std::size_t step) {
        leave();
        current_ = step;
        showing_checks_ = false;
        enter();
    }

    void draw_header(const Box& box) {
        fill(box, colour::card);
        Box inside = box.inset(px(padding), px(10));
        Box marks = inside.cut_bottom(px(6), px(6));
        const float mark_width = (marks.width() + px(4)) / static_cast<float>(steps_.size()) - px(4);
        for (std::size_t index = 0; index < steps_.size(); ++index) {
            fill(marks.cut_left(mark_width, px(4)),
                 steps_[index].is_done() ? colour::good
                 : index == current_     ? colour::accent
                                         : colour::raised,
                 px(3));
        }

        Box buttons = inside.cut_right(px(420)).inset(0, px(14));
        const bool idle = workbench_.idle();
        const bool done = is_done_so_far();
        const bool back =
            button_in(buttons.cut_left(px(90), px(8)), tr_in("step", "Back"), {.enabled = idle && current_ > 0});
        const bool next = button_in(
            buttons.cut_right(px(110), px(8)), tr_in("step", "Next"),
            {.look = done ? Look::primary : Look::plain, .enabled = idle && done && current_ + 1 < steps_.size()});
        if (working_) {
            draw_stop_button(buttons, workbench_.rig);
        } else if (now().form.needs_saving()) {
            if (button_in(buttons, tr("Save and check…"),
                          {.look = Look::primary, .icon = Icon::lock, .enabled = idle})) {
                now().form.save([this] {
                    forget_from(current_);
                    verify();
                });
            }
        } else if (button_in(buttons, tr("Check this step"), {.look = done ? Look::plain : Look::primary})) {
            leave();  // a live view ends, and the check waits its turn
            verify();
        }
        draw_text(inside.cut_top(px(28), px(2)),
                  tr("Step {} of {}: {}", current_ + 1, steps_.size(), now().guide.title), {Face::heading});
        draw_wrapped(inside, now().guide.instruction, {Face::small, colour::muted});
        if (back || next) {
            go_to(back ? current_ - 1 : current_ + 1);
        }
    }

    void draw_form_and_checks(const Box& box) {
        const Area card("step", box, colour::card);
        const GuideTask task = now().guide.task;
        for (const Check& check : now().checks) {
            draw_check(check);
        }
        if (working_ && now().checks.empty() && line_state_.empty()) {
            hint(tr("Checking…"));
        }
        if (now().tool && button(tr("Back to the work"), {.icon = Icon::chevron_left, .enabled = !working_})) {
            showing_checks_ = false;
        }
        if (!now().guide.fields.empty()) {
            now().form.draw();
        }
        if (task == GuideTask::supply) {
            workbench_.choose_part(tr("Part that this fixture is for"));
            draw_line_probe();
        }
        if (task == GuideTask::first_module && is_done_so_far()) {
            notice(tr("The station is set up. Open a lot on the Lots page."), colour::good);
        } else if (task == GuideTask::first_module &&
                   button(tr("Test a module"), {.icon = Icon::play, .enabled = workbench_.part() != nullptr})) {
            start_({workbench_.part()->number});
        }
    }

    void draw_line_probe() {
        space(12);
        const std::vector<std::string> lines = pin_names();
        choice(tr("Line to follow"), line_, specs::verbatim(lines), share_of_row(3));
        if (!line_state_.empty()) {
            text(line_state_, Face::heading, colour::accent);
        } else if (button(tr("Switch it every two seconds"),
                          {.icon = Icon::play, .enabled = workbench_.idle() && !now().form.needs_saving()})) {
            probe(lines.at(line_));
        }
    }

    template <typename Work, typename Done>
    void on_bench(Work work, Done done) {
        working_ = true;
        const auto end = [this] {
            working_ = false;
            line_state_.clear();
        };
        workbench_.rig.worker.run(
            std::move(work),
            [end, done](auto result) {
                end();
                done(std::move(result));
            },
            [this, end, step = current_](const Text& message) {
                end();
                steps_[step].checks = {{steps_[step].guide.title, Health::problem, message}};
            });
    }

    void probe(const std::string& line) {
        Rig& rig = workbench_.rig;
        rig.prepare();
        line_state_ = line;
        const auto show = [this, &rig, line](const Text& state) {
            rig.worker.post([this, words = tr("{} is {}", line, state)] { line_state_ = words; });
        };
        on_bench(
            [&rig, line, show](db::Database&) {
                exercise_pin(rig.bench(), line, longest_live_view, show, rig.hooks().stop_requested);
                return true;
            },
            [](bool) {});
    }

    void verify() {
        Rig& rig = workbench_.rig;
        now().checks.clear();
        showing_checks_ = true;
        const auto part = workbench_.part() == nullptr ? std::nullopt : std::optional(*workbench_.part());
        on_bench(
            [&rig, part, task = now().guide.task](db::Database& database) {
                rig.clear_stop();
                return verify_step(task, database, part ? rig.bench_with(*part, 0) : rig.bench(), rig.settings,
                                   part ? &*part : nullptr, rig.hooks());
            },
            [this, step = current_](std::vector<Check> checks) { steps_[step].checks = std::move(checks); });
    }

    Workbench& workbench_;
    StartTask start_;
    std::vector<Step> steps_;
    std::size_t current_ = 0;
    std::string part_number_;
    bool showing_checks_ = false;  ///< in the tool's place
    bool working_ = false;
    std::size_t line_ = 0;
    Text line_state_;  ///< while a line is being switched
};

}  // namespace

std::unique_ptr<Panel> make_guide_section(Workbench& workbench, const StartTask& start) {
    return std::make_unique<GuideSection>(workbench, start);
}

}  // namespace station::gui
