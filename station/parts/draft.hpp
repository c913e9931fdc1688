// A part while an engineer edits it. Cells are named by the keys of specs::Problem.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "specs/checking/problem.hpp"
#include "specs/part.hpp"

namespace station {

class Draft {
public:
    using Change = std::function<void(specs::Part&)>;
    using Setter = std::function<void(specs::Part&, const std::string& typed)>;

    /// In a copy, an edit confirms the value that it changes: that is no longer marked as assumed.
    explicit Draft(specs::Part part, bool is_copy = false);

    const specs::Part& part() const { return now_.part; }
    bool modified() const { return now_.part != original_ || !now_.mistakes.empty(); }

    /// What a cell shows: what was typed there if that is still being typed or was not understood, or else `value`.
    std::string text_at(const std::string& key, const std::string& value) const;

    /// When `set` throws specs::Error, the part is as it was before the typing, and the cell has a mistake.
    /// Typing on in one cell is one step to undo.
    void type(const std::string& key, const std::string& typed, const Setter& set);
    void finish_typing();

    /// One of specs::all_fields(), and whatever must follow it.
    void type_field(const std::string& key, const std::string& typed);

    /// An empty cell removes the value, and the last value its limit.
    void type_limit(specs::Quantity quantity, std::optional<double> specs::Limit::*bound, const std::string& key,
                    const std::string& typed);

    /// Rows and rules that name the table follow it.
    void type_table_name(std::size_t table, const std::string& typed);

    void change(const Change& change);

    /// A change that removes entry `index` of the list with that key, so that later entries' mistakes move up.
    void remove(const std::string& list, std::size_t index, const Change& change);

    bool can_undo() const { return !past_.empty(); }
    bool can_redo() const { return !future_.empty(); }
    void undo();
    void redo();

    /// Mistakes in typing, and then those of specs::check_part().
    const std::vector<specs::Problem>& problems() const { return problems_; }

    /// Those at the key or within it: "table[2]" has those of its rows.
    std::vector<specs::Problem> problems_under(std::string_view key) const;

private:
    struct Mistake {
        std::string typed;
        Text message;
        bool operator==(const Mistake&) const = default;
    };
    struct State {
        specs::Part part;
        std::map<std::string, Mistake> mistakes;
        bool operator==(const State&) const = default;
    };

    bool advance(State next, bool continues_step);
    void travel(std::vector<State>& from, std::vector<State>& to);
    void check();

    bool is_copy_;
    specs::Part original_;
    State now_;
    std::vector<State> past_;
    std::vector<State> future_;
    std::string typing_key_;
    std::string typing_text_;
    bool typing_has_step_ = false;
    std::vector<specs::Problem> problems_;
};

/// The start of a new part: all of `part` but what identifies it, with every value marked as assumed.
specs::Part copy_of(specs::Part part);

}  // namespace station
