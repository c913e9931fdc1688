#include "station/gui/eye/flaw_dialog.hpp"

#include <algorithm>
#include <utility>

#include "specs/criteria/constants.hpp"
#include "specs/judging/judge.hpp"
#include "station/gui/eye/check_guide.hpp"
#include "station/gui/eye/flaw_remarks.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/widgets/number_field.hpp"

namespace station::gui {
namespace {

using Answer = specs::OperatorAnswer;

class FlawDialog final : public Dialog {
public:
    FlawDialog(Context& context, Rig& rig, specs::Part part, specs::OperatorCheck check, Picture photograph,
               std::function<void(const MarkedCheck&)> then)
        : Dialog(part.worded(check.name), 900),
          context_(context),
          part_(std::move(part)),
          check_(std::move(check)),
          photograph_(std::move(photograph)),
          sizes_(specs::sizes_to_measure(part_, check_)),
          then_(std::move(then)),
          typed_(sizes_.size()),
          remarks_(context, rig) {}

    void draw() override {
        draw_guide();
        space(12);
        if (!sizes_.empty()) {
            draw_measured();
            return;
        }
        remarks_.draw();
        if (buttons(tr("Reject"), remarks_.ready())) {
            finish({check_.name, Answer::Outcome::not_ok}, true);
        }
    }

private:
    void draw_guide() {
        if (!has_illustration(part_, check_, photograph_)) {
            describe_check(part_, check_);
            return;
        }
        Box guide = reserve_box(px(164));
        const Box after = remaining_box();
        draw_illustration(context_, guide.cut_right(px(320)), part_, check_, photograph_);
        {
            const Area words("guide", guide);
            describe_check(part_, check_);
        }
        place_at(after);
    }

    void finish(Answer answer, bool fails) {
        answer.note = remarks_.note();
        close();
        then_({std::move(answer), fails, remarks_.jpeg()});
    }

    void draw_measured() {
        const std::optional<Answer::Sizes> sizes = draw_sizes();
        remarks_.draw();
        const bool untouched = std::ranges::all_of(typed_, &std::string::empty);
        Answer answer{check_.name, Answer::Outcome::measured, earlier_flaws_};
        if (sizes) {
            answer.flaws.push_back(*sizes);
        }
        const bool complete = !answer.flaws.empty() && (sizes || untouched);
        const auto reasons = complete ? specs::judge_answers(part_, {answer}) : std::vector<specs::Reason>();
        space(12);
        if (!complete) {
            notice(tr("Measure the flaw and give each size."), colour::accent);
        } else if (reasons.empty()) {
            notice(tr_n("{} flaw within the limits.", "{} flaws within the limits.", answer.flaws.size()),
                   colour::good);
        } else {
            notice(first_of(reasons), colour::bad);
        }
        if (button(tr("Add another flaw"), {.key = Key::f6, .width = share_of_row(2), .enabled = sizes.has_value()})) {
            earlier_flaws_ = answer.flaws;
            typed_.assign(typed_.size(), "");
            refocus_ = true;
        }
        ImGui::SameLine();
        if (button(tr("Reject at sight"), {.key = Key::f7, .width = fill_width, .enabled = remarks_.ready()})) {
            finish({check_.name, Answer::Outcome::not_ok}, true);
        }
        if (buttons(tr("Done"), complete && remarks_.ready())) {
            finish(answer, !reasons.empty());
        }
    }

    std::optional<Answer::Sizes> draw_sizes() {
        Answer::Sizes sizes;
        ImGui::PushID(static_cast<int>(earlier_flaws_.size()));  // so that the field in use lets go of its text
        const std::size_t across = std::min<std::size_t>(sizes_.size(), 3);
        const float width = share_of_row(static_cast<int>(across));
        for (std::size_t i = 0; i < sizes_.size(); ++i) {
            if (i % across != 0) {
                ImGui::SameLine();
            }
            const specs::CheckSize& size = sizes_[i];
            const Number number =
                number_field(tr("{}: {}", size.symbol, part_.worded(size.label)), typed_[i], size.unit,
                             {.width = width, .focus = i == 0, .focus_now = i == 0 && std::exchange(refocus_, false)});
            if (number.value) {
                sizes[size.symbol] = *number.value;
            }
        }
        ImGui::PopID();
        return sizes.size() == sizes_.size() ? std::optional(sizes) : std::nullopt;
    }

    Context& context_;
    specs::Part part_;
    specs::OperatorCheck check_;
    Picture photograph_;
    std::vector<specs::CheckSize> sizes_;
    std::function<void(const MarkedCheck&)> then_;
    std::vector<std::string> typed_;
    FlawRemarks remarks_;
    std::vector<Answer::Sizes> earlier_flaws_;
    bool refocus_ = false;
};

}  // namespace

void ask_about_flaw(Context& context, Rig& rig, const specs::Part& part, const specs::OperatorCheck& check,
                    const Picture& photograph, std::function<void(const MarkedCheck&)> then) {
    context.dialogs.open(std::make_shared<FlawDialog>(context, rig, part, check, photograph, std::move(then)));
}

}  // namespace station::gui
