#include "station/gui/results/fitted_list.hpp"

#include <algorithm>

namespace station::gui {
namespace {

constexpr std::size_t most_rows_measured = 100;
constexpr float room_for_icon = 26;
constexpr float list_margins = 20;

}  // namespace

std::optional<std::size_t> fitted_list(std::string_view name, const Box& box, std::vector<Column> columns,
                                       std::size_t rows, const std::function<std::vector<Cell>(std::size_t)>& cells_of,
                                       const ListStyle& style) {
    for (Column& column : columns) {
        column.weight = std::max(px(column.weight), text_size(column.title, Face::label).x + 1);
    }
    for (std::size_t row = 0; row < std::min(rows, most_rows_measured); ++row) {
        const std::vector<Cell> cells = cells_of(row);
        for (std::size_t i = 0; i + 1 < columns.size(); ++i) {
            const float needed = text_size(cells[i].text).x + px(cells[i].icon == Icon::none ? 2 : room_for_icon + 2);
            columns[i].weight = std::max(columns[i].weight, needed);
        }
    }
    float rest = box.width() - px(list_margins) - ImGui::GetStyle().ScrollbarSize;
    for (std::size_t i = 0; i + 1 < columns.size(); ++i) {
        rest -= columns[i].weight + px(gap);
    }
    columns.back().weight = std::max(columns.back().weight, rest);
    return list(name, box, columns, rows, cells_of, style);
}

}  // namespace station::gui
