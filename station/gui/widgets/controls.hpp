// A control's name is its label, its identity for ImGui and how tests find it. To tell two apart, add a part that is
// not shown: "Remove##row 2". Widths are screen pixels; zero is the natural width and fill_width the rest of the row.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "station/gui/widgets/text.hpp"
#include "station/gui/window/keyboard.hpp"

namespace station::gui {

constexpr float fill_width = -1;

enum class Look { plain, primary, good, danger, quiet, chosen };

struct ButtonStyle {
    Look look = Look::plain;
    Icon icon = Icon::none;
    std::optional<Key> key;  ///< works the button too, and is shown on it
    float width = 0;
    float height = 0;  ///< zero is control_height
    bool enabled = true;
};

bool button(std::string_view name, const ButtonStyle& style = {});
bool button_in(const Box& box, std::string_view name, ButtonStyle style = {});
float button_width(std::string_view name, const ButtonStyle& style = {});

/// An invisible control, for something drawn by the caller.
struct Touch {
    bool clicked = false;
    bool hovered = false;
};
Touch touch(const Box& box, std::string_view name, std::string_view value = {}, bool enabled = true);

struct FieldStyle {
    float width = fill_width;
    float height = 0;          ///< zero is control_height
    std::string_view hint;     ///< shown while it is empty
    std::string_view problem;  ///< makes it red; shown below it when it has a label
    bool focus = false;        ///< takes the keyboard when its window appears
    bool focus_now = false;
    bool password = false;
    bool enabled = true;
};

struct Edit {
    bool changed = false;
    bool finished = false;  ///< the keyboard left it after a change
};

/// The label stands above the field; a name that starts with "##" has none.
Edit text_field(std::string_view name, std::string& value, const FieldStyle& style = {});

/// A drop-down list. It shows "Choose…" while `chosen` is past the end. Returns whether `chosen` changed.
bool choice(std::string_view name, std::size_t& chosen, const std::vector<std::string>& options,
            float width = fill_width, float height = 0);

/// A row of buttons of which one is chosen. Each is named by its option.
bool segments(std::size_t& chosen, const std::vector<std::string>& options, float width = 0);

bool check_box(std::string_view name, bool& value);

void draw_key_cap(const Box& box, std::string_view cap, ImU32 colour);
float key_cap_width(std::string_view cap);

}  // namespace station::gui
