#include "station/gui/eye/defect_dialog.hpp"

#include <algorithm>
#include <utility>

#include "specs/support/strings.hpp"
#include "station/eye/by_eye.hpp"
#include "station/gui/eye/flaw_remarks.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/widgets/number_field.hpp"

namespace station::gui {
namespace {

class DefectDialog final : public Dialog {
public:
    DefectDialog(Context& context, Rig& rig, specs::Part part, std::vector<specs::Finding> earlier,
                 std::function<void(SeenDefect)> then)
        : Dialog(tr("Add a defect"), 980, 660),
          part_(std::move(part)),
          earlier_(std::move(earlier)),
          then_(std::move(then)),
          remarks_(context, rig) {}

    void draw() override {
        Box body = body_box();
        draw_kinds(body.cut_left(px(250), px(24)));
        const std::optional<specs::Finding> defect = draw_form(body);
        if (buttons(tr("Add"), defect && remarks_.ready())) {
            close();
            then_({*defect, remarks_.jpeg()});
        }
    }

private:
    void draw_kinds(Box box) {
        kind_ -= pressed(Key::up) && kind_ > 0 ? 1 : 0;
        kind_ += pressed(Key::down) && kind_ + 1 < kinds_.size() ? 1 : 0;
        draw_text(box.cut_top(px(16), px(5)), tr("Kind  ↑ ↓"), {Face::label, colour::muted});
        const float height = box.height() / static_cast<float>(kinds_.size());
        for (std::size_t i = 0; i < kinds_.size(); ++i) {
            if (button_in(box.cut_top(height, 0), specs::capitalised(label_of(kinds_[i])),
                          {.look = i == kind_ ? Look::chosen : Look::quiet})) {
                kind_ = i;
            }
        }
    }

    /// False while a size is missing or cannot be read.
    bool draw_sizes(specs::Finding& defect) {
        const bool kind_changed = std::exchange(drawn_kind_, kind_) != kind_;
        if (!specs::is_measured(defect.kind)) {
            return true;
        }
        const bool needs_both = defect.kind == specs::DefectKind::line || defect.kind == specs::DefectKind::protrusion;
        const Number length = number_field(needs_both ? tr("Length L") : tr("Size d, or length L"), length_, "mm",
                                           {.width = share_of_row(2), .focus_now = kind_changed});
        ImGui::SameLine();
        const Number width =
            number_field(tr("Width W"), width_, "mm", {.hint = needs_both ? Text() : tr("If it is not round")});
        defect.length_mm = length.value.value_or(0);
        defect.width_mm = width.value.value_or(defect.length_mm);
        return length.value && !width.wrong && (width.value || !needs_both);
    }

    std::optional<specs::Finding> draw_form(const Box& box) {
        const Area form("defect", box);
        specs::Finding defect{.kind = kinds_[kind_]};
        const bool complete = draw_sizes(defect);
        zone_ = pressed(Key::f6) ? 1 - zone_ : zone_;
        caption(tr("Zone  (F6 changes it)"));
        segments(zone_, {tr("A: on the dots"), tr("B: the margin of the window")}, fill_width);
        defect.zone = specs::all_zones().at(zone_);
        remarks_.draw();
        defect.note = remarks_.note();
        space(8);
        if (!complete) {
            notice(tr("Measure it with a loupe or a film gauge."), colour::accent);
            return std::nullopt;
        }
        try {
            check_defect(part_.geometry, defect);
        } catch (const specs::Error& mistake) {
            notice(mistake.text(), colour::doubt);
            return std::nullopt;
        }
        draw_judgement(defect);
        return defect;
    }

    void draw_judgement(const specs::Finding& defect) const {
        std::vector<specs::Finding> all = earlier_;
        all.push_back(defect);
        specs::Judgement judgement = specs::judge_findings(part_, all);
        std::erase_if(judgement.reasons, [&](const specs::Reason& reason) {
            return std::ranges::count(reason.findings, earlier_.size()) == 0;
        });
        if (judgement.reasons.empty()) {
            notice(specs::sentences({tr("Within the limits."), specs::capitalised(judgement.grades.back().rule)}),
                   colour::good);
        } else {
            notice(first_of(judgement.reasons),
                   specs::worst_effect(judgement.reasons) == specs::Verdict::fail ? colour::bad : colour::doubt);
        }
    }

    specs::Part part_;
    std::vector<specs::Finding> earlier_;
    std::function<void(SeenDefect)> then_;
    FlawRemarks remarks_;
    std::vector<specs::DefectKind> kinds_ = kinds_by_eye();
    std::size_t kind_ = 0;
    std::optional<std::size_t> drawn_kind_;
    std::size_t zone_ = 0;
    std::string length_;
    std::string width_;
};

}  // namespace

void ask_for_defect(Context& context, Rig& rig, const specs::Part& part, const std::vector<specs::Finding>& earlier,
                    std::function<void(SeenDefect)> then) {
    context.dialogs.open(std::make_shared<DefectDialog>(context, rig, part, earlier, std::move(then)));
}

}  // namespace station::gui
