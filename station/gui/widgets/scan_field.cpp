#include "station/gui/widgets/scan_field.hpp"

#include <algorithm>

#include "specs/support/strings.hpp"
#include "station/gui/widgets/search.hpp"

namespace station::gui {
namespace {

constexpr std::size_t most_bytes = 2'000;  // more than any name may have, so that its refusal says why

}  // namespace

void ScanField::take_keys() {
    type_into(text_);
    if (pressed_with_control('v')) {
        const char* pasted = ImGui::GetClipboardText();
        text_ += specs::trim(pasted == nullptr ? "" : pasted);
    }
    text_.resize(std::min(text_.size(), most_bytes));
}

std::optional<std::string> ScanField::draw(std::string_view name, const Box& box, const Text& hint, Icon icon,
                                           ImU32 edge) {
    take_keys();
    if (takes_names_) {
        report_focus({true, box.min.x, box.max.y});
    }
    touch(box, name, text_);
    fill(box, colour::well);
    outline(box, edge, px(2));
    Box inside = box.inset(px(padding), 0);
    draw_icon(icon, inside.cut_left(px(28), px(14)).centre(), px(28), edge);
    // The end of a long text stays in view.
    const float width = text_size(text_, Face::heading).x;
    const float left = std::min(inside.min.x, inside.max.x - width - px(4));
    ImGui::PushClipRect(inside.min, inside.max, true);
    draw_text({{left, inside.min.y}, {left + width, inside.max.y}}, text_, {Face::heading});
    fill(box_around({left + width + px(2), inside.centre().y}, px(2, 28)), colour::text, 0);
    ImGui::PopClipRect();
    if (text_.empty()) {
        inside.cut_left(px(10), 0);
        draw_text(inside, hint, {.colour = colour::muted});
        return std::nullopt;
    }
    const std::optional<std::string> whole = scan_ended();
    if (!whole && !pressed(Key::enter) && !pressed(Key::tab)) {
        return std::nullopt;
    }
    // A field that appeared during the scan has missed its beginning.
    if (whole && whole->ends_with(text_)) {
        text_ = *whole;
    }
    const std::string scanned = specs::trim(take());
    return scanned.empty() ? std::nullopt : std::optional(scanned);
}

}  // namespace station::gui
