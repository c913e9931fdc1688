#include "specs/format/table_csv.hpp"

#include <csv.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "specs/c_handle.hpp"
#include "specs/criteria/allowance.hpp"
#include "specs/criteria/condition.hpp"
#include "specs/criteria/sizes.hpp"
#include "specs/error.hpp"
#include "specs/format/values.hpp"
#include "specs/input/csv.hpp"
#include "specs/input/file.hpp"
#include "specs/input/text.hpp"

namespace specs {
namespace {

constexpr std::size_t max_bytes = 128 * kibibyte;

struct Line {
    int number = 0;
    std::vector<std::string> cells;  ///< trimmed, without empty ones at the end
};

enum class Column { condition, allow, zone_a, zone_b, positive, negative, judge_as, assumed, remark, ignored };

Line split(const std::string& text, int number, char separator) {
    csv_parser parser{};
    csv_init(&parser, 0);
    const CHandle<csv_parser, csv_free> release(&parser);
    csv_set_delim(&parser, separator);
    Line line{number};
    const auto add_cell = [](void* bytes, std::size_t size, void* to) {
        static_cast<Line*>(to)->cells.push_back(size == 0 ? "" : trim({static_cast<const char*>(bytes), size}));
    };
    csv_parse(&parser, text.data(), text.size(), add_cell, nullptr, &line);
    csv_fini(&parser, add_cell, nullptr, &line);
    while (!line.cells.empty() && line.cells.back().empty()) {
        line.cells.pop_back();
    }
    return line;
}

/// Lines that hold something. A line break inside quotes belongs to its cell, as a space.
std::vector<Line> split_lines(const std::string& text, char separator) {
    std::vector<Line> lines;
    std::string current;
    bool quoted = false;
    int number = 1;
    int first = 1;
    for (const char c : text + "\n") {
        const bool opens = current.empty() || current.back() == separator || current.back() == '"';
        quoted = c == '"' && (quoted || opens) ? !quoted : quoted;
        number += c == '\n' ? 1 : 0;
        if (c != '\n' || quoted) {
            current += c == '\n' ? ' ' : c;
            continue;
        }
        if (Line line = split(current, first, separator); !line.cells.empty()) {
            lines.push_back(std::move(line));
        }
        current.clear();
        first = number;
    }
    if (quoted) {
        throw Error(fmt::format("Line {}: A quotation mark is never closed.", first));
    }
    return lines;
}

bool is_data(const Line& line) {
    return std::ranges::any_of(line.cells, [](const std::string& cell) {
        return plain_text(cell).find_first_of("<>") != std::string::npos || same_name(cell, "any");
    });
}

bool holds_count(const Line& line) {
    try {
        return line.cells.size() > 1 && !parse_allowance(line.cells.back()).quotas.empty();
    } catch (const Error&) {
        return false;
    }
}

/// A comma is tried last, since it is also a decimal mark.
std::vector<Line> split_at_likeliest(const std::string& text) {
    for (const char separator : {'\t', ';', '|'}) {
        std::vector<Line> lines;
        try {
            lines = split_lines(text, separator);
        } catch (const Error&) {
            continue;
        }
        const auto is_split = [](const Line& line) { return is_data(line) && line.cells.size() > 1; };
        if (2 * std::ranges::count_if(lines, is_split) > std::ranges::count_if(lines, is_data)) {
            return lines;
        }
    }
    return split_lines(text, ',');
}

std::optional<Column> column_named(const std::string& heading) {
    static const std::map<Column, std::string_view> names{
        {Column::condition, "|when|condition|size|pointsize|dimension|d|l|w|x|y|z|length|width|Φ|φ|尺寸|"},
        {Column::allow,
         "|allow|allowed|acceptable|acceptableqty|acceptablenumber|accno|qty|quantity|count|允许数量|数量|"},
        {Column::zone_a, "|a|zonea|"},
        {Column::zone_b, "|b|zoneb|"},
        {Column::positive, "|positive|"},
        {Column::negative, "|negative|"},
        {Column::judge_as, "|judgeas|"},
        {Column::assumed, "|assumed|"},
        {Column::remark, "|remark|remarks|note|notes|comment|comments|备注|"},
        {Column::ignored, "||row|no|#|"}};
    std::string name = lower_case(plain_text(heading));
    name.resize(name.size() - (name.ends_with("(mm)") ? 4 : 0));
    std::erase_if(name, [](char c) { return c == ' ' || c == '.' || c == '_'; });
    for (const auto& [column, known] : names) {
        if (known.find("|" + name + "|") != std::string_view::npos) {
            return column;
        }
    }
    return std::nullopt;
}

/// Headings of the engineer's own are understood when there are just two columns, in mm.
std::vector<Column> columns_of(const Line* header) {
    std::vector<Column> columns;
    if (header == nullptr) {
        return {Column::condition, Column::allow};
    }
    const auto filled = std::ranges::count_if(header->cells, [](const std::string& cell) { return !cell.empty(); });
    for (const std::string& heading : header->cells) {
        std::optional<Column> column = column_named(heading);
        const std::string plain = lower_case(plain_text(heading));
        const bool other_unit =
            (plain.find_first_of("([") != std::string::npos && !plain.ends_with("(mm)")) || plain.ends_with(" um");
        if (!column && filled == 2 && !other_unit) {
            column = std::ranges::count(columns, Column::condition) == 0 ? Column::condition : Column::allow;
        }
        if (!column) {
            throw Error(
                fmt::format("Line {}: The column {} is unknown. Head the columns When and Allow, or A and B, "
                            "and give sizes in mm.",
                            header->number, in_quotes(heading)));
        }
        columns.push_back(*column);
    }
    return columns;
}

Row row_of(const Line& line, const std::vector<Column>& columns) {
    static const std::map<Column, std::string> qualifiers{{Column::allow, ""},
                                                          {Column::zone_a, " in A"},
                                                          {Column::zone_b, " in B"},
                                                          {Column::positive, " positive"},
                                                          {Column::negative, " negative"}};
    if (line.cells.size() > columns.size()) {
        throw Error(
            fmt::format("It has {} cells where {} are expected. Head the columns, and put a cell that holds a "
                        "comma in quotes.",
                        line.cells.size(), columns.size()));
    }
    Row row;
    std::vector<std::string> outcomes;
    for (std::size_t i = 0; i < line.cells.size(); ++i) {
        const std::string cell = trim(line.cells[i].substr(line.cells[i].starts_with('\'') ? 1 : 0));
        const bool is_dash = plain_text(cell).find_first_not_of('-') == std::string::npos;
        if (columns[i] == Column::remark && holds_count({0, {"", cell}})) {
            throw Error(fmt::format("The remark {} looks like a count. Put a size with a decimal comma in quotes.",
                                    in_quotes(cell)));
        }
        if (is_dash || columns[i] == Column::remark || columns[i] == Column::ignored) {
            continue;
        }
        if (columns[i] == Column::assumed) {
            row.assumed = parse_flag(cell);
        } else if (columns[i] == Column::judge_as) {
            outcomes.push_back("judge as " + cell);
        } else if (columns[i] != Column::condition) {
            outcomes.push_back(cell + qualifiers.at(columns[i]));
        } else if (row.when.empty() || same_name(row.when, "any") || row.when == "*") {
            row.when = cell == "*" ? "any" : cell;
        } else if (!same_name(cell, "any") && cell != "*") {
            row.when += " and " + cell;
        }
    }
    set_outcome(row, join_words(outcomes, ""));
    return row;
}

/// `what` is how a message calls the cell.
void check_cell(const std::string& text, std::string_view what, const auto& parse) {
    try {
        if (text.empty()) {
            throw Error(what == "count" ? "It is empty. For a count shared with the row above, write \"shared\"."
                                        : "It is empty.");
        }
        parse(text);
    } catch (const Error& error) {
        throw Error(fmt::format("In the {} {}: {}", what, in_quotes(text), error.what()));
    }
}

void add_row(std::vector<Row>& rows, Row row, const OperatorCheck* check) {
    const auto parse_when = [&](const std::string& when) {
        constexpr double some_dot_width_mm = 0.5;
        if (check == nullptr) {
            parse_size_region(when, some_dot_width_mm);
        } else {
            parse_condition(when, symbols_of(*check));
        }
    };
    check_cell(row.when, "size", parse_when);
    const std::string allow = lower_case(plain_text(row.allow));
    if (!rows.empty() && (allow.starts_with("shared") || allow.starts_with("(shared)"))) {
        rows.back().when += " or " + row.when;
        check_cell(rows.back().when, "size", parse_when);
        return;
    }
    if (check != nullptr) {
        check_cell(outcome_of(row), "count", parse_check_allowance);
    } else if (row.judge_as.empty()) {
        check_cell(row.allow, "count", parse_row_allowance);
    }
    if (rows.size() == max_rows) {
        throw Error(fmt::format("A table has at most {} rows.", max_rows));
    }
    rows.push_back(std::move(row));
}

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

std::vector<Row> parse_table_csv(std::string_view bytes, const OperatorCheck* check) {
    if (bytes.size() > max_bytes) {
        throw Error(fmt::format("The table is larger than the limit of {} KiB.", max_bytes / kibibyte));
    }
    const std::vector<Line> lines = split_at_likeliest(decode_text(bytes));
    // Above the rows, a line of one cell is a title and the last of several cells is the header. One with a count in it
    // is a row, however mistyped.
    const auto first =
        std::ranges::find_if(lines, [&](const Line& line) { return is_data(line) || holds_count(line); });
    if (first == lines.end()) {
        throw Error("There is no row. A row has a size and a count, as in \"d <= 0.2\" and \"2\".");
    }
    const auto header = std::find_if(std::make_reverse_iterator(first), lines.rend(),
                                     [](const Line& line) { return line.cells.size() > 1; });
    const std::vector<Column> columns = columns_of(header == lines.rend() ? nullptr : &*header);
    std::vector<Row> rows;
    for (auto line = first; line != lines.end(); ++line) {
        try {
            add_row(rows, row_of(*line, columns), check);
        } catch (const Error& error) {
            throw Error(fmt::format("Line {}: {}", line->number, error.what()));
        }
    }
    return rows;
}

std::vector<Row> read_table_csv(const std::filesystem::path& file, const OperatorCheck* check) {
    const std::string bytes = read_file(file, max_bytes);
    try {
        return parse_table_csv(bytes, check);
    } catch (const Error& error) {
        const std::optional<std::string> warning = code_page_warning(bytes);
        throw Error(fmt::format("{}: {}{}", file.string(), error.what(), warning ? "\n" + *warning : ""));
    }
}

std::string write_table_csv(const std::vector<Row>& rows) {
    return std::string(byte_order_mark) + rows_text(rows, ',');
}

std::string write_table_cells(const std::vector<Row>& rows) {
    return rows_text(rows, '\t');
}

}  // namespace specs
