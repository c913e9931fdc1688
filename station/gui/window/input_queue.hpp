#pragma once

#include <imgui.h>

#include <deque>
#include <optional>
#include <string>
#include <variant>

struct GLFWwindow;

namespace station::gui {

/// Hands keys and clicks to ImGui in order, one step at a time. A scanner types a serial and Enter faster than one
/// frame is drawn, and ImGui 1.86 by itself drops a key that goes down and up between two frames.
class InputQueue {
public:
    explicit InputQueue(GLFWwindow* window) : window_(window) {}

    void add_key(int key, int scancode, int action, int modifiers);
    void add_character(unsigned code_point);
    void add_scan_end(int key, int scancode, std::string scan);
    void add_button(int button, int action, int modifiers);
    void add_motion(ImVec2 to);
    void add_wheel(float notches);

    bool empty() const { return events_.empty(); }

    /// Call before each frame. With `next_step` it passes on a run of characters or one other event.
    void feed(bool next_step);

    /// Characters, command keys, clicks and turns of the wheel passed on so far.
    long handled() const { return handled_; }

private:
    struct Stroke {
        int key;
        int scancode;
        int modifiers;
        std::optional<std::string> ended_scan;
    };
    struct Character {
        unsigned code_point;
    };
    struct Button {
        bool left;
        bool down;
        int modifiers;
    };
    struct Motion {
        ImVec2 to;
    };
    struct Wheel {
        float notches;
    };

    void take_step();
    void press(const Stroke& stroke);

    GLFWwindow* window_;
    std::deque<std::variant<Stroke, Character, Button, Motion, Wheel>> events_;
    std::optional<Stroke> held_;
    ImVec2 pointer_{-FLT_MAX, -FLT_MAX};
    bool left_down_ = false;
    bool right_down_ = false;
    bool space_repeats_ = false;  ///< a foot that rests on a USB pedal must not start test after test
    int modifiers_ = 0;
    long handled_ = 0;
};

}  // namespace station::gui
