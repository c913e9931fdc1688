#include <cmath>

#include "reports/data/workbook.hpp"
#include "specs/input/csv.hpp"
#include "specs/input/number.hpp"

namespace reports {
namespace {

/// Whether Excel would run the text as a formula, or turn it into a number or a date that reads differently.
bool excel_would_alter(std::string_view text) {
    constexpr std::size_t most_digits_shown = 11;
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    if (first == std::string_view::npos) {
        return false;
    }
    const std::string_view start = text.substr(first);
    for (const std::string_view sign : {"=", "+", "-", "@", "＝", "＋", "－", "＠"}) {
        if (start.starts_with(sign)) {
            return true;
        }
    }
    if (text.find_first_not_of("0123456789") == std::string_view::npos) {
        return text.size() > most_digits_shown || (text.size() > 1 && text[0] == '0');
    }
    return start[0] >= '0' && start[0] <= '9' && text.find_first_not_of("0123456789-/:.,eE%") == std::string_view::npos;
}

std::string csv_field(const Value& value) {
    if (const auto* number = std::get_if<double>(&value.held)) {
        return std::isfinite(*number) ? specs::format_number(*number) : "";
    }
    if (const auto* time = std::get_if<db::Time>(&value.held)) {
        const std::string iso = db::iso_text(*time);
        return iso.substr(0, 10) + " " + iso.substr(11, 8);
    }
    const auto* text = std::get_if<std::string>(&value.held);
    if (text == nullptr || text->empty()) {
        return "";
    }
    return specs::csv_quoted(excel_would_alter(*text) ? "'" + *text : *text);
}

}  // namespace

std::string csv_of(const Workbook& workbook) {
    const Sheet& sheet = workbook.sheets.at(workbook.main_sheet);
    std::string text(specs::byte_order_mark);
    const auto add_line = [&](const auto& values, const Value& last) {
        for (const auto& value : values) {
            text += csv_field(value) + ",";
        }
        text += csv_field(last) + "\r\n";
    };
    add_line(sheet.columns, "Simulated");
    for (const auto& row : sheet.rows) {
        add_line(row, workbook.simulated);
    }
    return text;
}

}  // namespace reports
