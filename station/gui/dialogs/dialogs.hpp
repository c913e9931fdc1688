#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "station/gui/widgets/controls.hpp"

namespace station::gui {

/// Something that the user must deal with before going on. Make it with std::make_shared, and let work that it gives
/// a Worker capture `keep = shared_from_this()`, since the user may close it first.
class Dialog : public std::enable_shared_from_this<Dialog> {
public:
    /// In design pixels. With no height it is as tall as its content.
    explicit Dialog(Text title, float width = 560, float height = 0);
    virtual ~Dialog() = default;

    virtual void draw() = 0;

    void close() { closed_ = true; }
    bool closed() const { return closed_; }

protected:
    /// The last row: Cancel (Esc), which closes the dialog, and the action (Enter). Returns whether that was chosen.
    /// With no action there is only Close.
    bool buttons(const Text& action = {}, bool enabled = true, Look look = Look::primary, Key key = Key::enter);

    /// In a dialog with a height: the room above buttons(), and their row, whose left end is free.
    static Box body_box();
    static Box button_row();

private:
    friend class Dialogs;
    Text title_;
    ImVec2 size_;
    bool closed_ = false;
};

constexpr float status_line_height = 30;  ///< in design pixels

/// The open dialogs, the last on top, and the short message that goes by itself.
class Dialogs {
public:
    void open(std::shared_ptr<Dialog> dialog);
    void tell(Text title, Text message);
    void confirm(Text title, Text question, Text action, std::function<void()> then, Look look = Look::primary);

    /// Asks for a line of text, which may not be empty. `suggestions` are offered as buttons, and answer in the
    /// language shown.
    void ask(Text title, Text question, Text field, Text action, std::function<void(const Text&)> then,
             std::vector<Text> suggestions = {});

    /// Shown for a while in the status line, where it covers nothing.
    void toast(Text message);

    /// The same for a scan or a key that was not taken, in amber and with a sound.
    void refuse(Text message);

    bool any_open() const { return !stack_.empty(); }

    /// `standing` is a warning for the status line, for as long as there is nothing newer to say.
    void draw(const Box& status_line, const Text& standing);

private:
    void draw_from(std::size_t index);
    void draw_status(const Box& line, const Text& standing);

    std::vector<std::shared_ptr<Dialog>> stack_;
    Text toast_;
    bool toast_warns_ = false;
    std::chrono::steady_clock::time_point toast_ends_;
};

}  // namespace station::gui
