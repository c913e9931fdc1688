#include "specs/format/table_csv.hpp"

#include <fmt/core.h>

#include "specs/support/csv.hpp"

namespace specs {
namespace {

std::string csv_cell(const std::string& text) {
    return csv_quoted(text.find_first_of("=+-@\t'") == 0 ? "'" + text : text);
}

std::string rows_text(const std::vector<Row>& rows, char separator) {
    std::string text = fmt::format("When{0}Allow{0}Assumed\r\n", separator);
    for (const Row& row : rows) {
        text += fmt::format("{1}{0}{2}{0}{3}\r\n", separator, csv_cell(row.when), csv_cell(outcome_of(row)),
                            row.assumed ? "yes" : "no");
    }
    return text;
}

}  // namespace

std::string write_table_csv(const std::vector<Row>& rows) {
    return std::string(byte_order_mark) + rows_text(rows, ',');
}

std::string write_table_cells(const std::vector<Row>& rows) {
    return rows_text(rows, '\t');
}

}  // namespace specs
