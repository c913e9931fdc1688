#include <fmt/core.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "reports/data/workbook.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"

namespace reports {
namespace {

constexpr std::size_t longest_cell_bytes = 32'000;  // Excel takes 32,767 characters
constexpr std::size_t largest_workbook = 1024 * specs::mebibyte;
constexpr lxw_row_t head_rows = 2;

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
        std::size_t end = longest_cell_bytes;
        while ((static_cast<unsigned char>(text[end]) & 0xc0U) == 0x80U) {
            --end;
        }
        text.replace(end, std::string::npos, "…");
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

/// In characters. A Chinese one has three bytes and is two wide, so bytes are near enough.
double column_width(const Sheet& sheet, std::size_t column) {
    constexpr std::size_t widest = 60;
    constexpr std::size_t time_width = 19;
    std::size_t width = sheet.all_columns()[column].size() + 2;  // and the filter's button
    for (const auto& row : sheet.rows) {
        if (const auto* text = std::get_if<std::string>(&row[column].held)) {
            width = std::max(width, text->size());
        } else if (std::holds_alternative<db::Time>(row[column].held)) {
            width = std::max(width, time_width);
        }
    }
    return static_cast<double>(std::min(width, widest) + 2);
}

lxw_error write_value(lxw_worksheet* page, lxw_row_t row, lxw_col_t column, const Value& value,
                      const Formats& formats) {
    if (const auto* text = std::get_if<std::string>(&value.held)) {
        return worksheet_write_string(page, row, column, cell_text(*text).c_str(), formats.text);
    }
    if (const auto* time = std::get_if<db::Time>(&value.held)) {
        return worksheet_write_number(page, row, column, excel_days(*time), formats.time);
    }
    const auto* number = std::get_if<double>(&value.held);
    return number != nullptr && std::isfinite(*number)
               ? worksheet_write_number(page, row, column, std::round(*number * 1e6) / 1e6, formats.number)
               : LXW_NO_ERROR;
}

lxw_error write_sheet(lxw_workbook* book, const Workbook& workbook, const Sheet& sheet, const Formats& formats) {
    constexpr std::uint8_t a4 = 9;
    lxw_worksheet* page = workbook_add_worksheet(book, sheet.name.c_str());
    const std::string title =
        fmt::format("{}{}: {}", workbook.simulated ? "SIMULATED DATA. " : "", workbook.title, sheet.name);
    lxw_error error = worksheet_write_string(page, 0, 0, cell_text(title).c_str(), formats.title);
    const auto columns = static_cast<lxw_col_t>(sheet.all_columns().size());
    for (lxw_col_t column = 0; column < columns; ++column) {
        worksheet_set_column(page, column, column, column_width(sheet, column), nullptr);
        worksheet_write_string(page, head_rows - 1, column, cell_text(sheet.all_columns()[column]).c_str(),
                               formats.head);
    }
    lxw_row_t row = head_rows;
    for (const auto& values : sheet.rows) {
        for (lxw_col_t column = 0; column < columns && error == LXW_NO_ERROR; ++column) {
            error = write_value(page, row, column, values[column], formats);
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

std::string xlsx_of(const Workbook& workbook) {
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
        error = std::max(error, write_sheet(book, workbook, sheet, formats));
    }
    error = std::max(error, workbook_close(book));
    if (error != LXW_NO_ERROR) {
        throw specs::Error(tr("The workbook could not be put together in {}: {} Check the free space there.",
                              file.folder(), lxw_strerror(error)));
    }
    return specs::read_file(file.name(), largest_workbook);
}

}  // namespace reports
