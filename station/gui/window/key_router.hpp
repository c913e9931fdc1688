#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "station/gui/input_method/input_method.hpp"
#include "station/gui/window/input_queue.hpp"
#include "station/gui/window/keyboard.hpp"
#include "station/gui/window/widget_map.hpp"

namespace station::gui {

/// Tells a scanner from a person, by its pace and its closing Enter or Tab. A scan goes straight to the queue. What a
/// person types into a field for words goes through the input method first.
class KeyRouter {
public:
    using Clock = std::chrono::steady_clock;

    KeyRouter(GLFWwindow* window, InputQueue& queue) : method_(window), queue_(queue) {}

    // From GLFW's callbacks. A key's character comes right after the key.
    void add_key(int key, int scancode, int action, int modifiers);
    void add_character(unsigned code_point);

    void add_scan(std::string_view code);  ///< from a serial port

    /// Passes on the keys that are held back. Call it before a click, which must not overtake them.
    void release_keys();

    /// Call after polling GLFW. Returns when it must be called again, at the latest.
    Clock::time_point serve(const std::optional<KeyboardFocus>& focus);

    KeyRouting state() const { return {method_.has_focus(), !burst_.empty() || !held_.empty()}; }

private:
    struct KeyEvent {
        int key = 0;
        int scancode = 0;
        int action = 0;
        int modifiers = 0;
        std::vector<unsigned> characters;
    };

    void end_scan(const KeyEvent& ending);
    void pass_on(const KeyEvent& event);
    void take_answers();

    InputMethod method_;
    InputQueue& queue_;
    std::string burst_;  ///< the characters since the last pause
    Clock::time_point last_key_;
    bool key_came_ = false;
    std::vector<KeyEvent> held_;       ///< until it is known whether they are a scan
    std::map<int, KeyEvent> offered_;  ///< by scancode, in case the input method gives one back
};

}  // namespace station::gui
