// One dialog for every change to the records that takes a few values and a reason.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "station/gui/context.hpp"
#include "station/lots/changes.hpp"

namespace station::gui {

struct ChangeField {
    Text label;
    std::string value;
    bool code = false;  ///< as FieldStyle::code
};

/// What the user has filled in.
struct FilledChange {
    std::vector<ChangeField> fields;
    std::size_t chosen = 0;
    std::string reason;
};

struct ChangeForm {
    Text title;
    Text explanation;
    Text action;
    std::vector<ChangeField> fields;
    std::vector<Text> options;  ///< one must be chosen, if there are any
    bool needs_reason = true;

    /// Empty when none is ever needed. Both may throw specs::Error, which the dialog shows.
    std::function<bool(const FilledChange&)> needs_engineer;
    std::function<void(db::Database&, const FilledChange&, const Actor&)> apply;  ///< runs on a worker
};

inline bool always(const FilledChange&) {
    return true;
}

void ask_for_change(Context& context, ChangeForm form, std::function<void()> done);

}  // namespace station::gui
