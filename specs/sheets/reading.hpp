// What a sheet's lines mean for a part.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "specs/part.hpp"
#include "specs/sheets/sheet.hpp"

namespace specs {

/// The table or the operator check that is open, and takes the rows which name no other defect.
struct SheetTarget {
    std::optional<std::size_t> table;
    std::optional<std::size_t> check;
};

struct LineReading {
    Text meaning;  ///< "Spot: d <= 0.1: allow any"
    Text doubt;    ///< it was read, or left out, by a guess that a person should check
    Text problem;  ///< it needs a hand
};

struct SheetReading {
    std::vector<LineReading> lines;  ///< one for each of the sheet's
    Text problem;                    ///< of the columns

    std::vector<Row> rows;     ///< for the target
    std::optional<int> total;  ///< likewise
    std::optional<double> spacing_mm;
    std::vector<Table> tables;  ///< of the defects that lines name
    std::vector<DotTable> dot_tables;

    bool is_sound() const;  ///< nothing has a problem
};

SheetReading read_sheet(const Sheet& sheet, const Part& part, SheetTarget target);

/// Where nobody sees a preview: throws Error for the first problem or doubt, naming its line.
void require_plain(const Sheet& sheet, const SheetReading& reading);

/// The rows replace the target's. Each named defect leaves the table that judged it, and gets the sheet's.
void apply_sheet(const SheetReading& reading, SheetTarget target, Part& part);

}  // namespace specs
