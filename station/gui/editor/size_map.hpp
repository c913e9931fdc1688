#pragma once

#include <optional>

#include "specs/part.hpp"
#include "station/gui/widgets/layout.hpp"
#include "station/parts/what_if.hpp"

namespace station::gui {

/// The sizes that each row takes, with gaps and overlaps, and the defect being tried. Unreadable rows are left out.
void draw_size_map(Box box, const specs::Part& part, const specs::Table& table,
                   const std::optional<TriedDefects>& tried);

/// A row's number, on its colour in the size map if `coloured`.
void draw_row_number(const Box& box, std::size_t row, bool coloured = true);

}  // namespace station::gui
