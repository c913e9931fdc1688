// With LCDQC_WIDGET_MAP naming a file, the window keeps in it a list of what it shows and where. Tests read it to
// aim real clicks and to wait for a state. It is output only: nothing can be done to the station through it.
#pragma once

#include <imgui.h>

#include <string_view>

#include "specs/language/text.hpp"

namespace station::gui {

/// Lists the item just drawn as something to click. The widgets do this themselves.
void map_control(std::string_view name, std::string_view value = {}, bool enabled = true);
void map_text(const Text& words, bool cut_off = false);
void map_hint(const Text& words, bool cut_off);  ///< what an empty field shows
void map_sound(std::string_view cue);            ///< sounds are never forgotten

/// Forgets what was listed: at the start of a frame, and where a dialog covers it.
void clear_map();

struct KeyRouting {
    bool has_input_method = false;
    bool may_be_scanning = false;  ///< an Enter that came now could end a scan
    bool operator==(const KeyRouting&) const = default;
};

struct WindowState {
    long inputs_handled = 0;
    long frames_painted = 0;
    bool waiting_for_work = false;
    KeyRouting routing;
};

void publish_map(const WindowState& state);

}  // namespace station::gui
