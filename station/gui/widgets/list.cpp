#include "station/gui/widgets/list.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "specs/support/strings.hpp"
#include "station/gui/sound.hpp"
#include "station/gui/widgets/search.hpp"
#include "station/gui/window/widget_map.hpp"

namespace station::gui {
namespace {

std::vector<Box> cell_boxes(Box row, const std::vector<Column>& columns) {
    row = row.inset(px(10), 0);
    const float weights = std::accumulate(columns.begin(), columns.end(), 0.0F,
                                          [](float sum, const Column& column) { return sum + column.weight; });
    const float width = row.width() - px(gap) * static_cast<float>(columns.size() - 1);
    std::vector<Box> boxes;
    boxes.reserve(columns.size());
    for (const Column& column : columns) {
        boxes.push_back(row.cut_left(width * column.weight / weights));
    }
    return boxes;
}

void draw_header(Box box, const std::vector<Column>& columns) {
    fill(box.cut_bottom(1, 0), colour::line, 0);
    const std::vector<Box> boxes = cell_boxes(box, columns);
    for (std::size_t i = 0; i < columns.size(); ++i) {
        draw_text(boxes[i], columns[i].title, {Face::label, colour::muted, columns[i].align});
    }
}

bool draw_row(std::string name, const std::vector<Column>& columns, const std::vector<Cell>& cells, bool selected,
              const ListStyle& style) {
    Box row = remaining_box().cut_top(px(style.row_height));
    const bool clicked = ImGui::InvisibleButton("row", {std::max(1.0F, row.width()), row.height()});
    if (selected || (style.clickable && ImGui::IsItemHovered())) {
        fill(row, selected ? colour::selected : colour::raised, px(4));
    } else {
        fill(Box(row).cut_bottom(1), mix(colour::card, colour::line, 0.35F), 0);
    }
    std::vector<Box> boxes = cell_boxes(row, columns);
    for (std::size_t i = 0; i < std::min(cells.size(), boxes.size()); ++i) {
        if (cells[i].icon != Icon::none) {
            draw_icon(cells[i].icon, boxes[i].cut_left(px(18), px(8)).centre(), px(18), cells[i].colour);
        }
        draw_text(boxes[i], cells[i].text, {Face::body, cells[i].colour, columns[i].align});
        name += (i == 0 ? "/" : " ") + cells[i].text.english();
    }
    map_control(name, selected ? "chosen" : "");
    return clicked && style.clickable;
}

/// Scrolls to the selected row when the selection moves, as it does by keyboard.
void follow_selection(const ListStyle& style) {
    int& last = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("selected"), -1);
    const int now = style.selected ? static_cast<int>(*style.selected) : -1;
    if (now != last && now >= 0) {
        const float top = static_cast<float>(now) * px(style.row_height);
        const float least = top + px(style.row_height) - ImGui::GetWindowHeight();
        ImGui::SetScrollY(std::min(top, std::max(least, ImGui::GetScrollY())));
    }
    last = now;
}

using CellsOf = std::function<std::vector<Cell>(std::size_t)>;

std::optional<std::size_t> draw_rows(std::string_view name, const Box& box, const std::vector<Column>& columns,
                                     std::size_t rows, const CellsOf& cells_of, const ListStyle& style) {
    Box body = box;
    if (std::ranges::any_of(columns, [](const Column& column) { return !column.title.empty(); })) {
        Box header = body.cut_top(px(30), px(2));
        if (static_cast<float>(rows) * px(style.row_height) > body.height()) {
            header.cut_right(ImGui::GetStyle().ScrollbarSize, 0);
        }
        draw_header(header, columns);
    }
    const Area area(name, body);
    if (rows == 0) {
        draw_placeholder(body, style.empty, style.empty_advice);
        return std::nullopt;
    }
    follow_selection(style);
    std::optional<std::size_t> clicked;
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(rows), px(style.row_height));
    while (clipper.Step()) {
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
            const auto row = static_cast<std::size_t>(i);
            ImGui::PushID(i);
            if (draw_row(std::string(name), columns, cells_of(row), style.selected == row, style)) {
                clicked = row;
            }
            ImGui::PopID();
        }
    }
    ImGui::PopStyleVar();
    return clicked;
}

std::map<std::string, std::string, std::less<>> queries;  // by the list's name

std::vector<std::size_t> rows_that_match(std::size_t rows, const CellsOf& cells_of, const std::string& query) {
    std::vector<std::size_t> found;
    for (std::size_t row = 0; row < rows; ++row) {
        std::vector<Text> all;
        for (const Cell& cell : cells_of(row)) {
            all.push_back(cell.text);
        }
        if (matches(all, query)) {
            found.push_back(row);
        }
    }
    return found;
}

}  // namespace

std::optional<std::size_t> list(std::string_view name, const Box& box, const std::vector<Column>& columns,
                                std::size_t rows, const CellsOf& cells_of, const ListStyle& style) {
    if (!style.searchable || rows == 0) {
        return draw_rows(name, box, columns, rows, cells_of, style);
    }
    Box body = box;
    const Box field = body.cut_top(px(control_height - 8), px(6));
    std::string& query = queries[std::string(name)];
    place_at(field);
    const bool scanned = search_field(unlabelled("search " + std::string(name)), query,
                                      {.width = field.width(), .height = field.height(), .hint = tr("Type to search")});
    if (query.empty()) {
        return draw_rows(name, body, columns, rows, cells_of, style);
    }
    const std::vector<std::size_t> found = rows_that_match(rows, cells_of, query);
    if (scanned && found.empty()) {
        play(Cue::refused);
    }
    ListStyle narrowed = style;
    const auto selected = std::ranges::find(found, style.selected.value_or(rows));
    narrowed.selected = selected == found.end() ? std::nullopt : std::optional<std::size_t>(selected - found.begin());
    narrowed.empty = tr("Nothing matches {}", specs::in_quotes(query));
    narrowed.empty_advice = tr("Esc shows all again.");
    const auto clicked = draw_rows(
        name, body, columns, found.size(), [&](std::size_t row) { return cells_of(found[row]); }, narrowed);
    // Enter must not reach a button that acts on a row which the search has hidden.
    const bool entered = !narrowed.selected && !ImGui::IsAnyItemActive() && pressed(Key::enter);
    if (clicked || ((entered || scanned) && found.size() == 1 && style.clickable)) {
        return found.at(clicked.value_or(0));
    }
    return std::nullopt;
}

void forget_searches() {
    queries.clear();
}

}  // namespace station::gui
