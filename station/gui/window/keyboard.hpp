// The keyboard as panels see it. While a dialog is open, only the dialog sees anything.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace station::gui {

enum class Key { enter, escape, tab, backspace, del, left, right, up, down, f1, f2, f3, f4, f5, f6, f7, f8, f9, space };

std::string_view cap_of(Key key);  ///< what is printed on the key

/// True once for each stroke: the first caller takes it, so one Enter never does two things.
bool pressed(Key key);
bool pressed_with_control(char letter, bool shift = false);  ///< `letter` is in lower case
std::string typed();                                         ///< this frame's characters, as UTF-8
bool is_only_space_typed();                                  ///< which pressed(Key::space) would take

/// What arrived for one frame.
struct Keystrokes {
    std::optional<Key> key;
    char control_letter = 0;
    bool shift = false;
    std::string text;
};

void deliver(Keystrokes strokes);
void open_keyboard(bool open);  ///< whether what is drawn from here on sees the strokes

}  // namespace station::gui
