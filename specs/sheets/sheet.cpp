#include "specs/sheets/sheet.hpp"

#include <algorithm>
#include <array>

#include "specs/sheets/phrases.hpp"
#include "specs/sheets/splitting.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr std::size_t most_sheet_bytes = 128 * kibibyte;

constexpr std::array role_labels{phrase_in("column", "ignore"),
                                 phrase_in("column", "size"),
                                 phrase_in("column", "count"),
                                 phrase_in("column", "count in A"),
                                 phrase_in("column", "count in B"),
                                 phrase_in("column", "count if positive"),
                                 phrase_in("column", "count if negative"),
                                 phrase_in("column", "defect"),
                                 phrase_in("column", "judge as"),
                                 phrase_in("column", "assumed")};

bool holds_counts(ColumnRole role) {
    return role >= ColumnRole::count && role <= ColumnRole::negative;
}

void complete_bare_sizes(std::vector<SheetLine>& lines) {
    std::vector<std::string> headings;
    for (SheetLine& line : lines) {
        headings.resize(std::max(headings.size(), line.cells.size()));
        for (std::size_t column = 0; column < line.cells.size(); ++column) {
            std::string& cell = line.cells[column];
            cell = with_symbol_of(headings[column], cell);
            if (!cell.empty() && cell.find_first_of("0123456789") == std::string::npos && !is_any_size(cell)) {
                headings[column] = cell;
            }
        }
    }
}

class Guesser {
public:
    explicit Guesser(Sheet& sheet) : sheet_(sheet) {
        for (const SheetLine& line : sheet.lines) {
            if (is_whole_row(line)) {
                rows_.push_back(&line);
            }
        }
        if (rows_.empty()) {
            throw Error(tr("There is no row. A row has a size and a count, as in \"d <= 0.2\" and \"2\"."));
        }
    }

    void guess(bool at_commas) {
        guess_columns();
        for (SheetLine& line : sheet_.lines) {
            line.used = says_something(line);
            if (line.used && at_commas) {
                line.problem = decimal_comma_in(line);
            }
        }
    }

private:
    std::ptrdiff_t rows_with(std::size_t column, auto is_so) const {
        return std::ranges::count_if(rows_, [&](const SheetLine* row) { return is_so(row->cells[column]); });
    }

    /// The nearest heading above the rows that says what the column is.
    std::optional<ColumnRole> headed_role(std::size_t column) const {
        for (const SheetLine* line = rows_.front(); line != sheet_.lines.data();) {
            if (const std::optional<ColumnRole> role = role_in((--line)->cells[column])) {
                return role;
            }
        }
        return std::nullopt;
    }

    ColumnRole role_of(std::size_t column, bool after_sizes) {
        const std::optional<ColumnRole> headed = headed_role(column);
        const std::ptrdiff_t filled = rows_with(column, [](const std::string& cell) { return !is_blank(cell); });
        const std::ptrdiff_t counts =
            rows_with(column, [](const std::string& cell) { return count_in(cell).has_value(); });
        if (headed == ColumnRole::ignored || filled == 0) {
            return ColumnRole::ignored;
        }
        const bool any_size_only =
            rows_with(column, is_any_size) == std::ssize(rows_) && (headed == ColumnRole::size || column == 0);
        if (any_size_only || (rows_with(column, has_size) > 0 && !(headed && holds_counts(*headed) && counts > 0))) {
            return ColumnRole::size;
        }
        if (!after_sizes) {
            return rows_with(column, [](const std::string& cell) { return subject_in(cell) || heads_a_row(cell); }) > 0
                       ? ColumnRole::defect
                       : ColumnRole::ignored;
        }
        if (headed && headed != ColumnRole::size) {
            return *headed;
        }
        if (2 * counts > filled) {
            sheet_.rival_counts.push_back(column);
        }
        return ColumnRole::ignored;
    }

    /// Whether a column of sizes lies further left or, in a table without sizes, one that names dots.
    bool is_after_heads(std::size_t column) const {
        const auto at = [&](const SheetLine* row) { return row->cells.begin() + static_cast<std::ptrdiff_t>(column); };
        return std::ranges::count(sheet_.columns, ColumnRole::size) > 0 ||
               (std::ranges::any_of(
                    rows_,
                    [&](const SheetLine* row) { return std::any_of(row->cells.begin(), at(row), heads_a_row); }) &&
                std::ranges::none_of(
                    rows_, [&](const SheetLine* row) { return std::any_of(at(row), row->cells.end(), has_size); }));
    }

    void guess_columns() {
        std::vector<ColumnRole>& columns = sheet_.columns;
        for (std::size_t column = 0; column < rows_.front()->cells.size(); ++column) {
            columns.push_back(role_of(column, is_after_heads(column)));
            for (const SheetLine* line = sheet_.lines.data();
                 line != rows_.front() && columns.back() == ColumnRole::size; ++line) {
                sheet_.other_unit = names_other_unit(line->cells[column]) ? line->cells[column] : sheet_.other_unit;
            }
        }
        // A heading that spans several columns stands over the first of them, and does not choose it.
        if (const auto headed = std::ranges::find(columns, ColumnRole::count);
            headed != columns.end() && !sheet_.rival_counts.empty()) {
            *headed = ColumnRole::ignored;
            sheet_.rival_counts.insert(sheet_.rival_counts.begin(), headed - columns.begin());
        }
        if (sheet_.rival_counts.size() == 1 && std::ranges::none_of(columns, holds_counts)) {
            columns[sheet_.rival_counts.front()] = ColumnRole::count;
            sheet_.rival_counts.clear();
        }
    }

    bool says_something(const SheetLine& line) const {
        for (std::size_t column = 0; column < line.cells.size(); ++column) {
            const std::string& cell = line.cells[column];
            const bool for_counts =
                holds_counts(sheet_.columns[column]) || std::ranges::count(sheet_.rival_counts, column) > 0;
            const bool is_heading = &line < rows_.front() && role_in(cell);  // "Acceptable" is a count too
            if ((for_counts && count_in(cell) && !is_heading) ||
                (sheet_.columns[column] == ColumnRole::size && has_size(cell))) {
                return true;
            }
        }
        return is_whole_row(line) || spacing_in(text_of(line));
    }

    /// "d <= 0,15,2" would read as d <= 0 with a count of 15.
    Text decimal_comma_in(const SheetLine& line) const {
        const auto width_of = [](const SheetLine& one) {
            return one.cells.rend() - std::find_if(one.cells.rbegin(), one.cells.rend(),
                                                   [](const std::string& cell) { return !cell.empty(); });
        };
        std::ptrdiff_t expected = 2;
        for (const SheetLine* heading = sheet_.lines.data(); heading != rows_.front(); ++heading) {
            expected = std::max(expected, width_of(*heading));
        }
        if (width_of(line) > expected) {
            return tr(
                "It has {} cells where {} are expected. Head the columns, and put a cell that holds a comma in quotes.",
                width_of(line), expected);
        }
        for (std::size_t column = 1; column < line.cells.size(); ++column) {
            if (headed_role(column) == ColumnRole::ignored && count_in(line.cells[column])) {
                return tr("The remark {} looks like a count. Put a size with a decimal comma in quotes.",
                          in_quotes(line.cells[column]));
            }
        }
        return "";
    }

    Sheet& sheet_;
    std::vector<const SheetLine*> rows_;  ///< those with both a size and a count
};

}  // namespace

Text label_of(ColumnRole role) {
    return role_labels.at(static_cast<std::size_t>(role));
}

std::vector<ColumnRole> all_column_roles() {
    std::vector<ColumnRole> roles;
    for (std::size_t role = 0; role < role_labels.size(); ++role) {
        roles.push_back(static_cast<ColumnRole>(role));
    }
    return roles;
}

std::string text_of(const SheetLine& line) {
    std::string text;
    for (const std::string& cell : line.cells) {
        text += cell.empty() ? "" : cell + " ";
    }
    return trim(text);
}

Sheet split_sheet(std::string_view bytes) {
    if (bytes.size() > most_sheet_bytes) {
        throw Error(tr("The table is larger than the limit of {} KiB.", most_sheet_bytes / kibibyte));
    }
    SplitText split = split_into_cells(decode_text(bytes));
    std::erase_if(split.lines, [](const SheetLine& line) { return std::ranges::all_of(line.cells, is_blank); });
    complete_bare_sizes(split.lines);
    Sheet sheet{std::move(split.lines)};
    std::size_t columns = 0;
    for (const SheetLine& line : sheet.lines) {
        columns = std::max(columns, line.cells.size());
    }
    for (SheetLine& line : sheet.lines) {
        line.cells.resize(columns);
    }
    Guesser(sheet).guess(split.at_commas);
    return sheet;
}

Sheet read_sheet_file(const std::filesystem::path& file) {
    const std::string bytes = read_file(file, most_sheet_bytes);
    const std::optional<Text> warning = code_page_warning(bytes);
    try {
        Sheet sheet = split_sheet(bytes);
        sheet.code_page_warning = warning.value_or(Text());
        return sheet;
    } catch (const Error& error) {
        throw Error(tr("{}: {}", file.string(), error.text()) + (warning ? "\n" + *warning : Text()));
    }
}

}  // namespace specs
