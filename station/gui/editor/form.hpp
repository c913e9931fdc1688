// The cells and lines that the editor's sections are made of.
#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "specs/checking/keys.hpp"
#include "station/gui/context.hpp"
#include "station/gui/dialogs/file_chooser.hpp"
#include "station/gui/widgets/controls.hpp"
#include "station/parts/draft.hpp"

namespace station::gui {

/// The height of a cell, in design pixels. Engineers work without gloves, and a table should fit on the screen.
constexpr float cell_height = 36;

/// One line of a form: cut cells from `box`. The flow goes on below it when it ends.
class Line {
public:
    explicit Line(float height = cell_height);
    ~Line();
    Line(const Line&) = delete;
    Line& operator=(const Line&) = delete;

    Box left(float design_width) { return box.cut_left(px(design_width), px(8)); }
    Box right(float design_width) { return box.cut_right(px(design_width), px(8)); }
    void label(const Text& words, float design_width);

    Box box;

private:
    Box whole_;
};

/// What the user is editing. It outlives a frame, so dialogs and workers may hold it.
struct Editing {
    Editing(specs::Part part, bool is_copy) : draft(std::move(part), is_copy) {}

    /// Call it before an undo or a paste. Otherwise the cell being typed in would write its old text back.
    void drop_keyboard() { ++generation; }

    Draft draft;
    int generation = 0;
    std::size_t table = 0;  ///< the one shown
    std::size_t check = 0;

    std::string trial_serial;
    std::string translation_search;

    // The box to try a defect.
    std::size_t trial_kind = 0;
    std::size_t trial_zone = 0;
    std::string trial_length;
    std::string trial_width;
    std::string trial_count = "1";
};

/// One frame's view of the draft. Tests find a cell by its key.
class Form {
public:
    using Typed = std::function<void(const std::string&)>;

    Form(Context& shared, std::shared_ptr<Editing> edited);

    /// For a number, a size or a key: the input method stays off. It is also red when `other_key` has a mistake.
    void cell(const Box& box, const std::string& key, const std::string& value, const Typed& typed,
              const Text& hint = {}, std::string_view other_key = {});

    /// For words in any language.
    void words_cell(const Box& box, const std::string& key, const std::string& value, const Typed& typed,
                    const Text& hint = {}, std::string_view other_key = {});
    void code_cell(const Box& box, const std::string& key, const std::string& value,
                   const std::function<std::string&(specs::Part&)>& at, const Text& hint = {});
    void text_cell(const Box& box, const std::string& key, const std::string& value,
                   const std::function<std::string&(specs::Part&)>& at, const Text& hint = {});
    void spacing_cell(const Box& box, const std::string& key, std::optional<double> value,
                      const std::function<std::optional<double>&(specs::Part&)>& at);
    void count_cell(const Box& box, const std::string& key, std::optional<int> value,
                    const std::function<std::optional<int>&(specs::Part&)>& at);
    void class_cell(const Box& box, const std::string& key, specs::Severity value,
                    const std::function<specs::Severity&(specs::Part&)>& at);
    void flag_cell(const Box& box, const Name& name, bool value, const std::function<bool&(specs::Part&)>& at);
    void assumed_cell(const Box& box, const std::string& key);  ///< of a field

    /// A whole line for one of specs::all_fields(): its label, its cell, its "assumed" mark and its problems.
    void field(const std::string& key, const Text& hint = {}, float label_width = 190);

    /// The messages for exactly that key, in the flow.
    void messages(const std::string& key, const Text& about = {}) const;

    /// In `part` or in the draft, which differ during the frame of an edit. When it is false, both are safe to use.
    bool has_errors_under(std::string_view key) const;

    Context& context;
    const std::shared_ptr<Editing> editing;
    Draft& draft;
    const specs::Part part;  ///< a copy, so that an edit in mid-frame pulls nothing from under the drawing

private:
    void draw_cell(const Box& box, const std::string& key, const std::string& value, const Typed& typed,
                   FieldStyle style, std::string_view other_key);
    Typed trimmed_into(const std::string& key, const std::function<std::string&(specs::Part&)>& at);

    const std::vector<specs::Problem> problems_of_part_;
};

/// The name of the tick box that marks the value at `key` as assumed.
Name assumed_box(const std::string& key);

/// The label_of() of each.
template <typename Value>
std::vector<Text> labels_of(const std::vector<Value>& values) {
    std::vector<Text> labels;
    labels.reserve(values.size());
    for (const Value value : values) {
        labels.push_back(label_of(value));
    }
    return labels;
}

/// A choice in a box. Returns what was newly chosen.
std::optional<std::size_t> pick(const Box& box, const std::string& name, std::size_t chosen,
                                const std::vector<Text>& options);

/// A line of a navigation list, marked when there are problems behind it.
bool entry(const std::string& name, const Text& label, bool chosen, const std::vector<specs::Problem>& problems,
           bool inner = false);

/// In the flow: how these words of the spec read in the window's language, unless that is as they are written.
void hint_translation(const specs::Part& part, const std::vector<std::string>& words);

/// Asks where, and writes the file.
void save_text_as(Context& context, FileRequest request, std::string text);

/// A name for a new item, in the window's language. It gets a number when one of `items` has it already.
template <typename Item>
std::string unused_name(const std::vector<Item>& items, const Text& words) {
    const std::string base = shown(words);
    std::string name = base;
    for (int number = 2; std::ranges::count(items, name, &Item::name) > 0; ++number) {
        name = base + " " + std::to_string(number);
    }
    return name;
}

template <typename Item>
void erase_at(std::vector<Item>& items, std::size_t index) {
    items.erase(items.begin() + static_cast<std::ptrdiff_t>(index));
}

/// Buttons that stay down, wrapping over as many lines as they need. Returns the one that was pressed.
std::optional<std::size_t> toggles(const std::string& key, const std::vector<Text>& labels,
                                   const std::function<bool(std::size_t)>& is_on);

template <typename Value>
void toggle(std::vector<Value>& values, const Value& value) {
    if (std::erase(values, value) == 0) {
        values.push_back(value);
    }
}

/// Draws an item's class, its "assumed" box and its Remove button at the right of `line`. Returns the room left.
template <typename Item>
Box draw_head(Form& form, Line& line, const std::string& list, std::vector<Item> specs::Part::*items,
              std::size_t index) {
    const std::string key = specs::key_at(list, index);
    const Item& item = (form.part.*items)[index];
    if (button_in(line.right(96), {tr("Remove"), key}, {.look = Look::quiet})) {
        form.draft.remove(list, index, [&](specs::Part& part) { erase_at(part.*items, index); });
    }
    form.flag_cell(
        line.right(112), assumed_box(key),
        item.assumed, [&](specs::Part & part) -> auto& { return (part.*items).at(index).assumed; });
    form.class_cell(
        line.right(104), key,
        item.severity, [&](specs::Part & part) -> auto& { return (part.*items).at(index).severity; });
    return line.box;
}

}  // namespace station::gui
