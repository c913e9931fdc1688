#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "station/gui/widgets/text.hpp"

namespace station::gui {

struct Column {
    Text title;
    float weight = 1;  ///< its share of the width
    Align align = Align::left;
};

struct Cell {
    Text text;
    ImU32 colour = colour::text;
    Icon icon = Icon::none;
};

struct ListStyle {
    std::optional<std::size_t> selected;
    Text empty = tr("Nothing here yet");
    Text empty_advice;
    float row_height = control_height - 4;  ///< in design pixels
    bool clickable = true;
    bool searchable = false;  ///< with a search box, "search NAME", which also gets what is typed into no other field
};

/// Rows under a fixed header, which is left out when no column has a title. Only the rows in view are asked for.
/// Returns the row that was clicked. Tests find a row as "NAME/", then its cells with a space between them.
std::optional<std::size_t> list(std::string_view name, const Box& box, const std::vector<Column>& columns,
                                std::size_t rows, const std::function<std::vector<Cell>(std::size_t)>& cells_of,
                                const ListStyle& style = {});

/// Empties every search box, so that a page is not entered with rows hidden.
void forget_searches();

}  // namespace station::gui
