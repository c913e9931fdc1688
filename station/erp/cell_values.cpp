#include "station/erp/cell_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <optional>
#include <regex>

#include "db/names.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/erp/xlsx.hpp"

namespace station::erp {
namespace {

constexpr std::int64_t largest_delivery = 1'000'000'000;
constexpr std::size_t longest_date = 60;

std::string digits_of(std::string text) {
    std::erase_if(text, [](char c) { return c < '0' || c > '9'; });
    return text;
}

/// The three parts of a date, as they were written, without a weekday or a time of day.
std::optional<std::array<std::string, 3>> parts_of_date(const std::string& typed) {
    static const std::regex marks("年|月|日|号|號");
    static const std::regex compact(R"((\d{4})(\d\d)(\d\d))");
    static const std::regex spelt(R"((?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?)"
                                  R"((\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?)"
                                  R"([-/., ]+(\d{1,4})(?:[ t,]+(?:上午|下午)? ?\d{1,2}:\d\d.*|[. ]*))");
    if (typed.size() > longest_date) {
        return std::nullopt;
    }
    const std::string text = std::regex_replace(specs::lower_case(specs::plain_text(typed)), marks, " ");
    std::smatch parts;
    if (!std::regex_match(text, parts, compact) && !std::regex_match(text, parts, spelt)) {
        return std::nullopt;
    }
    return std::array{parts.str(1), parts.str(2), parts.str(3)};
}

/// 0 for a word.
int figure_of(const std::string& part) {
    return part[0] <= '9' ? std::stoi(part) : 0;
}

/// 0 for what is not a month's name.
int month_named(const std::string& part) {
    constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                      "may",       "june",     "july",     "august",
                                                      "september", "october",  "november", "december"};
    const auto* const found =
        std::ranges::find_if(months, [&](std::string_view name) { return name.starts_with(part); });
    return found == months.end() ? 0 : static_cast<int>(found - months.begin()) + 1;
}

/// Year, month and day; nothing when they could be in another order.
std::optional<std::array<int, 3>> ordered_date(const std::array<std::string, 3>& parts, DateOrder order) {
    const int first = figure_of(parts[0]);
    const int second = figure_of(parts[1]);
    const int third = figure_of(parts[2]);
    if (first > 99) {
        constexpr int taiwans_year_zero = 1911;
        return std::array{first < 200 ? first + taiwans_year_zero : first, second + month_named(parts[1]), third};
    }
    const int year = parts[2].size() == 2 ? 2000 + third : third;
    if (const int month = month_named(parts[0])) {
        return std::array{year, month, second};
    }
    if (const int month = month_named(parts[1])) {
        return std::array{year, month, first};
    }
    if (first == 0 || second == 0 || third == 0) {
        return std::array{0, 0, 0};  // no date in any order
    }
    if (parts[2].size() != 4) {
        return std::nullopt;
    }
    if (first > 12 || first == second || (second <= 12 && order.day_first && !order.month_first)) {
        return std::array{year, second, first};
    }
    if (second > 12 || (order.month_first && !order.day_first)) {
        return std::array{year, first, second};
    }
    return std::nullopt;
}

}  // namespace

std::string words_in(const Cell& cell) {
    if (cell.kind == Cell::Kind::uncalculated) {
        throw specs::Error(tr("Its formula has no result. Open the file in a spreadsheet program, and save it."));
    }
    std::string text = cell.text;
    // These are the two ways in which a CSV file tells a spreadsheet to keep leading zeros.
    if (text.size() > 2 && text.starts_with("=\"") && text.ends_with('"')) {
        text = text.substr(2, text.size() - 3);
    } else if (text.starts_with('\'')) {
        text.erase(0, 1);
    }
    std::ranges::replace(text, '\n', ' ');
    text = db::clean_name(text, tr("The cell"));
    static const std::regex failure(R"(#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|#+))");
    if (text.starts_with('#') && std::regex_match(text, failure)) {
        throw specs::Error(tr("{} is a spreadsheet's error, not a value.", specs::in_quotes(text)));
    }
    static const std::regex nothing(R"(-*|/|\?|n/?a|nan|null|none|tb[acd]|无|無|待定)");
    return std::regex_match(specs::lower_case(specs::plain_text(text)), nothing) ? "" : text;
}

std::string code_in(const Cell& cell) {
    const std::string code = db::clean_code(words_in(cell), tr("The cell"));
    static const std::regex rounded(R"(\d([.,]\d+)?[eE]\+\d+)");
    if (std::regex_match(code, rounded)) {
        throw specs::Error(tr("A spreadsheet has rounded it to {}. Format the column as text, and enter it again.",
                              specs::in_quotes(code)));
    }
    static const std::regex grouped(R"([1-9]\d{0,2}((,\d{3})+|( \d{3}){2,}))");  // by a column's number format
    if (std::regex_match(code, grouped)) {
        return digits_of(code);
    }
    static const std::regex exported_as_real(R"(\d{4,}\.0)");
    return std::regex_match(code, exported_as_real) ? code.substr(0, code.size() - 2) : code;
}

std::int64_t quantity_in(const Cell& cell, bool decimal_commas) {
    std::string text = specs::plain_text(words_in(cell));
    if (text.empty()) {
        throw specs::Error(tr("A number is missing."));
    }
    static const std::regex three_zeros(R"(\d{1,3},000)");
    if (decimal_commas && std::regex_match(text, three_zeros)) {
        throw specs::Error(
            tr("{} could have a decimal comma or a thousands comma. Write the digits alone.", specs::in_quotes(text)));
    }
    // ERP systems write decimals even for pieces. These are the forms in which the zeros cannot be thousands.
    static const std::regex with_decimals(
        R"((\d{4,})[.,]0+|(\d{1,3}(?:[, ']\d{3})+)\.0+|(\d{1,3}(?:[. ]\d{3})+),0+|(\d+)[.,]0{4,})");
    if (std::regex_match(text, with_decimals)) {
        text = digits_of(text.substr(0, text.find_last_of(".,")));
    }
    // "1.200E+03" shows every digit, but "1.2E+03" may have been 1234.
    static const std::regex scientific(R"((\d[.,]\d+)[eE]\+?(\d\d?))");
    if (std::smatch parts; std::regex_match(text, parts, scientific)) {
        const std::string digits = digits_of(parts.str(1));
        const std::size_t whole = std::stoul(parts.str(2)) + 1;
        if (digits.size() >= whole && digits.find_first_not_of('0', whole) == std::string::npos) {
            text = digits.substr(0, whole);
        }
    }
    return specs::parse_whole_number(text, 1, largest_delivery);
}

void DateOrder::learn_from(const Cell& cell) {
    if (const auto parts = parts_of_date(cell.text); parts && (*parts)[2].size() == 4) {
        const int first = figure_of((*parts)[0]);
        const int second = figure_of((*parts)[1]);
        day_first = day_first || (first > 12 && first <= 31 && second > 0 && second <= 12);
        month_first = month_first || (second > 12 && second <= 31 && first > 0 && first <= 12);
    }
}

std::string date_in(const Cell& cell, DateOrder order) {
    const std::string text = words_in(cell);
    if (text.empty()) {
        return "";
    }
    static const std::regex serial(R"([45]\d{4}(\.\d+)?)");  // a date of 2009 to 2064 that has lost its format
    if (std::regex_match(text, serial)) {
        return date_of_serial(std::stoi(text)).value_or("");
    }
    if (const auto parts = parts_of_date(text)) {
        const std::optional<std::array<int, 3>> date = ordered_date(*parts, order);
        if (!date) {
            throw specs::Error(
                tr("{} could be more than one date. Write the year first: 2026-03-01.", specs::in_quotes(text)));
        }
        const auto [year, month, day] = *date;
        if (year >= 1990 && year < 2200 && day <= 31 && (std::chrono::year(year) / month / day).ok()) {
            return fmt::format("{}-{:02}-{:02}", year, month, day);
        }
    }
    throw specs::Error(tr("{} is not a date. Write one such as 2026-03-01.", specs::in_quotes(text)));
}

}  // namespace station::erp
