// Widths are screen pixels; zero is the natural width and fill_width the rest of the row.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "station/gui/widgets/text.hpp"
#include "station/gui/window/keyboard.hpp"

namespace station::gui {

constexpr float fill_width = -1;

/// A control's label, and an id that is not shown and tells it from others with the same label.
struct Name {
    Name(Text words, std::string hidden_id = {}) : label(std::move(words)), id(std::move(hidden_id)) {}
    Name(const Phrase& words) : label(words) {}
    Name(std::string words) : label(std::move(words)) {}

    /// Its identity for ImGui and for tests, in any language: "Remove", "Remove##row 2", or the id alone.
    std::string key() const { return id.empty() ? label.english() : label.empty() ? id : label.english() + "##" + id; }

    Text label;
    std::string id;
};

inline Name unlabelled(std::string id) {
    return {Text(), std::move(id)};
}

enum class Look { plain, primary, good, danger, quiet, chosen };

struct ButtonStyle {
    Look look = Look::plain;
    Icon icon = Icon::none;
    std::optional<Key> key;  ///< works the button too, and is shown on it
    float width = 0;
    float height = 0;  ///< zero is control_height
    bool enabled = true;
};

bool button(const Name& name, const ButtonStyle& style = {});
bool button_in(const Box& box, const Name& name, ButtonStyle style = {});
float button_width(const Name& name, const ButtonStyle& style = {});

/// An invisible control, for something drawn by the caller.
struct Touch {
    bool clicked = false;
    bool hovered = false;
};
Touch touch(const Box& box, std::string_view name, std::string_view value = {}, bool enabled = true);

struct FieldStyle {
    float width = fill_width;
    float height = 0;    ///< zero is control_height
    Text hint;           ///< shown while it is empty
    Text problem;        ///< makes it red; shown below it when it has a label
    bool focus = false;  ///< takes the keyboard when its window appears
    bool focus_now = false;
    bool password = false;
    bool enabled = true;
    bool code = false;  ///< for a serial, a key or a number: the input method stays off
};

struct Edit {
    bool changed = false;
    bool finished = false;  ///< the keyboard left it after a change
};

/// The label stands above the field.
Edit text_field(const Name& name, std::string& value, const FieldStyle& style = {});

/// A drop-down list, which typing narrows. It shows "Choose…" while `chosen` is past the end. Returns whether `chosen`
/// changed.
bool choice(const Name& name, std::size_t& chosen, const std::vector<Text>& options, float width = fill_width,
            float height = 0);

/// A row of buttons of which one is chosen. Each is named by its option.
bool segments(std::size_t& chosen, const std::vector<Text>& options, float width = 0);

bool check_box(const Name& name, bool& value);

void draw_key_cap(const Box& box, const Text& cap, ImU32 colour);
float key_cap_width(const Text& cap);

}  // namespace station::gui
