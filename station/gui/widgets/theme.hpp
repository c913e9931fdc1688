#pragma once

#include <imgui.h>

namespace station::gui {

/// Screen pixels for a length of the design, which is laid out for 1366 x 768.
float px(float design_pixels);
ImVec2 px(float x, float y);

// Dark, so that the screen throws little light on the glass under the camera. Strong colour is kept for verdicts.
namespace colour {
constexpr ImU32 none = 0;
constexpr ImU32 page = IM_COL32(17, 21, 27, 255);
constexpr ImU32 well = IM_COL32(10, 13, 17, 255);  ///< behind pictures and typed text
constexpr ImU32 card = IM_COL32(28, 34, 43, 255);
constexpr ImU32 raised = IM_COL32(45, 54, 67, 255);
constexpr ImU32 line = IM_COL32(60, 71, 87, 255);
constexpr ImU32 text = IM_COL32(233, 238, 244, 255);
constexpr ImU32 muted = IM_COL32(158, 171, 188, 255);
constexpr ImU32 faint = IM_COL32(108, 121, 139, 255);
constexpr ImU32 ink = IM_COL32(14, 17, 22, 255);  ///< text on a bright fill
constexpr ImU32 accent = IM_COL32(104, 174, 255, 255);
constexpr ImU32 accent_fill = IM_COL32(37, 106, 208, 255);
constexpr ImU32 selected = IM_COL32(34, 62, 102, 255);
constexpr ImU32 good = IM_COL32(84, 211, 142, 255);
constexpr ImU32 good_fill = IM_COL32(20, 128, 72, 255);
constexpr ImU32 bad = IM_COL32(255, 120, 112, 255);
constexpr ImU32 bad_fill = IM_COL32(192, 44, 42, 255);
constexpr ImU32 doubt = IM_COL32(247, 191, 66, 255);
constexpr ImU32 simulated = IM_COL32(98, 70, 170, 255);
}  // namespace colour

/// `from`, moved towards `to` by a share between 0 and 1.
ImU32 mix(ImU32 from, ImU32 to, float share);

// In design pixels.
constexpr float gap = 12;             ///< between cards
constexpr float padding = 16;         ///< inside a card
constexpr float corner = 8;           ///< radius
constexpr float control_height = 44;  ///< a gloved finger hits this

void apply_theme(float scale);

}  // namespace station::gui
