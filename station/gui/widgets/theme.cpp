#include "station/gui/widgets/theme.hpp"

#include <cmath>
#include <initializer_list>

namespace station::gui {
namespace {

float current_scale = 1;

void paint(ImU32 value, std::initializer_list<ImGuiCol> roles) {
    for (const ImGuiCol role : roles) {
        ImGui::GetStyle().Colors[role] = ImGui::ColorConvertU32ToFloat4(value);
    }
}

}  // namespace

float px(float design_pixels) {
    return std::round(design_pixels * current_scale);
}

ImVec2 px(float x, float y) {
    return {px(x), px(y)};
}

ImU32 mix(ImU32 from, ImU32 to, float share) {
    const ImVec4 a = ImGui::ColorConvertU32ToFloat4(from);
    const ImVec4 b = ImGui::ColorConvertU32ToFloat4(to);
    return ImGui::ColorConvertFloat4ToU32({std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share),
                                           std::lerp(a.z, b.z, share), std::lerp(a.w, b.w, share)});
}

void apply_theme(float scale) {
    current_scale = scale;
    ImGuiStyle& style = ImGui::GetStyle();
    style = ImGuiStyle();
    style.WindowPadding = px(padding, padding);
    style.FramePadding = px(12, 12);
    style.ItemSpacing = px(10, 8);
    style.ItemInnerSpacing = px(8, 6);
    style.CellPadding = px(6, 4);
    style.ScrollbarSize = px(14);
    style.GrabMinSize = px(control_height);
    style.WindowBorderSize = style.ChildBorderSize = 0;
    style.PopupBorderSize = 1;
    style.WindowRounding = style.ChildRounding = style.PopupRounding = style.ScrollbarRounding = px(corner);
    style.FrameRounding = style.GrabRounding = style.TabRounding = px(corner - 2);

    paint(colour::text, {ImGuiCol_Text});
    paint(colour::faint, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabHovered, ImGuiCol_ScrollbarGrabActive});
    paint(colour::none, {ImGuiCol_WindowBg, ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_TableRowBg,
                         ImGuiCol_NavHighlight, ImGuiCol_BorderShadow});
    paint(colour::card, {ImGuiCol_PopupBg, ImGuiCol_TableHeaderBg, ImGuiCol_Tab});
    paint(colour::well, {ImGuiCol_FrameBg, ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive});
    paint(colour::raised, {ImGuiCol_Button, ImGuiCol_HeaderHovered, ImGuiCol_TableBorderLight, ImGuiCol_TabHovered});
    paint(colour::line, {ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive,
                         ImGuiCol_ScrollbarGrab, ImGuiCol_TableBorderStrong});
    paint(colour::selected, {ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TabActive});
    paint(colour::accent_fill, {ImGuiCol_TextSelectedBg, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive});
    paint(colour::accent, {ImGuiCol_CheckMark});
    paint(IM_COL32(255, 255, 255, 6), {ImGuiCol_TableRowBgAlt});
    paint(IM_COL32(4, 6, 9, 170), {ImGuiCol_ModalWindowDimBg});
}

}  // namespace station::gui
