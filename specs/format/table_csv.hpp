// A table's rows as a spreadsheet has them.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "specs/criteria/criteria.hpp"

namespace specs {

/// From a CSV file's bytes, or from cells pasted with tabs between them; docs/spec-format.md lists the columns.
/// Every row is checked, as a row of `check` if one is given. Throws Error, naming the line.
std::vector<Row> parse_table_csv(std::string_view bytes, const OperatorCheck* check = nullptr);

std::vector<Row> read_table_csv(const std::filesystem::path& file, const OperatorCheck* check = nullptr);

/// UTF-8 with the mark that Excel needs. No cell begins as a formula does.
std::string write_table_csv(const std::vector<Row>& rows);

/// With tabs between the cells, for pasting into a spreadsheet.
std::string write_table_cells(const std::vector<Row>& rows);

}  // namespace specs
