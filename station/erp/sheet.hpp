// A spreadsheet's cells, whatever file they came from.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace station::erp {

constexpr std::size_t most_rows = 50'000;
constexpr std::size_t most_columns = 256;  ///< those further right are not read

struct Cell {
    enum class Kind {
        text,          ///< also a number, written out
        date,          ///< "2026-03-01"
        uncalculated,  ///< a formula that was saved without its result
    };

    std::string text;
    Kind kind = Kind::text;
    bool merged = false;  ///< it repeats the cell above, with which it is merged

    bool empty() const { return text.empty() && kind == Kind::text; }
};

struct Row {
    int number = 0;
    std::vector<Cell> cells;

    const Cell& at(std::size_t column) const {
        static const Cell none;
        return column < cells.size() ? cells[column] : none;
    }
};

struct Sheet {
    std::string name;       ///< in a workbook
    char separator = '\0';  ///< of a text file
    std::vector<Row> rows;  ///< blank ones may be missing
};

}  // namespace station::erp
