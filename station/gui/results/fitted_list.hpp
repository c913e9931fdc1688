#pragma once

#include "station/gui/widgets/list.hpp"

namespace station::gui {

/// A list() whose last column holds a sentence. The other columns are as wide as their words need, and at least their
/// weight in design pixels, so that the sentence gets all the rest.
std::optional<std::size_t> fitted_list(std::string_view name, const Box& box, std::vector<Column> columns,
                                       std::size_t rows, const std::function<std::vector<Cell>(std::size_t)>& cells_of,
                                       const ListStyle& style);

}  // namespace station::gui
