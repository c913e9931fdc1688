#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "station/gui/widgets/text.hpp"

namespace station::gui {

struct Column {
    std::string title;
    float weight = 1;  ///< its share of the width
    Align align = Align::left;
};

struct Cell {
    std::string text;
    ImU32 colour = colour::text;
    Icon icon = Icon::none;
};

struct ListStyle {
    std::optional<std::size_t> selected;
    std::string empty = "Nothing here yet";
    std::string empty_advice;
    float row_height = control_height - 4;  ///< in design pixels
    bool clickable = true;
};

/// Rows under a fixed header, which is left out when no column has a title. Only the rows in view are asked for.
/// Returns the row that was clicked. Tests find a row as "NAME/", then its cells with a space between them.
std::optional<std::size_t> list(std::string_view name, const Box& box, const std::vector<Column>& columns,
                                std::size_t rows, const std::function<std::vector<Cell>(std::size_t)>& cells_of,
                                const ListStyle& style = {});

}  // namespace station::gui
