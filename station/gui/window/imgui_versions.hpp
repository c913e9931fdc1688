// All that differs between Debian 12's Dear ImGui 1.86 and Debian 13's 1.90.
#pragma once

#include <imgui.h>

struct GLFWwindow;

namespace station::gui {

void configure_imgui_input();

// These are called after the GLFW back end's NewFrame(), whose view of the devices is ahead of the input queue.
void feed_pointer(ImVec2 at, bool left_down, bool right_down);
void feed_wheel(float notches);
void feed_modifiers(bool control, bool shift);

// To give a field the keyboard, call both: one before it is drawn and one after.
void focus_next_field();
void focus_last_field();

/// A child window with the style's padding and no border.
void begin_padded_child(const char* name, ImVec2 size, ImGuiWindowFlags flags);

/// Whether the last frame had a new dialog or list, which ImGui first measures out of sight and then places.
bool is_placing_a_window();

/// The window is drawn only when something happens, so the shade behind a dialog cannot fade in.
void finish_dialog_fade();

}  // namespace station::gui
