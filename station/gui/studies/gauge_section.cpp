#include <fmt/core.h>

#include <algorithm>

#include "db/names.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/calibration/trials.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/studies/study_section.hpp"
#include "station/gui/testing/live_view.hpp"
#include "station/testing/sequence.hpp"

namespace station::gui {
namespace {

class GaugeSection final : public StudySection {
public:
    GaugeSection(Workbench& shared, const StartTask& start_task)
        : StudySection(shared, start_task, "Gauge study",
                       "Test a few modules ten times each, to see how well sizes and verdicts repeat. Take the module "
                       "out and put it back before each trial.") {}

    void leave() override {
        if (running_) {
            workbench.rig.request_stop();
        }
    }

    std::string unsaved_work() const override { return trials_.empty() ? "" : "A gauge study has not been finished."; }

private:
    void clear() override {
        trials_.clear();
        study_.reset();
    }

    void load() override {}

    void draw_controls() override {
        if (running_) {
            draw_stop_button(reserve_box(px(control_height)), workbench.rig);
            return;
        }
        text_field("Module", module_, {.hint = "Its serial"});
        const auto done = std::ranges::count(trials_, specs::trim(module_), &Trial::module);
        if (step(fmt::format("Run trial {}", done + 1),
                 {.look = Look::primary,
                  .key = Key::f8,
                  .enabled = context().has_fixture && workbench.idle() && !specs::trim(module_).empty()})) {
            run_trial();
        }
        if (step("Finish the study", {.enabled = trials_.size() > 1})) {
            finish();
        }
    }

    void run_trial() {
        Rig& rig = workbench.rig;
        rig.prepare(test_steps(part()));
        const TestRequest request{
            .part = part().number, .serial = specs::trim(module_), .operator_name = context().operator_name};
        running_ = true;
        study_.reset();
        rig.worker.run(
            [&rig, request, tested = part(), practice = rig.practice, hooks = rig.hooks()](db::Database& database) {
                drivers::Bench& bench = rig.bench_with(tested, seed_of(request.serial), practice, Handling::put_back);
                return trial_on_bench(database, bench, rig.settings, request, hooks);
            },
            [this](Trial trial) {
                running_ = false;
                trials_.push_back(std::move(trial));
            },
            [this](const std::string& message) {
                running_ = false;
                context().dialogs.tell("The trial does not count", message);
            });
    }

    void finish() {
        fetch(
            [tested = part(), trials = trials_, who = context().operator_name,
             simulated = context().simulated](db::Database& database) {
                Study study = evaluate_study(tested, trials);
                save_study(database, study, who, simulated);
                return study;
            },
            [this](Study study) {
                study_ = std::move(study);
                trials_.clear();
            });
    }

    void draw_results(Box box) override {
        if (running_) {
            draw_live(box, workbench.rig);
        } else if (study_) {
            draw_study(box);
        } else {
            list("trials", box, {{"Module", 22}, {"Verdict", 18}, {"The latest trial first", 60}}, trials_.size(),
                 [this](std::size_t row) -> std::vector<Cell> {
                     const Trial& trial = trials_[trials_.size() - 1 - row];
                     return {{trial.module},
                             cell_of(trial.verdict, {}),
                             {specs::capitalised(trial.headline), colour::muted}};
                 },
                 {.empty = "No trial yet",
                  .empty_advice = "Modules with spots near a limit tell the most.",
                  .clickable = false});
        }
    }

    void draw_study(Box box) const {
        {
            const Area summary("summary", box.cut_top(px(150)));
            notice(fmt::format("Repeatability is {}. Verdicts agree in {} of the trials.", name_of(study_->capability),
                               reports::percent(study_->agreement)),
                   study_->capability == Capability::good   ? colour::good
                   : study_->capability == Capability::poor ? colour::bad
                                                            : colour::doubt);
            hint(reports::joined(study_->remarks, "\n"));
        }
        list("spreads", box,
             {{"Module", 16},
              {"Subject", 40},
              {"Mean", 14, Align::right},
              {"Std dev", 14, Align::right},
              {"Of tolerance", 16, Align::right}},
             study_->spreads.size(),
             [this](std::size_t row) -> std::vector<Cell> {
                 const Spread& spread = study_->spreads[row];
                 const std::optional<double> share = spread.share_of_tolerance();
                 return {{spread.module},
                         {reports::joined({spread.subject, spread.size, spread.unit}, ", ")},
                         {fmt::format("{:.4f}", spread.mean)},
                         {spread.seen > 1 ? fmt::format("{:.4f}", spread.deviation) : "–"},
                         {share ? reports::percent(*share) : "–"}};
             },
             {.row_height = 34, .clickable = false});
    }

    std::string module_ = lone_module;
    std::vector<Trial> trials_;
    std::optional<Study> study_;
    bool running_ = false;
};

}  // namespace

std::unique_ptr<Panel> make_gauge_section(Workbench& workbench, const StartTask& start) {
    return std::make_unique<GaugeSection>(workbench, start);
}

}  // namespace station::gui
