#include "station/gui/eye/check_guide.hpp"

#include <memory>
#include <utility>

#include "specs/criteria/guidance.hpp"
#include "station/gui/eye/check_drawing.hpp"
#include "station/gui/widgets/image_view.hpp"

namespace station::gui {
namespace {

constexpr float between_criteria = 4;

Face face_of_criteria(const std::vector<Text>& criteria) {
    return criteria.size() == 1 ? Face::strong : Face::small;
}

class IllustrationDialog final : public Dialog {
public:
    IllustrationDialog(specs::Part part, specs::OperatorCheck check, Picture photograph)
        : Dialog(part.worded(check.name), 1200, 700),
          part_(std::move(part)),
          check_(std::move(check)),
          photograph_(std::move(photograph)) {}

    void draw() override {
        Box body = body_box();
        {
            const Area words("guide", body.cut_right(px(340), px(24)));
            describe_check(part_, check_);
            space(12);
            for (const specs::CheckSize& size : check_.sizes) {
                // Limits such as Xmax are on no drawing, and the criteria give their values.
                if (size.from.empty() || size.symbol.size() == 1) {
                    hint(tr("{}: {}", size.symbol, part_.worded(size.label)));
                }
            }
        }
        if (photograph_) {
            view_.draw("enlarged photograph", body, photograph_);
        } else {
            fill(body, colour::well);
            draw_check_drawing(body.inset(px(padding), px(padding)), part_, check_);
        }
        buttons();
    }

private:
    specs::Part part_;
    specs::OperatorCheck check_;
    Picture photograph_;
    ImageView view_;
};

}  // namespace

void describe_check(const specs::Part& part, const specs::OperatorCheck& check) {
    text(part.worded(check.instruction));
    const std::vector<Text> criteria = specs::criteria_of(part, check);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, px(0, between_criteria));
    for (const Text& criterion : criteria) {
        text(criterion, face_of_criteria(criteria), colour::accent);
    }
    ImGui::PopStyleVar();
}

float height_of_description(const specs::Part& part, const specs::OperatorCheck& check, float width) {
    float height = text_size(part.worded(check.instruction), Face::body, width).y + ImGui::GetStyle().ItemSpacing.y;
    const std::vector<Text> criteria = specs::criteria_of(part, check);
    for (const Text& criterion : criteria) {
        height += text_size(criterion, face_of_criteria(criteria), width).y + px(between_criteria);
    }
    return height;
}

bool has_illustration(const specs::Part& part, const specs::OperatorCheck& check, const Picture& photograph) {
    return photograph || specs::drawing_of(part, check) != specs::CheckDrawing::none;
}

void draw_illustration(Context& context, const Box& box, const specs::Part& part, const specs::OperatorCheck& check,
                       const Picture& photograph) {
    const Touch touched =
        touch(box, "illustration", photograph ? "photograph" : specs::name_of(specs::drawing_of(part, check)));
    fill(box, colour::well, px(6));
    if (photograph) {
        draw_fitted(box, photograph);
    } else {
        draw_check_drawing(box.inset(px(6), px(6)), part, check);
    }
    if (touched.hovered) {
        outline(box, colour::accent, 1, px(6));
    }
    if (touched.clicked) {
        context.dialogs.open(std::make_shared<IllustrationDialog>(part, check, photograph));
    }
}

}  // namespace station::gui
