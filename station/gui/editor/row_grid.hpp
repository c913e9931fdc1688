#pragma once

#include "station/gui/editor/form.hpp"

namespace station::gui {

/// A table or an operator check of the draft.
struct RowOwner {
    bool is_check = false;
    std::size_t index = 0;
};

/// The rows as a grid, with the buttons that add, paste, import and export them.
void draw_rows(Form& form, RowOwner owner);

/// Replaces the rows with the cells on the clipboard, or says why it cannot.
void paste_rows(Form& form, RowOwner owner);

/// Whether the clipboard holds several cells, which one cell would run together into another number.
bool clipboard_holds_cells();

}  // namespace station::gui
