#include "station/gui/widgets/layout.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "station/gui/window/imgui_versions.hpp"

namespace station::gui {

Box Box::cut_top(float size, float space) {
    const Box piece{min, {max.x, min.y + std::round(size)}};
    min.y = piece.max.y + space;
    return piece;
}

Box Box::cut_bottom(float size, float space) {
    const Box piece{{min.x, max.y - std::round(size)}, max};
    max.y = piece.min.y - space;
    return piece;
}

Box Box::cut_left(float size, float space) {
    const Box piece{min, {min.x + std::round(size), max.y}};
    min.x = piece.max.x + space;
    return piece;
}

Box Box::cut_right(float size, float space) {
    const Box piece{{max.x - std::round(size), min.y}, max};
    max.x = piece.min.x - space;
    return piece;
}

Box box_around(ImVec2 centre, ImVec2 size) {
    const ImVec2 min{std::round(centre.x - size.x / 2), std::round(centre.y - size.y / 2)};
    return {min, {min.x + size.x, min.y + size.y}};
}

Box remaining_box() {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 room = ImGui::GetContentRegionAvail();
    return {at, {at.x + room.x, at.y + room.y}};
}

Box reserve_box(float height) {
    const Box box = remaining_box().cut_top(height);
    ImGui::Dummy(box.size());
    return box;
}

void place_at(const Box& box) {
    ImGui::SetCursorScreenPos(box.min);
}

float share_of_row(int pieces) {
    const auto count = static_cast<float>(pieces);
    return std::floor((ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x * (count - 1)) / count);
}

void space(float design_pixels) {
    ImGui::Dummy({0, std::max(0.0F, px(design_pixels) - ImGui::GetStyle().ItemSpacing.y)});
}

void rule() {
    fill(reserve_box(1), colour::raised, 0);
}

void fill(const Box& box, ImU32 colour, float radius) {
    ImGui::GetWindowDrawList()->AddRectFilled(box.min, box.max, colour, radius);
}

void outline(const Box& box, ImU32 colour, float thickness, float radius) {
    const Box inner = box.inset((thickness - 1) / 2, (thickness - 1) / 2);
    ImGui::GetWindowDrawList()->AddRect(inner.min, inner.max, colour, radius, 0, thickness);
}

Area::Area(std::string_view name, const Box& box, ImU32 background) {
    place_at(box);
    ImGui::PushStyleColor(ImGuiCol_ChildBg, background);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, background == colour::none ? ImVec2() : px(padding, padding));
    begin_padded_child(std::string(name).c_str(), {std::max(1.0F, box.width()), std::max(1.0F, box.height())}, 0);
    ImGui::PopStyleVar();
    ImGui::PopStyleColor();
}

Area::~Area() {
    ImGui::EndChild();
}

}  // namespace station::gui
