// The keyboard as panels see it. While a dialog is open, only the dialog sees anything.
#pragma once

#include <optional>
#include <string>

#include "specs/language/text.hpp"

namespace station::gui {

enum class Key { enter, escape, tab, backspace, del, left, right, up, down, f1, f2, f3, f4, f5, f6, f7, f8, f9, space };

Text cap_of(Key key);  ///< what is printed on the key

/// True once for each stroke: the first caller takes it, so one Enter never does two things.
bool pressed(Key key);
bool pressed_with_control(char letter, bool shift = false);  ///< `letter` is in lower case
std::string typed();                                         ///< this frame's characters, as UTF-8
bool is_only_space_typed();                                  ///< which pressed(Key::space) would take

/// The scan, when its closing Enter or Tab has just come. That key is never pressed(), so a scan works no button. The
/// characters have come before, as typed(). Like pressed(), it answers only the first caller.
std::optional<std::string> scan_ended();

/// What arrived for one frame.
struct Keystrokes {
    std::optional<Key> key;
    char control_letter = 0;
    bool shift = false;
    std::string text;
    std::optional<std::string> ended_scan;
};

/// The field that has the keyboard.
struct KeyboardFocus {
    bool takes_words = false;  ///< and so needs the input method
    float left = 0;            ///< where the input method shows its candidates
    float bottom = 0;
};

void report_focus(const KeyboardFocus& focus);  ///< by that field, in each frame
std::optional<KeyboardFocus> last_focus();      ///< as the last whole frame reported it

void deliver(Keystrokes strokes);
void end_keyboard_frame();
void open_keyboard(bool open);  ///< whether what is drawn from here on sees the strokes

}  // namespace station::gui
