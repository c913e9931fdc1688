// The desktop's input method (XIM), on an X connection of its own. GLFW would hand it every key, and so let it turn a
// scanned serial into pinyin; here it sees only the keys that it is offered.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

struct GLFWwindow;

namespace station::gui {

/// While one exists, a GLFW that starts finds no input method.
class HiddenInputMethod {
public:
    HiddenInputMethod();
    ~HiddenInputMethod();
    HiddenInputMethod(const HiddenInputMethod&) = delete;
    HiddenInputMethod& operator=(const HiddenInputMethod&) = delete;

private:
    std::string modifiers_;
};

class InputMethod {
public:
    explicit InputMethod(GLFWwindow* window);
    ~InputMethod();
    InputMethod(const InputMethod&) = delete;
    InputMethod& operator=(const InputMethod&) = delete;

    /// Connects if need be, so an input method that was started late is found. False when none is running.
    bool take_focus(int left, int bottom);
    void drop_focus();
    bool has_focus() const;

    /// Forgets a word that is half composed.
    void reset();

    /// Takes GLFW's scancode and modifiers. False when it does not want the key; it may also give one back later.
    bool offer(int scancode, bool down, int modifiers);

    struct ReturnedKey {
        int scancode;
    };
    using Answer = std::variant<std::string, ReturnedKey>;

    /// The text that it has composed, and the keys that it had no use for, in order.
    std::vector<Answer> answers();

private:
    struct Connection;
    std::unique_ptr<Connection> connection_;
};

}  // namespace station::gui
