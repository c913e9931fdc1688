#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "station/gui/widgets/controls.hpp"

namespace station::gui {

/// Something that the user must deal with before going on. Make it with std::make_shared, and let work that it gives
/// a Worker capture `keep = shared_from_this()`, since the user may close it first.
class Dialog : public std::enable_shared_from_this<Dialog> {
public:
    /// In design pixels. With no height it is as tall as its content.
    explicit Dialog(std::string title, float width = 560, float height = 0);
    virtual ~Dialog() = default;

    virtual void draw() = 0;

    void close() { closed_ = true; }
    bool closed() const { return closed_; }

protected:
    /// The last row: Cancel (Esc), which closes the dialog, and the action (Enter). Returns whether that was chosen.
    /// With no action there is only Close.
    bool buttons(std::string_view action = {}, bool enabled = true, Look look = Look::primary, Key key = Key::enter);

    /// In a dialog with a height: the room above buttons(), and their row, whose left end is free.
    static Box body_box();
    static Box button_row();

private:
    friend class Dialogs;
    std::string title_;
    ImVec2 size_;
    bool closed_ = false;
};

/// The open dialogs, the last on top, and the short message that goes by itself.
class Dialogs {
public:
    void open(std::shared_ptr<Dialog> dialog);
    void tell(std::string title, std::string message);
    void confirm(std::string title, std::string question, std::string action, std::function<void()> then,
                 Look look = Look::primary);

    /// Asks for a line of text, which may not be empty. `suggestions` are offered as buttons.
    void ask(std::string title, std::string question, std::string field, std::string action,
             std::function<void(const std::string&)> then, std::vector<std::string> suggestions = {});

    void toast(std::string message);

    bool any_open() const { return !stack_.empty(); }
    void draw();

private:
    void draw_from(std::size_t index);
    void draw_toast();

    std::vector<std::shared_ptr<Dialog>> stack_;
    std::string toast_;
    std::chrono::steady_clock::time_point toast_ends_;
};

}  // namespace station::gui
