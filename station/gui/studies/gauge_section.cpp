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

/// "black spot at 12.4, 7.9 (d, mm)"
Text subject_of(const Spread& spread) {
    const Text detail = reports::separated({spread.size, spread.unit}, ", ");
    return detail.empty() ? spread.subject : tr("{} ({})", spread.subject, detail);
}

class GaugeSection final : public StudySection {
public:
    GaugeSection(Workbench& shared, const StartTask& start_task)
        : StudySection(
              shared, start_task, tr("Gauge study"),
              tr("Test a few modules ten times each, to see how well sizes and verdicts repeat. Take the module "
                 "out and put it back before each trial.")) {}

    void leave() override {
        if (running_) {
            workbench.rig.request_stop();
        }
    }

    Text unsaved_work() const override { return trials_.empty() ? Text() : tr("A gauge study has not been finished."); }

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
        text_field(tr("Module"), module_, {.hint = tr("Its serial"), .code = true});
        const auto done = std::ranges::count(trials_, specs::trim(module_), &Trial::module);
        if (step(tr("Run trial {}", done + 1),
                 {.look = Look::primary,
                  .key = Key::f8,
                  .enabled = context().has_fixture && workbench.idle() && !specs::trim(module_).empty()})) {
            run_trial();
        }
        if (step(tr("Finish the study"), {.enabled = trials_.size() > 1})) {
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
            [this](const Text& message) {
                running_ = false;
                context().dialogs.tell(tr("The trial does not count"), message);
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
            list("trials", box, {{tr("Module"), 22}, {tr("Verdict"), 18}, {tr("The latest trial first"), 60}},
                 trials_.size(),
                 [this](std::size_t row) -> std::vector<Cell> {
                     const Trial& trial = trials_[trials_.size() - 1 - row];
                     return {{trial.module},
                             cell_of(trial.verdict, {}),
                             {specs::capitalised(trial.headline), colour::muted}};
                 },
                 {.empty = tr("No trial yet"),
                  .empty_advice = tr("Modules with spots near a limit tell the most."),
                  .clickable = false});
        }
    }

    void draw_study(Box box) const {
        {
            const Area summary("summary", box.cut_top(px(150)));
            notice(tr("Repeatability is {}. Verdicts agree in {} of the trials.", label_of(study_->capability),
                      reports::percent(study_->agreement)),
                   study_->capability == Capability::good   ? colour::good
                   : study_->capability == Capability::poor ? colour::bad
                                                            : colour::doubt);
            hint(reports::lines_of(study_->remarks));
        }
        list("spreads", box,
             {{tr("Module"), 16},
              {tr("Subject"), 40},
              {tr("Mean"), 14, Align::right},
              {tr("Std dev"), 14, Align::right},
              {tr("Of tolerance"), 16, Align::right}},
             study_->spreads.size(),
             [this](std::size_t row) -> std::vector<Cell> {
                 const Spread& spread = study_->spreads[row];
                 const std::optional<double> share = spread.share_of_tolerance();
                 return {{spread.module},
                         {subject_of(spread)},
                         {fmt::format("{:.4f}", spread.mean)},
                         {spread.seen > 1 ? fmt::format("{:.4f}", spread.deviation) : "–"},
                         {share ? reports::percent(*share) : "–"}};
             },
             {.row_height = 34, .clickable = false});
    }

    std::string module_ = "M1";  ///< reads the same in every language
    std::vector<Trial> trials_;
    std::optional<Study> study_;
    bool running_ = false;
};

}  // namespace

std::unique_ptr<Panel> make_gauge_section(Workbench& workbench, const StartTask& start) {
    return std::make_unique<GaugeSection>(workbench, start);
}

}  // namespace station::gui
