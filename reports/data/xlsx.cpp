#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "reports/data/workbook.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

constexpr std::size_t longest_cell_bytes = 32'000;  // Excel takes 32,767 characters
constexpr std::size_t largest_workbook = 1024 * specs::mebibyte;
constexpr lxw_row_t head_rows = 2;
constexpr std::size_t widest_column = 60;

/// libxlsxwriter writes only to a named file.
class TemporaryFile {
public:
    TemporaryFile() {
        const char* folder = std::getenv("TMPDIR");
        folder_ = folder != nullptr && *folder != '\0' ? folder : "/tmp";
        name_ = folder_ + "/lcdqc-workbook-XXXXXX";
        const int descriptor = mkstemp(name_.data());
        if (descriptor < 0) {
            throw specs::Error(
                tr("The workbook cannot be put together in {}. Set TMPDIR to a folder that can be written.", folder_));
        }
        close(descriptor);
    }
    ~TemporaryFile() { unlink(name_.c_str()); }
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;

    const std::string& name() const { return name_; }
    char* folder() { return folder_.data(); }

private:
    std::string folder_;
    std::string name_;
};

/// Cut to what a cell holds, and with "_x" escaped where Excel would read it as the code of a character.
std::string cell_text(std::string text) {
    for (std::size_t at = text.find("_x"); at != std::string::npos; at = text.find("_x", at + 1)) {
        if (text.find_first_not_of("0123456789abcdefABCDEF", at + 2) == at + 6 && text[at + 6] == '_') {
            text.insert(at, "_x005F");
            at += 6;
        }
    }
    if (text.size() > longest_cell_bytes) {
        text.replace(specs::cut_to_bytes(text, longest_cell_bytes).size(), std::string::npos, "…");
    }
    return text;
}

struct Formats {
    lxw_format* title;
    lxw_format* head;
    lxw_format* text;
    lxw_format* number;
    lxw_format* time;

    Formats(lxw_workbook* book, bool simulated)
        : title(workbook_add_format(book)),
          head(workbook_add_format(book)),
          text(workbook_add_format(book)),
          number(workbook_add_format(book)),
          time(workbook_add_format(book)) {
        format_set_bold(title);
        format_set_font_size(title, 13);
        format_set_font_color(title, simulated ? 0x955400 : 0x1a2330);
        format_set_bold(head);
        format_set_font_color(head, LXW_COLOR_WHITE);
        format_set_bg_color(head, 0x1d4f82);
        format_set_text_wrap(head);
        format_set_text_wrap(text);
        format_set_num_format(time, "yyyy-mm-dd hh:mm:ss");
        for (lxw_format* format : {text, number, time}) {
            format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
        }
    }
};

double excel_days(db::Time time) {
    constexpr double unix_epoch = 25'569;
    return unix_epoch + std::chrono::duration<double, std::chrono::days::period>(time.time_since_epoch()).count();
}

/// Of the longest line, in the widths of a digit. A Chinese character takes two.
std::size_t shown_width(std::string_view text) {
    std::size_t longest = 0;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find('\n', start), text.size());
        longest = std::max(longest, specs::terminal_width(text.substr(start, end - start)));
    }
    return longest;
}

std::string head_text(const Text& name, Languages languages) {
    return languages.shown(name, [](const std::string&) { return false; });
}

std::string value_in_cell(const Text& words, Languages languages) {
    return languages.shown(words, [](const std::string& line) { return shown_width(line) <= widest_column; });
}

/// Excel takes 31 characters and no slash, so the English is added only where there is room for it.
std::string tab_name(const Text& name, Languages languages) {
    const std::string first = name.in(languages.first());
    const std::string both = first + " " + name.english();
    const bool has_room = languages.doubles(name) && specs::character_count(both) <= LXW_SHEETNAME_MAX;
    return has_room ? both : first;
}

double column_width(const Sheet& sheet, std::size_t column, Languages languages) {
    constexpr std::size_t time_width = 19;
    std::size_t width = shown_width(head_text(sheet.all_columns()[column], languages)) + 2;  // and the filter's button
    for (const auto& row : sheet.rows) {
        if (const auto* text = std::get_if<Text>(&row[column].held)) {
            width = std::max(width, shown_width(value_in_cell(*text, languages)));
        } else if (std::holds_alternative<db::Time>(row[column].held)) {
            width = std::max(width, time_width);
        }
    }
    return static_cast<double>(std::min(width, widest_column) + 2);
}

lxw_error write_value(lxw_worksheet* page, lxw_row_t row, lxw_col_t column, const Value& value, const Formats& formats,
                      Languages languages) {
    if (const auto* text = std::get_if<Text>(&value.held)) {
        return worksheet_write_string(page, row, column, cell_text(value_in_cell(*text, languages)).c_str(),
                                      formats.text);
    }
    if (const auto* time = std::get_if<db::Time>(&value.held)) {
        return worksheet_write_number(page, row, column, excel_days(*time), formats.time);
    }
    const auto* number = std::get_if<double>(&value.held);
    return number != nullptr && std::isfinite(*number)
               ? worksheet_write_number(page, row, column, std::round(*number * 1e6) / 1e6, formats.number)
               : LXW_NO_ERROR;
}

lxw_error write_sheet(lxw_workbook* book, const Workbook& workbook, const Sheet& sheet, const Formats& formats,
                      Languages languages) {
    constexpr std::uint8_t a4 = 9;
    lxw_worksheet* page = workbook_add_worksheet(book, tab_name(sheet.name, languages).c_str());
    if (page == nullptr) {
        return LXW_ERROR_PARAMETER_VALIDATION;
    }
    const std::string title = languages.side_by_side(specs::sentences(
        {workbook.simulated ? tr("SIMULATED DATA.") : Text(), tr("{}: {}", workbook.title, sheet.name)}));
    lxw_error error = worksheet_write_string(page, 0, 0, cell_text(title).c_str(), formats.title);
    const auto columns = static_cast<lxw_col_t>(sheet.all_columns().size());
    for (lxw_col_t column = 0; column < columns; ++column) {
        worksheet_set_column(page, column, column, column_width(sheet, column, languages), nullptr);
        worksheet_write_string(page, head_rows - 1, column,
                               cell_text(head_text(sheet.all_columns()[column], languages)).c_str(), formats.head);
    }
    lxw_row_t row = head_rows;
    for (const auto& values : sheet.rows) {
        for (lxw_col_t column = 0; column < columns && error == LXW_NO_ERROR; ++column) {
            error = write_value(page, row, column, values[column], formats, languages);
        }
        ++row;
    }
    worksheet_freeze_panes(page, head_rows, 0);
    worksheet_autofilter(page, head_rows - 1, 0, row - 1, columns - 1);
    worksheet_repeat_rows(page, 0, head_rows - 1);
    worksheet_set_paper(page, a4);
    worksheet_set_landscape(page);
    worksheet_fit_to_pages(page, 1, 0);
    return error;
}

}  // namespace

std::string xlsx_of(const Workbook& workbook, Languages languages) {
    for (const Sheet& sheet : workbook.sheets) {
        if (sheet.rows.size() + head_rows > LXW_ROW_MAX) {
            throw specs::Error(tr("The sheet {} would have {} rows, more than Excel opens. Write .json instead.",
                                  sheet.name, sheet.rows.size()));
        }
    }
    TemporaryFile file;
    lxw_workbook_options options{};
    options.tmpdir = file.folder();
    lxw_workbook* book = workbook_new_opt(file.name().c_str(), &options);
    if (book == nullptr) {
        throw std::bad_alloc();
    }
    const Formats formats(book, workbook.simulated);
    lxw_error error = LXW_NO_ERROR;
    for (const Sheet& sheet : workbook.sheets) {
        error = std::max(error, write_sheet(book, workbook, sheet, formats, languages));
    }
    error = std::max(error, workbook_close(book));
    if (error != LXW_NO_ERROR) {
        throw specs::Error(tr("The workbook could not be put together in {}: {} Check the free space there.",
                              file.folder(), lxw_strerror(error)));
    }
    return specs::read_file(file.name(), largest_workbook);
}

}  // namespace reports
