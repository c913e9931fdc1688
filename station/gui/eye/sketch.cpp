#include "station/gui/eye/sketch.hpp"

#include <algorithm>
#include <cmath>

#include "station/gui/widgets/text.hpp"

namespace station::gui {
namespace {

constexpr float sheet_width = 300;
constexpr float sheet_height = 170;

ImVec2 moved(ImVec2 at, ImVec2 by, float times = 1) {
    return {at.x + by.x * times, at.y + by.y * times};
}

float length_of(ImVec2 step) {
    return std::hypot(step.x, step.y);
}

}  // namespace

Sketch::Sketch(const Box& box, const specs::OperatorCheck& check)
    : check_(check),
      scale_(std::max(0.01F, std::min(box.width() / sheet_width, box.height() / sheet_height))),
      origin_(moved(box.centre(), {sheet_width, sheet_height}, -scale_ / 2)) {}

void Sketch::line(const Points& points, ImU32 ink, float weight) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (const ImVec2 at : points) {
        list.PathLineTo(on_screen(at));
    }
    list.PathStroke(ink, ImDrawFlags_None, px(weight));
}

void Sketch::dashed(ImVec2 from, ImVec2 to) const {
    const ImVec2 whole = moved(to, from, -1);
    const int dashes = std::max(1, static_cast<int>(length_of(whole) / 8));
    const float share = 1 / static_cast<float>(dashes);
    for (int i = 0; i < dashes; ++i) {
        const ImVec2 start = moved(from, whole, share * static_cast<float>(i));
        line({start, moved(start, whole, share * 0.6F)});
    }
}

void Sketch::shape(const Points& convex, ImU32 tint, ImU32 ink) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (const ImVec2 at : convex) {
        list.PathLineTo(on_screen(at));
    }
    list.PathFillConvex(tint);
    Points closed = convex;
    closed.push_back(convex.front());
    line(closed, ink);
}

void Sketch::rectangle(ImVec2 min, ImVec2 max, ImU32 tint, ImU32 ink) const {
    shape({min, {max.x, min.y}, max, {min.x, max.y}}, tint, ink);
}

void Sketch::arrow_head(ImVec2 from, ImVec2 tip, float length, ImU32 ink) const {
    const ImVec2 back = moved(from, tip, -1);
    const float share = std::min(length / length_of(back), 0.4F);
    const ImVec2 base = moved(tip, back, share);
    const ImVec2 across{-back.y, back.x};
    ImGui::GetWindowDrawList()->AddTriangleFilled(on_screen(tip), on_screen(moved(base, across, -0.4F * share)),
                                                  on_screen(moved(base, across, 0.4F * share)), ink);
}

void Sketch::arrow(ImVec2 from, ImVec2 to, ImU32 ink) const {
    line({from, moved(from, moved(to, from, -1), 0.7F)}, ink, 3);
    arrow_head(from, to, 14, ink);
}

void Sketch::label(ImVec2 centre, std::string_view symbol, ImU32 ink) const {
    const Face face = scale_ < px(0.9F) ? Face::label : Face::strong;
    const ImVec2 room = text_size(verbatim(symbol), face);
    draw_text(box_around(on_screen(centre), {room.x + 2, room.y}), verbatim(symbol), {face, ink, Align::centre});
}

const specs::CheckSize* Sketch::size(std::string_view symbol) const {
    const auto found = std::ranges::find(check_.sizes, symbol, &specs::CheckSize::symbol);
    return found == check_.sizes.end() ? nullptr : &*found;
}

void Sketch::dimension(std::string_view symbol, ImVec2 from, ImVec2 to, ImVec2 aside) const {
    const specs::CheckSize* const named = size(symbol);
    if (named == nullptr) {
        return;
    }
    // What the operator measures stands out from what the part's drawing gives.
    const ImU32 ink = named->from.empty() ? colour::accent : colour::muted;
    const ImVec2 start = moved(from, aside);
    const ImVec2 end = moved(to, aside);
    const ImVec2 outwards = moved({0, 0}, aside, 1 / length_of(aside));
    line({from, moved(start, outwards, 3)}, mix(ink, colour::well, 0.45F), 1);
    line({to, moved(end, outwards, 3)}, mix(ink, colour::well, 0.45F), 1);
    line({start, end}, ink);
    arrow_head(start, end, 6, ink);
    arrow_head(end, start, 6, ink);
    label(moved(moved(start, moved(end, start, -1), 0.5F), outwards, 3 + px(9) / scale_), symbol, ink);
}

}  // namespace station::gui
