// A criteria table as it comes out of a spreadsheet or a PDF: cells, and what each column holds.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "specs/language/text.hpp"

namespace specs {

enum class ColumnRole { ignored, size, count, zone_a, zone_b, positive, negative, defect, judge_as, assumed };

Text label_of(ColumnRole role);
std::vector<ColumnRole> all_column_roles();

struct SheetLine {
    int number = 0;  ///< in the text, from 1
    std::vector<std::string> cells;
    bool used = false;  ///< not a heading or a remark
    Text problem;       ///< in how it was split
};

struct Sheet {
    std::vector<SheetLine> lines;  ///< each has a cell for every column
    std::vector<ColumnRole> columns;
    std::vector<std::size_t> rival_counts;  ///< columns of counts that were not taken: one may have to be chosen
    std::string other_unit;                 ///< the heading of sizes that are not in mm
    Text code_page_warning;
};

std::string text_of(const SheetLine& line);  ///< its cells, with spaces between them

/// Splits text in any encoding into cells, turns a table whose sizes run across, and guesses the columns and the lines
/// to use. Throws Error when it is too large, or holds no row.
Sheet split_sheet(std::string_view bytes);

Sheet read_sheet_file(const std::filesystem::path& file);

}  // namespace specs
