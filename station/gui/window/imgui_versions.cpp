#include "station/gui/window/imgui_versions.hpp"

#include <imgui_internal.h>

#include <algorithm>

namespace station::gui {

#if IMGUI_VERSION_NUM >= 19000

void configure_imgui_input() {
    ImGui::GetIO().ConfigInputTrickleEventQueue = false;  // InputQueue already does this
}

void feed_pointer(ImVec2 at, bool left_down, bool right_down) {
    ImGuiIO& io = ImGui::GetIO();
    io.AddMousePosEvent(at.x, at.y);
    io.AddMouseButtonEvent(ImGuiMouseButton_Left, left_down);
    io.AddMouseButtonEvent(ImGuiMouseButton_Right, right_down);
}

void feed_wheel(float notches) {
    ImGui::GetIO().AddMouseWheelEvent(0, notches);
}

void feed_modifiers(bool control, bool shift) {
    ImGui::GetIO().AddKeyEvent(ImGuiMod_Ctrl, control);
    ImGui::GetIO().AddKeyEvent(ImGuiMod_Shift, shift);
}

void begin_padded_child(const char* name, ImVec2 size, ImGuiWindowFlags flags) {
    ImGui::BeginChild(name, size, ImGuiChildFlags_AlwaysUseWindowPadding, flags);
}

void focus_next_field() {}  // 1.90 ignores such a request in a dialog's child window

void focus_last_field() {
    ImGui::SetKeyboardFocusHere(-1);
}

#else

void focus_next_field() {
    ImGui::SetKeyboardFocusHere();
}

void focus_last_field() {}

void configure_imgui_input() {}

void feed_pointer(ImVec2 at, bool left_down, bool right_down) {
    ImGuiIO& io = ImGui::GetIO();
    io.MousePos = at;
    io.MouseDown[ImGuiMouseButton_Left] = left_down;
    io.MouseDown[ImGuiMouseButton_Right] = right_down;
}

void feed_wheel(float notches) {
    ImGui::GetIO().MouseWheel += notches;
}

void feed_modifiers(bool control, bool shift) {
    ImGui::GetIO().KeyCtrl = control;
    ImGui::GetIO().KeyShift = shift;
}

void begin_padded_child(const char* name, ImVec2 size, ImGuiWindowFlags flags) {
    ImGui::BeginChild(name, size, false, flags | ImGuiWindowFlags_AlwaysUseWindowPadding);
}

#endif

bool is_placing_a_window() {
    return std::any_of(GImGui->Windows.begin(), GImGui->Windows.end(),
                       [](const ImGuiWindow* window) { return window->Active && window->Appearing; });
}

void finish_dialog_fade() {
    GImGui->DimBgRatio = 1;
}

}  // namespace station::gui
