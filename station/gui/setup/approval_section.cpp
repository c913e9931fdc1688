#include <algorithm>

#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/testing/live_view.hpp"
#include "station/gui/widgets/image_view.hpp"
#include "station/testing/approval.hpp"
#include "station/testing/sequence.hpp"

namespace station::gui {
namespace {

Text contrast_of(const ApprovalSample& sample) {
    const auto [dark, bright] = std::minmax(sample.appearance.on_level, sample.appearance.off_level);
    return tr("{:.1f} to 1", bright / dark);
}

class ApprovalSection final : public Panel {
public:
    explicit ApprovalSection(Workbench& workbench) : workbench_(workbench) {}

    void enter() override {
        in_force_.reset();
        if (workbench_.part() == nullptr) {
            return;
        }
        const FrameSource source = workbench_.context.simulated ? FrameSource::simulator : FrameSource::bench;
        workbench_.context.records.run([part = *workbench_.part(), source](
                                           db::Database& database) { return approval_sample(database, part, source); },
                                       [this](std::optional<ApprovalSample> sample) { in_force_ = std::move(sample); });
    }

    void leave() override {
        if (measuring_) {
            workbench_.rig.request_stop();
        }
    }

    void draw(Box box) override {
        draw_instructions(box.cut_right(px(instructions_width)));
        if (measuring_) {
            draw_live(box, workbench_.rig);
            return;
        }
        fill(box, colour::well);
        if (measured_ && measured_->picture) {
            draw_fitted(box, measured_->picture);
        } else {
            draw_placeholder(box, tr("The sample's picture appears here"));
        }
    }

    Text unsaved_work() const override {
        return measured_ ? tr("An approval sample has been photographed but not approved.") : Text();
    }

private:
    struct Measured {
        specs::Part part;
        ApprovalSample sample;
        Picture picture;
    };

    void draw_instructions(const Box& box) {
        const Area card("approval", box, colour::card);
        Box body = remaining_box();
        draw_actions(body);
        const Area words("words", body);
        heading(tr("Approval sample"));
        hint(tr(
            "Contrast, colour, the window and the backlight are judged against the modules that the supplier and you "
            "agreed on. Three are better than one. Photograph them again after any change to the camera or the "
            "light."));
        if (workbench_.choose_part()) {
            problem_.clear();
            enter();
        }
        space(14);
        if (measuring_) {
            draw_steps(workbench_.rig);
        } else {
            draw_state();
        }
    }

    /// Cuts its buttons from the bottom of `body`.
    void draw_actions(Box& body) {
        const auto row = [&body] { return body.cut_bottom(px(52), px(8)); };
        if (measuring_) {
            draw_stop_button(row(), workbench_.rig);
            return;
        }
        if (measured_ && in_force_ && !in_force_->modules.empty() &&
            button_in(row(), tr("Add it to the sample in force…"), {.icon = Icon::lock})) {
            ask_to_approve(in_force_);
        }
        if (measured_ && button_in(row(), tr("Approve this sample…"), {.look = Look::primary, .icon = Icon::lock})) {
            ask_to_approve({});
        }
        if (button_in(row(), tr("Photograph the sample"),
                      {.look = measured_ ? Look::plain : Look::primary,
                       .enabled = workbench_.part() != nullptr && workbench_.idle()})) {
            measure();
        }
    }

    void draw_state() const {
        if (in_force_) {
            caption(tr("In force"));
            text(tr("Approved by {} on {}, with a contrast of {}.", in_force_->author,
                    db::local_date_text(in_force_->time), contrast_of(*in_force_)));
            hint(in_force_->reason);
            if (const std::size_t count = in_force_->modules.size(); count > 0) {
                text(tr_n("It holds {} module.", "It holds {} modules.", count));
            } else {
                notice(tr("It holds no window or backlight yet. Photograph it again to have those checked."),
                       colour::doubt);
            }
        } else if (workbench_.part() != nullptr) {
            notice(tr("This part has no approval sample, so colour, dimness, dead LEDs and bands along the bezel are "
                      "listed "
                      "as not checked."),
                   colour::doubt);
        }
        if (!problem_.empty()) {
            notice(problem_, colour::bad);
        } else if (measured_) {
            notice(
                tr("This {} is sound, with a contrast of {}.", measured_->part.number, contrast_of(measured_->sample)),
                colour::good);
        }
    }

    void measure() {
        Rig& rig = workbench_.rig;
        const specs::Part part = *workbench_.part();
        rig.prepare(test_steps(part));
        measuring_ = true;
        measured_.reset();
        problem_.clear();
        rig.worker.run(
            [&rig, part](db::Database& database) {
                return measure_sample(database, rig.bench_with(part, 0), rig.settings, part, rig.hooks());
            },
            [this, part](ApprovalSample sample) {
                measuring_ = false;
                measured_ = Measured{part, std::move(sample), workbench_.rig.live()};
            },
            [this](const Text& message) {
                measuring_ = false;
                problem_ = message;
            });
    }

    void ask_to_approve(const std::optional<ApprovalSample>& joined) {
        Context& context = workbench_.context;
        context.dialogs.ask(
            tr("Approve this sample"), tr("Say which module this is, so that it can be found again."),
            tr("Description"), tr("Continue"), [this, &context, joined](const Text& reason) {
                as_engineer(context, tr("Approving a sample"),
                            [this, reason, joined](const Engineer& by) { record(by, reason.english(), joined); });
            });
    }

    void record(const Engineer& by, const std::string& reason, const std::optional<ApprovalSample>& joined) {
        workbench_.context.records.run(
            [by, reason, joined, part = measured_.value().part,
             sample = measured_.value().sample](db::Database& database) {
                approve(database, by, part, joined ? sample.added_to(*joined, part.geometry) : sample, reason);
            },
            [this] {
                measured_.reset();
                enter();
            });
    }

    Workbench& workbench_;
    std::optional<ApprovalSample> in_force_;
    std::optional<Measured> measured_;
    bool measuring_ = false;
    Text problem_;
};

}  // namespace

std::unique_ptr<Panel> make_approval_section(Workbench& workbench) {
    return std::make_unique<ApprovalSection>(workbench);
}

}  // namespace station::gui
