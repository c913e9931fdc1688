#include "station/gui/window/keyboard.hpp"

#include <array>
#include <utility>

namespace station::gui {
namespace {

Keystrokes current;
bool is_open = true;
std::optional<KeyboardFocus> reported_focus;
std::optional<KeyboardFocus> earlier_focus;

}  // namespace

Text cap_of(Key key) {
    if (key == Key::space) {
        return tr_in("key", "Space");
    }
    constexpr std::array caps{"Enter", "Esc", "Tab", "Backspace", "Del", "←",  "→",  "↑",  "↓",
                              "F1",    "F2",  "F3",  "F4",        "F5",  "F6", "F7", "F8", "F9"};
    return verbatim(caps.at(static_cast<std::size_t>(key)));
}

bool is_only_space_typed() {
    return is_open && current.text == " ";
}

bool pressed(Key key) {
    if (key == Key::space && is_only_space_typed()) {
        current.text.clear();
        return true;
    }
    if (!is_open || current.key != key) {
        return false;
    }
    current.key.reset();
    return true;
}

bool pressed_with_control(char letter, bool shift) {
    if (!is_open || current.control_letter != letter || current.shift != shift) {
        return false;
    }
    current.control_letter = 0;
    return true;
}

std::string typed() {
    return is_open ? std::exchange(current.text, {}) : std::string();
}

std::optional<std::string> scan_ended() {
    return is_open ? std::exchange(current.ended_scan, {}) : std::nullopt;
}

void report_focus(const KeyboardFocus& focus) {
    if (is_open) {
        reported_focus = focus;
    }
}

std::optional<KeyboardFocus> last_focus() {
    return earlier_focus;
}

void deliver(Keystrokes strokes) {
    current = std::move(strokes);
}

void end_keyboard_frame() {
    earlier_focus = std::exchange(reported_focus, {});
}

void open_keyboard(bool open) {
    is_open = open;
}

}  // namespace station::gui
