#include <cmath>
#include <regex>

#include "reports/data/workbook.hpp"
#include "specs/support/csv.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

/// Whether it has a digit, and nothing else but the signs and words that numbers, dates and times are written with.
bool reads_as_a_value(std::string text) {
    static const std::regex value_words(
        "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec("
        "ember)?|[ap]m$| [ap]$|年|月|日|时|分|秒|€|£|¥|￥");
    constexpr std::size_t longest_value = 60;
    if (text.size() > longest_value) {
        return false;
    }
    text = std::regex_replace(text, value_words, " ");
    const std::size_t digit = text.find_first_of("0123456789");
    return digit < text.find('e') && text.find_first_not_of("0123456789+-/:.,e%()$ ") == std::string::npos;
}

/// Whether a spreadsheet would run the text as a formula, or turn it into a value that reads differently.
bool spreadsheet_would_alter(std::string_view text) {
    constexpr std::size_t most_digits_shown = 11;
    if (text.find_first_not_of("0123456789") == std::string_view::npos) {
        return text.size() > most_digits_shown || (text.size() > 1 && text[0] == '0');
    }
    const std::string plain = specs::lower_case(specs::plain_text(text));
    const std::size_t first = plain.find_first_not_of(" \t\r\n");
    if (first == std::string::npos) {
        return false;
    }
    return std::string_view("=+-@#").find(plain[first]) != std::string_view::npos || plain == "true" ||
           plain == "false" || reads_as_a_value(plain);
}

std::string csv_field(const Value& value, Languages languages) {
    if (const auto* number = std::get_if<double>(&value.held)) {
        return std::isfinite(*number) ? specs::format_number(*number) : "";
    }
    if (const auto* time = std::get_if<db::Time>(&value.held)) {
        const std::string iso = db::iso_text(*time);
        return iso.substr(0, 10) + " " + iso.substr(11, 8);
    }
    const auto* words = std::get_if<Text>(&value.held);
    if (words == nullptr || words->empty()) {
        return "";
    }
    const std::string text = languages.side_by_side(*words);
    return specs::csv_quoted(spreadsheet_would_alter(text) ? "'" + text : text);
}

}  // namespace

std::string csv_of(const Workbook& workbook, Languages languages) {
    const Sheet& sheet = workbook.sheets.at(workbook.main_sheet);
    std::string text(specs::byte_order_mark);
    const auto add_line = [&](std::vector<Value> values, const Value& simulated) {
        values.insert(values.end() - std::ssize(sheet.added_columns), simulated);
        for (const Value& value : values) {
            text += csv_field(value, languages) + (&value == &values.back() ? "\r\n" : ",");
        }
    };
    const std::vector<Text> names = sheet.all_columns();
    add_line({names.begin(), names.end()}, tr("Simulated"));
    for (const auto& row : sheet.rows) {
        add_line(row, workbook.simulated);
    }
    return text;
}

}  // namespace reports
