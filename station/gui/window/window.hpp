#pragma once

#include <chrono>
#include <memory>
#include <string>

namespace station::gui {

struct WindowOptions {
    int width = 0;  ///< with zero, the window fills the desktop
    int height = 0;
    bool full_screen = false;
};

/// What a Window shows.
class Content {
public:
    virtual ~Content() = default;
    virtual void draw() = 0;
    virtual void close_requested() = 0;
    virtual bool finished() const = 0;
    virtual bool waiting_for_work() const = 0;
};

/// The program's one window. It sleeps until there is input or wake() is called, and paints only when the result
/// differs from what is on the screen.
class Window {
public:
    /// Throws specs::Error when there is no display or no OpenGL.
    explicit Window(const WindowOptions& options);
    ~Window();
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    void run(Content& content);

    /// Takes a code as if a keyboard scanner had typed it. Any thread may call it.
    void add_scan(std::string code);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

/// Has the content drawn again. Any thread may call it while a Window exists.
void wake();

/// While drawing: has the content drawn again at this time, at the latest.
void wake_at(std::chrono::steady_clock::time_point time);

}  // namespace station::gui
