#include "station/erp/deliveries.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "specs/support/charset.hpp"
#include "specs/support/csv.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "station/erp/cell_values.hpp"
#include "station/erp/headings.hpp"
#include "station/erp/xlsx.hpp"

namespace station {
namespace erp {
namespace {

constexpr std::size_t largest_file = 16 * specs::mebibyte;
constexpr std::size_t most_title_rows = 50;

bool has_header(const Sheet& sheet) {
    return std::ranges::any_of(std::span(sheet.rows).first(std::min(sheet.rows.size(), most_title_rows)), is_header);
}

Sheet sheet_of_records(const std::vector<std::vector<std::string>>& records, char separator) {
    Sheet sheet{.separator = separator};
    for (std::size_t i = 0; i < records.size(); ++i) {
        Row row{static_cast<int>(i + 1)};
        for (const std::string& text : std::span(records[i]).first(std::min(records[i].size(), most_columns))) {
            row.cells.push_back({specs::trim(text)});
        }
        if (!std::ranges::all_of(row.cells, &Cell::empty)) {
            sheet.rows.push_back(std::move(row));
        }
    }
    return sheet;
}

/// The separator is the one that gives a header.
std::vector<Sheet> sheets_of_text(const std::string& text) {
    if (static_cast<std::size_t>(std::ranges::count(text, '\n')) > most_rows) {
        throw specs::Error(
            tr("It has more than {} lines. Keep only the deliveries that are still expected.", most_rows));
    }
    for (const char separator : {'\t', ';', ',', '|'}) {
        const specs::CsvRecords split = specs::split_csv(text, separator);
        if (Sheet sheet = sheet_of_records(split.records, separator); has_header(sheet)) {
            if (split.ends_in_quotes) {
                throw specs::Error(tr("Line {}: A quotation mark is never closed.", split.records.size() + 1));
            }
            return {std::move(sheet)};
        }
    }
    return {};
}

/// Reads the rows under one header.
class TableReader {
public:
    TableReader(const Row& headings, char separator, Deliveries& deliveries)
        : headings_(headings), header_(read_header(headings)), separator_(separator), deliveries_(deliveries) {}

    void read(std::span<const Row> rows) {
        for (const Text& warning : header_.warnings) {
            if (std::ranges::count(deliveries_.problems, warning, &DeliveryProblem::message) == 0) {
                deliveries_.problems.push_back({0, warning});
            }
        }
        for (const std::string& heading : header_.unread) {
            if (std::ranges::count(deliveries_.unread_columns, heading) == 0) {
                deliveries_.unread_columns.push_back(heading);
            }
        }
        for (const Row& row : rows) {
            date_order_.learn_from(cell(row, Column::due));
        }
        for (const Row& row : rows) {
            try {
                if (!is_total(row) && !is_remark(row)) {
                    deliveries_.rows.push_back(delivery_in(row));
                    sum_ += deliveries_.rows.back().quantity;
                }
            } catch (const specs::Error& error) {
                deliveries_.problems.push_back({row.number, error.text(), true});
                above_ = {};
            }
        }
    }

private:
    const Cell& cell(const Row& row, Column column) const {
        const auto place = header_.places.find(column);
        return row.at(place == header_.places.end() ? most_columns : place->second);
    }

    /// Puts the column's heading before any error.
    template <typename Read>
    auto value(const Row& row, Column column, Read parse) const {
        try {
            return parse(cell(row, column));
        } catch (const specs::Error& error) {
            throw specs::Error(tr("{}: {}", specs::plain_text(cell(headings_, column).text), error.text()));
        }
    }

    /// A bad value that a lot can do without leaves its field empty, for the operator to fill in.
    template <typename Read>
    std::string optional_value(const Row& row, Column column, const std::string& above, Read parse) {
        try {
            return is_ditto(cell(row, column)) ? above : value(row, column, parse);
        } catch (const specs::Error& error) {
            deliveries_.problems.push_back({row.number, error.text()});
            return "";
        }
    }

    static bool is_ditto(const Cell& cell) {
        return cell.text == "同上" || cell.text == "〃" || cell.text == "\"" || specs::same_name(cell.text, "ditto");
    }

    static std::ptrdiff_t filled_cells(const Row& row) {
        return std::ranges::count_if(row.cells, [](const Cell& one) { return !one.empty() && !one.merged; });
    }

    bool is_total(const Row& row) const {
        const std::string part = specs::lower_case(cell(row, Column::part).text);
        const auto names_total = [](const Cell& one) {
            const std::string_view text = one.text;
            return is_total_word(text.substr(0, text.find(' '))) || is_total_word(text.substr(text.rfind(' ') + 1)) ||
                   is_total_word(text);
        };
        if (names_total({part})) {
            return true;
        }
        if (!part.empty() && !cell(row, Column::part).merged) {
            // A row of totals may count or add up the part column too. A supplier may be called Total.
            const Cell& first = *std::ranges::find_if_not(row.cells, &Cell::empty);
            return is_total_word(first.text) && part.find_first_not_of("0123456789") == std::string::npos;
        }
        std::string digits = cell(row, Column::quantity).text;
        std::erase(digits, ',');
        return std::ranges::any_of(row.cells, names_total) ||
               (filled_cells(row) == 1 && digits == std::to_string(sum_));
    }

    /// Such as "Prepared by: Li" under the table. A lone part number is a delivery that lacks its quantity.
    bool is_remark(const Row& row) const {
        const auto is_label = [](const Cell& one) {
            return specs::plain_text(one.text).find(':') != std::string::npos;
        };
        const Cell& part = cell(row, Column::part);
        const Cell& quantity = cell(row, Column::quantity);
        if (!quantity.empty() && !is_label(quantity)) {
            return filled_cells(row) == 0;
        }
        return part.empty() || is_label(part) || part.text.starts_with('#') ||
               (filled_cells(row) == 1 && std::ranges::count(part.text, ' ') > 1);
    }

    /// An unquoted "1,200" or "Example Co., Ltd." puts every later cell under the wrong heading.
    void require_aligned(const Row& row) const {
        if (separator_ == '\0') {
            return;
        }
        const std::size_t width = headings_.cells.size();
        const std::string& next = row.at(header_.places.at(Column::quantity) + 1).text;
        const bool may_be_split = separator_ == ',' && cell(row, Column::quantity).text.size() <= 3 &&
                                  next.size() == 3 && next.find_first_not_of("0123456789") == std::string::npos;
        if (row.cells.size() > width &&
            (may_be_split || !std::ranges::all_of(std::span(row.cells).subspan(width), &Cell::empty))) {
            throw specs::Error(tr(
                "It has {} cells, and the header has {}. Put quotation marks around a cell that holds the separator.",
                row.cells.size(), width));
        }
        for (const Cell& one : row.cells) {
            const std::string_view later_lines =
                std::string_view(one.text).substr(std::min(one.text.find('\n'), one.text.size()));
            if (static_cast<std::size_t>(std::ranges::count(later_lines, separator_)) + 1 >= width) {
                throw specs::Error(tr("A stray quotation mark has joined it with the lines below."));
            }
        }
    }

    std::string part_in(const Row& row) const {
        const std::string part =
            is_ditto(cell(row, Column::part)) ? above_.part : value(row, Column::part, number_in_cell);
        if (part.empty()) {
            throw specs::Error(tr("The part number is missing."));
        }
        return part;
    }

    static std::string number_in_cell(const Cell& cell) {
        if (cell.kind == Cell::Kind::date) {
            throw specs::Error(tr(
                "A spreadsheet has made the date {} of it. Format the column as text, and enter it again.", cell.text));
        }
        return code_in(cell);
    }

    std::int64_t pieces_in(const Row& row) const {
        if (cell(row, Column::quantity).empty()) {
            throw specs::Error(tr("The quantity is missing."));
        }
        if (cell(row, Column::quantity).merged) {
            throw specs::Error(tr("Its quantity is merged with that of the row above. Give each row its own."));
        }
        if (const std::string& unit = cell(row, Column::unit).text; !unit.empty() && is_bulk_unit(unit)) {
            throw specs::Error(tr("Its unit is {}. Give the quantity in pieces.", specs::in_quotes(unit)));
        }
        return value(row, Column::quantity, [&](const Cell& one) { return quantity_in(one, separator_ == ';'); });
    }

    Delivery delivery_in(const Row& row) {
        require_aligned(row);
        above_ = {.line = row.number,
                  .part = part_in(row),
                  .quantity = pieces_in(row),
                  .supplier = optional_value(row, Column::supplier, above_.supplier, words_in),
                  .order_number = optional_value(row, Column::order_number, above_.order_number, number_in_cell),
                  .date_code = optional_value(row, Column::date_code, above_.date_code, code_in),
                  .due = optional_value(row, Column::due, above_.due,
                                        [&](const Cell& one) { return date_in(one, date_order_); }),
                  .lot_name = optional_value(row, Column::lot_name, "", code_in)};
        return above_;
    }

    const Row& headings_;
    Header header_;
    char separator_;
    Deliveries& deliveries_;
    DateOrder date_order_;
    Delivery above_;
    std::int64_t sum_ = 0;
};

/// The header may come again, as on each page of a printout, and with its columns in another order.
void read_tables(const Sheet& sheet, Deliveries& deliveries) {
    auto header = std::ranges::find_if(sheet.rows, is_header);
    while (header != sheet.rows.end()) {
        const auto next = std::find_if(header + 1, sheet.rows.end(), is_header);
        TableReader reader = specs::naming_errors(tr("Line {}", header->number),
                                                  [&] { return TableReader(*header, sheet.separator, deliveries); });
        reader.read({header + 1, next});
        header = next;
    }
}

Deliveries deliveries_in(const std::filesystem::path& file, const std::string& bytes) {
    if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw specs::Error(tr("It is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without one."));
    }
    Deliveries deliveries;
    const bool is_workbook = bytes.starts_with("PK\x03\x04");
    std::vector<Sheet> sheets = is_workbook ? read_xlsx(file) : sheets_of_text(specs::decode_text(bytes));
    std::erase_if(sheets, [](const Sheet& sheet) { return !has_header(sheet); });
    if (sheets.empty()) {
        throw specs::Error(
            tr("No row heads both a part and a quantity. Head those columns \"Part number\" and \"Quantity\"."));
    }
    if (sheets.size() > 1) {
        deliveries.problems.push_back({0, tr("Only the sheet {} is read, though {} has deliveries too.",
                                             specs::in_quotes(sheets[0].name), specs::in_quotes(sheets[1].name))});
    }
    if (const std::optional<Text> warning = is_workbook ? std::nullopt : specs::code_page_warning(bytes)) {
        deliveries.problems.push_back({0, *warning});
    }
    read_tables(sheets.front(), deliveries);
    return deliveries;
}

}  // namespace
}  // namespace erp

Text describe(const DeliveryProblem& problem) {
    if (problem.line == 0) {
        return problem.message;
    }
    return problem.left_out ? tr("Line {} is left out. {}", problem.line, problem.message)
                            : tr("Line {}: {}", problem.line, problem.message);
}

Deliveries read_deliveries(const std::filesystem::path& file) {
    const std::string bytes = specs::read_file(file, erp::largest_file);
    return specs::naming_errors(file.string(), [&] { return erp::deliveries_in(file, bytes); });
}

}  // namespace station
