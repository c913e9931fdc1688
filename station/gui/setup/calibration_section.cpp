#include <array>

#include "reports/reports.hpp"
#include "specs/calibration_target.hpp"
#include "station/calibration/capture.hpp"
#include "station/calibration/store.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/results/report_buttons.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/testing/live_view.hpp"
#include "station/gui/widgets/image_view.hpp"
#include "station/gui/widgets/list.hpp"
#include "station/gui/widgets/number_field.hpp"
#include "station/testing/sequence.hpp"
#include "vision/evidence/evidence.hpp"

namespace station::gui {
namespace {

enum Step : std::size_t { good_module, darkness, printed_target, blank_sheet };

struct StepWords {
    Phrase title;
    Phrase instruction;
};

constexpr std::array<StepWords, 4> steps{{
    {phrase("Good module"), phrase("Gives the scale, the distortion and the tone curve. Taken three times, with the "
                                   "module moved by a millimetre or "
                                   "more in between, it also finds dust in the camera.")},
    {phrase("Darkness"), phrase("Finds hot pixels. Close the lid or cap the lens, so that no light gets in.")},
    {phrase("Printed target"),
     phrase("Gives the scale without trusting any module. Lay the print flat at the height of the glass, and light it "
            "evenly.")},
    {phrase("Blank sheet"),
     phrase("Finds dust in the camera. Take it twice, of evenly lit white paper that is moved in between.")},
}};

struct Taken {
    Picture picture;
    std::optional<vision::Calibration> so_far;
};

class CalibrationSection final : public Panel {
public:
    explicit CalibrationSection(Workbench& workbench) : workbench_(workbench) { start_afresh(); }

    void enter() override {
        workbench_.context.records.run(
            [simulated = workbench_.context.simulated](db::Database& database) {
                return latest_calibration(database, simulated);
            },
            [this](std::optional<StoredCalibration> stored) { in_force_ = std::move(stored); });
    }

    void draw(Box box) override {
        draw_instructions(box.cut_right(px(instructions_width)));
        Box summaries = box.cut_bottom(px(260));
        draw_in_force(summaries.cut_left((summaries.width() - px(gap)) / 2));
        draw_new(summaries);
        if (taking_) {
            draw_live(box, workbench_.rig);
            return;
        }
        fill(box, colour::well);
        if (last_.picture) {
            draw_fitted(box, last_.picture);
        } else {
            draw_placeholder(
                box, tr("Each picture appears here"),
                tr("Calibration lets the station notice a wrong part, and keeps the camera's own flaws from "
                   "being blamed on a module."));
        }
    }

    Text unsaved_work() const override { return last_.so_far ? tr("A new calibration has not been saved.") : Text(); }

private:
    void start_afresh() {
        calibrator_ = std::make_shared<vision::Calibrator>(workbench_.rig.settings.transfer);
        times_taken_ = {};
        last_ = {};
        problem_.clear();
    }

    void draw_in_force(const Box& box) const {
        const Area card("in force", box, colour::card);
        text(tr("In force"), Face::strong);
        if (!in_force_) {
            hint(tr("This station has not been calibrated."));
            return;
        }
        hint(tr("By {}, {}", in_force_->author, db::local_minute_text(in_force_->time)));
        for (const Text& line : describe(in_force_->calibration)) {
            text(line, Face::small);
        }
    }

    void draw_new(const Box& box) const {
        const Area card("new", box, colour::card);
        text(tr_in("calibration", "New"), Face::strong);
        if (!last_.so_far) {
            hint(tr("Take the pictures of one or more steps. What they do not measure is kept from the one in force."));
            return;
        }
        hint(tr("Not saved yet"));
        for (const Text& line : describe(*last_.so_far)) {
            text(line, Face::small);
        }
    }

    void draw_instructions(const Box& box) {
        const Area card("calibration", box, colour::card);
        Box body = remaining_box();
        Box row = body.cut_bottom(px(52), px(8));
        const bool idle = workbench_.idle();
        if (button_in(row.cut_left(px(140), px(8)), tr("Start again"), {.enabled = idle && last_.picture})) {
            start_afresh();
        }
        if (button_in(row, tr("Save…"), {.look = Look::primary, .icon = Icon::lock, .enabled = idle && last_.so_far})) {
            save();
        }
        const Box take_row = body.cut_bottom(px(52), px(8));
        // The simulator has no paper.
        const std::size_t offered = workbench_.context.simulated ? printed_target : steps.size();
        const auto clicked = list("steps", body.cut_top(static_cast<float>(offered) * px(40) + 1),
                                  {{"", 2}, {"", 1, Align::right}}, offered,
                                  [this](std::size_t step) -> std::vector<Cell> {
                                      const int times = times_taken_.at(step);
                                      return {{steps.at(step).title, times > 0 ? colour::good : colour::text,
                                               times > 0 ? Icon::pass : Icon::ring},
                                              {times > 0 ? tr("{} taken", times) : Text(), colour::muted}};
                                  },
                                  {.selected = step_, .clickable = idle});
        if (clicked) {
            step_ = *clicked;
            problem_.clear();
        }
        const std::optional<double> print_scale = draw_step(body);
        const bool ready = idle && print_scale && (step_ != good_module || workbench_.part() != nullptr);
        if (button_in(take_row, tr("Take the pictures"),
                      {.look = last_.so_far ? Look::plain : Look::primary, .enabled = ready})) {
            take(*print_scale);
        }
    }

    /// Returns the print's scale, which is 1 for the other steps, or nothing while it cannot be read.
    std::optional<double> draw_step(const Box& box) {
        const Area area("step", box);
        if (!problem_.empty()) {
            notice(problem_, colour::bad);
        }
        text(steps.at(step_).instruction);
        if (step_ == good_module) {
            workbench_.choose_part();
        }
        if (step_ != printed_target) {
            return 1;
        }
        if (button(tr("Open the target to print it"), {.width = fill_width})) {
            open_report(workbench_.context, {"Calibration target", [](db::Database&, const reports::Destination& to) {
                                                 reports::write_calibration_target(to);
                                             }});
        }
        const Number bar = number_field(tr("Length of its bar, as you measure it"), bar_length_, "mm");
        return bar.value ? std::optional(*bar.value / specs::calibration_target::bar_mm) : std::nullopt;
    }

    void take(double print_scale) {
        Rig& rig = workbench_.rig;
        rig.prepare();
        taking_ = true;
        problem_.clear();
        const auto part = workbench_.part() == nullptr ? std::nullopt : std::optional(*workbench_.part());
        const auto placement = static_cast<unsigned>(times_taken_[good_module]);
        rig.worker.run(
            [&rig, calibrator = calibrator_, step = step_, part, placement, print_scale](db::Database& database) {
                drivers::Bench& bench = part ? rig.bench_with(*part, placement) : rig.bench();
                cv::Mat image;
                if (step == good_module) {
                    image = add_placement(*calibrator, database, bench, rig.settings, part.value(), rig.hooks());
                } else if (step == darkness) {
                    add_dark_frames(*calibrator, bench);
                    image = bench.camera().capture(bench.clock().now()).preview;
                } else {
                    image = photograph_sheet(bench, rig.settings.transfer,
                                             step == printed_target ? calibrator.get() : nullptr);
                    if (step == printed_target) {
                        calibrator->add_target(image, print_scale);
                    } else {
                        calibrator->add_flat(image);
                    }
                }
                return Taken{Picture(vision::viewable(image, rig.settings.transfer)), result_of(*calibrator)};
            },
            [this, step = step_](Taken taken) {
                taking_ = false;
                ++times_taken_.at(step);
                last_ = std::move(taken);
            },
            [this](const Text& message) {
                taking_ = false;
                problem_ = message;
            });
    }

    static std::optional<vision::Calibration> result_of(const vision::Calibrator& calibrator) {
        try {
            return calibrator.finish();
        } catch (const specs::Error&) {
            return std::nullopt;  // one blank sheet alone gives nothing yet
        }
    }

    void save() {
        Context& context = workbench_.context;
        as_engineer(context, tr("Changing the calibration"),
                    [this, &context, made = *last_.so_far](const Engineer& by) {
                        context.records.run(
                            [by, made, simulated = context.simulated](db::Database& database) {
                                return save_calibration(database, by, made, simulated);
                            },
                            [this](StoredCalibration stored) {
                                in_force_ = std::move(stored);
                                start_afresh();
                            });
                    });
    }

    Workbench& workbench_;
    std::optional<StoredCalibration> in_force_;
    std::shared_ptr<vision::Calibrator> calibrator_;  ///< only the rig's worker uses it
    std::array<int, steps.size()> times_taken_{};
    Taken last_;
    std::size_t step_ = good_module;
    std::string bar_length_;
    bool taking_ = false;
    Text problem_;
};

}  // namespace

std::unique_ptr<Panel> make_calibration_section(Workbench& workbench) {
    return std::make_unique<CalibrationSection>(workbench);
}

}  // namespace station::gui
