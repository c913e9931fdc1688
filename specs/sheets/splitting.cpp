#include "specs/sheets/splitting.hpp"

#include <csv.h>
#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "specs/sheets/phrases.hpp"
#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

using Lines = std::vector<SheetLine>;
using Words = std::vector<std::string>;

constexpr std::size_t most_lines = 200;
constexpr std::size_t most_cells = 40;

SheetLine split(const std::string& text, int number, char separator) {
    csv_parser parser{};
    csv_init(&parser, 0);
    const CHandle<csv_parser, csv_free> release(&parser);
    csv_set_delim(&parser, separator);
    SheetLine line{number};
    const auto add_cell = [](void* bytes, std::size_t size, void* to) {
        static_cast<SheetLine*>(to)->cells.push_back(size == 0 ? "" : trim({static_cast<const char*>(bytes), size}));
    };
    csv_parse(&parser, text.data(), text.size(), add_cell, nullptr, &line);
    csv_fini(&parser, add_cell, nullptr, &line);
    while (!line.cells.empty() && line.cells.back().empty()) {
        line.cells.pop_back();
    }
    line.cells.resize(std::min(line.cells.size(), most_cells));
    for (std::string& cell : line.cells) {
        cell = without_tex(cell.substr(cell.starts_with('\'') ? 1 : 0));  // a spreadsheet's mark for text
    }
    return line;
}

/// Lines that hold something. A line break inside quotes belongs to its cell, as a space.
std::vector<SheetLine> split_lines(const std::string& text, char separator) {
    std::vector<SheetLine> lines;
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
        if (SheetLine line = split(current, first, separator); !line.cells.empty()) {
            lines.push_back(std::move(line));
        }
        if (lines.size() > most_lines) {
            throw Error(tr("It has more than {} lines. Take one table at a time.", most_lines));
        }
        current.clear();
        first = number;
    }
    if (quoted) {
        throw Error(tr("Line {}: A quotation mark is never closed.", first));
    }
    return lines;
}

bool is_count(const std::string& cell) {
    return count_in(cell).has_value();
}

/// Rows are read as a size and then its count, so columns that are headed the other way round change places.
Lines with_sizes_first(Lines lines) {
    const auto column_of = [](const SheetLine& line, ColumnRole role) {
        const auto is_its_heading = [role](const std::string& cell) { return role_in(cell) == role; };
        return std::ranges::find_if(line.cells, is_its_heading) - line.cells.begin();
    };
    const auto heading = std::ranges::find_if(lines, [&](const SheetLine& line) {
        const std::ptrdiff_t size = column_of(line, ColumnRole::size);
        return size < std::ssize(line.cells) && column_of(line, ColumnRole::count) < size;
    });
    if (heading != lines.end()) {
        const std::ptrdiff_t size = column_of(*heading, ColumnRole::size);
        for (auto line = heading; line != lines.end(); ++line) {
            line->cells.resize(std::max(std::ssize(line->cells), size + 1));
            std::rotate(line->cells.begin(), line->cells.begin() + size, line->cells.begin() + size + 1);
        }
    }
    return lines;
}

bool splits_most_rows(const Lines& lines, bool needs_count) {
    const auto is_row = [](const SheetLine& line) { return std::ranges::any_of(line.cells, heads_a_row); };
    const auto is_split = [&](const SheetLine& line) {
        return is_row(line) && (needs_count ? is_whole_row(line) : line.cells.size() > 1);
    };
    return 2 * std::ranges::count_if(lines, is_split) > std::ranges::count_if(lines, is_row);
}

Words words_of(const std::string& text) {
    Words words;
    std::istringstream stream(text);
    for (std::string word; stream >> word && words.size() < most_cells;) {
        words.push_back(word);
    }
    return words;
}

std::string spaced(Words::const_iterator first, Words::const_iterator last) {
    return fmt::format("{}", fmt::join(first, last, " "));
}

/// Takes the longest count that the words start with, again and again. What is left is one last cell.
Words counts_from(Words::const_iterator first, Words::const_iterator last) {
    Words cells;
    while (first != last) {
        auto end = last;
        while (end != first && !is_count(spaced(first, end))) {
            --end;
        }
        cells.push_back(spaced(first, end == first ? last : end));
        first = end == first ? last : end;
    }
    return cells;
}

/// A line of a PDF as its size and its counts.
Words cells_of_prose(const std::string& text) {
    const SizePhrase size = size_in(text);
    const Words words = words_of(size.condition.empty() ? size.before : size.after);
    if (spacing_in(text) || words.empty()) {
        return {text};
    }
    if (!size.condition.empty()) {
        Words cells = counts_from(words.begin(), words.end());
        cells.insert(cells.begin(), trim(size.before + " " + size.condition));
        return cells;
    }
    for (auto first = words.begin(); first != words.end(); ++first) {
        Words cells = counts_from(first, words.end());
        const std::string label = spaced(words.begin(), first);
        if (std::ranges::all_of(cells, is_count) && (label.empty() || heads_a_row(label))) {
            cells.insert(cells.begin(), label);
            return cells;
        }
    }
    const std::optional<ColumnRole> last = role_in(words.back());
    if (words.size() > 1 && (last == ColumnRole::zone_b || last == ColumnRole::negative)) {
        return {spaced(words.begin(), words.end() - 2), words.end()[-2], words.back()};
    }
    return {text};
}

Lines split_prose(Lines whole) {
    Lines lines;
    bool awaits_counts = false;  // some readers copy each cell as a line of its own
    for (SheetLine& line : whole) {
        line.cells = cells_of_prose(line.cells.front());
        if (awaits_counts && line.cells.front().empty()) {
            lines.back().cells.insert(lines.back().cells.end(), line.cells.begin() + 1, line.cells.end());
            continue;
        }
        awaits_counts = line.cells.size() == 1 && heads_a_row(line.cells.front());
        lines.push_back(std::move(line));
    }
    // Where rows have one count, a leading "any" of two belongs to a column of sizes.
    if (std::ranges::any_of(lines,
                            [](const SheetLine& line) { return line.cells.size() == 2 && is_whole_row(line); })) {
        for (SheetLine& line : lines) {
            if (line.cells.size() == 3 && is_any_size(line.cells[1]) && is_count(line.cells[2])) {
                line.cells.erase(line.cells.begin() + 1);
            }
        }
    }
    return lines;
}

/// Lines are held against each other from their right ends, since merged cells at the left shift them.
Lines turned_if_across(const Lines& lines) {
    const auto last_cells = [](const SheetLine& line, std::ptrdiff_t count, auto is_so) {
        return std::ssize(line.cells) < count ? 0 : std::count_if(line.cells.end() - count, line.cells.end(), is_so);
    };
    const auto sizes =
        std::ranges::find_if(lines, [&](const SheetLine& line) { return last_cells(line, 2, has_size) == 2; });
    if (sizes == lines.end()) {
        return lines;
    }
    const std::ptrdiff_t rows =
        std::find_if_not(sizes->cells.rbegin(), sizes->cells.rend(), has_size) - sizes->cells.rbegin();
    if (std::none_of(sizes, lines.end(), [&](const SheetLine& line) {
            return last_cells(line, rows, is_count) == rows && std::ranges::none_of(line.cells, heads_a_row);
        })) {
        return lines;
    }
    Lines turned(rows + 1, {sizes->number});
    for (const SheetLine& line : lines) {
        if (2 * last_cells(line, rows, [](const std::string& cell) { return has_size(cell) || is_count(cell); }) <=
            rows) {
            turned.push_back({line.number, {trim(fmt::format("{}", fmt::join(line.cells, " ")))}});
            continue;
        }
        for (std::ptrdiff_t row = 0; row <= rows; ++row) {
            const std::ptrdiff_t place = std::ssize(line.cells) - rows - 1 + row;
            turned[row].cells.push_back(place < 0 ? "" : line.cells[place]);
        }
    }
    return turned;
}

}  // namespace

bool heads_a_row(const std::string& cell) {
    return has_size(cell) || dots_in(cell) || names_total(cell);
}

bool is_whole_row(const SheetLine& line) {
    auto head = std::ranges::find_if(line.cells, heads_a_row);
    if (head == line.cells.end() && same_name(line.cells.front(), "any")) {
        head = line.cells.begin();
    }
    return head != line.cells.end() && std::any_of(head + 1, line.cells.end(), is_count);
}

SplitText split_into_cells(const std::string& text) {
    for (const char separator : {'\t', ';', '|'}) {
        try {
            if (const Lines lines = split_lines(text, separator); splits_most_rows(lines, false)) {
                return {with_sizes_first(turned_if_across(lines))};
            }
        } catch (const Error&) {
            continue;  // a quotation mark can be out of place for one separator and not for the next
        }
    }
    constexpr char no_separator = '\x1F';
    const Lines at_commas = with_sizes_first(split_lines(text, ','));
    const bool has_heads = std::ranges::any_of(
        at_commas, [](const SheetLine& line) { return std::ranges::any_of(line.cells, heads_a_row); });
    const bool has_lone_counts = std::ranges::any_of(
        at_commas, [](const SheetLine& line) { return line.cells.size() == 1 && is_count(line.cells.front()); });
    if ((splits_most_rows(at_commas, true) && !has_lone_counts) || !has_heads) {
        return {at_commas, true};
    }
    return {split_prose(split_lines(text, no_separator))};
}

}  // namespace specs
