#include "station/gui/window/input_queue.hpp"

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <imgui_internal.h>

#include <array>

#include "station/gui/window/imgui_versions.hpp"
#include "station/gui/window/keyboard.hpp"
#include "station/scanning/label.hpp"

namespace station::gui {
namespace {

std::optional<Key> key_of(int glfw_key) {
    constexpr std::array in_order_of_key{
        GLFW_KEY_ENTER, GLFW_KEY_ESCAPE, GLFW_KEY_TAB,  GLFW_KEY_BACKSPACE, GLFW_KEY_DELETE, GLFW_KEY_LEFT,
        GLFW_KEY_RIGHT, GLFW_KEY_UP,     GLFW_KEY_DOWN, GLFW_KEY_F1,        GLFW_KEY_F2,     GLFW_KEY_F3,
        GLFW_KEY_F4,    GLFW_KEY_F5,     GLFW_KEY_F6,   GLFW_KEY_F7,        GLFW_KEY_F8,     GLFW_KEY_F9};
    for (std::size_t i = 0; i < in_order_of_key.size(); ++i) {
        if (in_order_of_key[i] == glfw_key) {
            return static_cast<Key>(i);
        }
    }
    return std::nullopt;
}

bool is_letter(int key) {
    return GLFW_KEY_A <= key && key <= GLFW_KEY_Z;
}

/// Other keys arrive as characters, or only as the modifiers of these.
bool is_command(int key, int modifiers) {
    const bool with_control = (modifiers & GLFW_MOD_CONTROL) != 0 && (modifiers & GLFW_MOD_ALT) == 0;
    return (GLFW_KEY_ESCAPE <= key && key <= GLFW_KEY_END) || (GLFW_KEY_F1 <= key && key <= GLFW_KEY_F12) ||
           (with_control && is_letter(key));
}

/// A scanner types a label's separators as their control characters: GS is Ctrl+], and RS is Ctrl+^ or Ctrl+6.
std::optional<unsigned> separator_of(int key, int modifiers) {
    if ((modifiers & GLFW_MOD_CONTROL) == 0 || (modifiers & GLFW_MOD_ALT) != 0 ||
        (key != GLFW_KEY_RIGHT_BRACKET && key != GLFW_KEY_6)) {
        return std::nullopt;
    }
    return key == GLFW_KEY_6 ? visible_record_separator : visible_group_separator;
}

/// A key that is held down may move and erase, but must never answer a second question.
bool may_repeat(int key) {
    const bool sideways = key == GLFW_KEY_LEFT || key == GLFW_KEY_RIGHT;
    return key == GLFW_KEY_BACKSPACE || key == GLFW_KEY_UP || key == GLFW_KEY_DOWN ||
           ((sideways || key == GLFW_KEY_DELETE) && ImGui::GetIO().WantTextInput);
}

}  // namespace

void InputQueue::add_key(int key, int scancode, int action, int modifiers) {
    key = key == GLFW_KEY_KP_ENTER ? GLFW_KEY_ENTER : key;
    space_repeats_ = key == GLFW_KEY_SPACE && action == GLFW_REPEAT;
    if (const std::optional<unsigned> separator = separator_of(key, modifiers); separator && action == GLFW_PRESS) {
        events_.emplace_back(Character{*separator});
    } else if (is_command(key, modifiers) && (action == GLFW_PRESS || (action == GLFW_REPEAT && may_repeat(key)))) {
        events_.emplace_back(Stroke{key, scancode, modifiers});
    }
}

void InputQueue::add_character(unsigned code_point) {
    if (code_point != ' ' || !space_repeats_) {
        events_.emplace_back(Character{code_point});
    }
}

void InputQueue::add_scan_end(int key, int scancode, std::string scan) {
    events_.emplace_back(Stroke{key == GLFW_KEY_TAB ? key : GLFW_KEY_ENTER, scancode, 0, std::move(scan)});
}

void InputQueue::add_button(int button, int action, int modifiers) {
    if (button == GLFW_MOUSE_BUTTON_LEFT || button == GLFW_MOUSE_BUTTON_RIGHT) {
        events_.emplace_back(Button{button == GLFW_MOUSE_BUTTON_LEFT, action == GLFW_PRESS, modifiers});
    }
}

void InputQueue::add_motion(ImVec2 to) {
    if (!events_.empty() && std::holds_alternative<Motion>(events_.back())) {
        events_.pop_back();
    }
    events_.emplace_back(Motion{to});
}

void InputQueue::add_wheel(float notches) {
    events_.emplace_back(Wheel{notches});
}

void InputQueue::feed(bool next_step) {
    deliver({});
    modifiers_ = 0;
    if (held_) {
        ImGui_ImplGlfw_KeyCallback(window_, held_->key, held_->scancode, GLFW_RELEASE, 0);
        held_.reset();
    }
    if (next_step && !events_.empty()) {
        take_step();
    }
    feed_pointer(pointer_, left_down_, right_down_);
    feed_modifiers((modifiers_ & GLFW_MOD_CONTROL) != 0, (modifiers_ & GLFW_MOD_SHIFT) != 0);
}

void InputQueue::take_step() {
    Keystrokes run;
    while (!events_.empty() && std::holds_alternative<Character>(events_.front())) {
        const unsigned code_point = std::get<Character>(events_.front()).code_point;
        events_.pop_front();
        ImGui::GetIO().AddInputCharacter(code_point);
        std::array<char, 5> bytes{};
        run.text += ImTextCharToUtf8(bytes.data(), code_point);
        ++handled_;
    }
    if (!run.text.empty()) {
        deliver(std::move(run));
        return;
    }
    const auto event = events_.front();
    events_.pop_front();
    if (const auto* stroke = std::get_if<Stroke>(&event)) {
        press(*stroke);
    } else if (const auto* button = std::get_if<Button>(&event)) {
        (button->left ? left_down_ : right_down_) = button->down;
        modifiers_ = button->modifiers;
        handled_ += button->down ? 0 : 1;
    } else if (const auto* motion = std::get_if<Motion>(&event)) {
        pointer_ = motion->to;
    } else if (const auto* wheel = std::get_if<Wheel>(&event)) {
        feed_wheel(wheel->notches);
        ++handled_;
    }
}

void InputQueue::press(const Stroke& stroke) {
    ImGui_ImplGlfw_KeyCallback(window_, stroke.key, stroke.scancode, GLFW_PRESS, stroke.modifiers);
    held_ = stroke;
    modifiers_ = stroke.modifiers;
    ++handled_;
    Keystrokes strokes{.key = stroke.ended_scan ? std::nullopt : key_of(stroke.key),
                       .shift = (stroke.modifiers & GLFW_MOD_SHIFT) != 0,
                       .ended_scan = stroke.ended_scan};
    if (is_letter(stroke.key)) {
        // GLFW names keys by their place on a US keyboard; a shortcut goes by the letter on the key.
        const char* letter = glfwGetKeyName(stroke.key, stroke.scancode);
        const bool latin = letter != nullptr && 'a' <= letter[0] && letter[0] <= 'z';
        strokes.control_letter = latin ? letter[0] : static_cast<char>('a' + stroke.key - GLFW_KEY_A);
    }
    deliver(std::move(strokes));
}

}  // namespace station::gui
