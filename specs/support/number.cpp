#include "specs/support/number.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr std::string_view digits = "0123456789";

struct Conversion {
    std::string_view unit;   ///< in lower case
    std::string_view typed;  ///< likewise
    int power_of_ten;
};

constexpr std::array conversions{
    Conversion{"mm", "um", -3},     Conversion{"mm", "cm", 1},     Conversion{"mm", "毫米", 0},
    Conversion{"ma", "a", 3},       Conversion{"ma", "ua", -3},    Conversion{"v", "mv", -3},
    Conversion{"ms", "s", 3},       Conversion{"ms", "us", -3},    Conversion{"ns", "us", 3},
    Conversion{"°", "deg", 0},      Conversion{"°", "degrees", 0}, Conversion{"cd/m2", "nit", 0},
    Conversion{"cd/m2", "nits", 0},
};

bool all_digits(std::string_view text) {
    return !text.empty() && text.find_first_not_of(digits) == std::string_view::npos;
}

/// "1,250" and "12 000 000", but not "0,250".
bool in_groups_of_three(std::string_view text, char separator) {
    const std::size_t lead = text.find(separator);
    if (lead > 3 || !all_digits(text.substr(0, lead)) || text[0] == '0') {
        return false;
    }
    for (std::size_t at = lead; at < text.size(); at += 4) {
        if (text[at] != separator || at + 4 > text.size() || !all_digits(text.substr(at + 1, 3))) {
            return false;
        }
    }
    return true;
}

double in_unit(double value, const std::string& typed_unit, std::string_view unit, std::string_view typed) {
    const std::string wanted = lower_case(plain_text(unit));
    if (typed_unit.empty() || typed_unit == wanted) {
        return value;
    }
    for (const Conversion& conversion : conversions) {
        if (conversion.unit == wanted && conversion.typed == typed_unit) {
            const double scale = std::pow(10.0, std::abs(conversion.power_of_ten));
            return conversion.power_of_ten < 0 ? value / scale : value * scale;
        }
    }
    throw Error(unit.empty() ? tr("{} is not a number. Write one such as 0.15.", in_quotes(typed))
                             : tr("{} is not a number in {}. Write one such as 0.15.", in_quotes(typed), unit));
}

}  // namespace

double parse_number(std::string_view typed, std::string_view unit) {
    std::string text = lower_case(plain_text(typed));
    if (text.empty()) {
        throw Error(tr("A number is missing."));
    }
    const bool negative = text[0] == '-';
    text.erase(0, negative || text[0] == '+' ? 1 : 0);
    const std::string figures = text.substr(0, text.find_first_not_of("0123456789.,"));
    if (in_groups_of_three(figures, ',')) {
        std::string whole = figures;
        std::erase(whole, ',');
        throw Error(tr("{} could have a decimal comma or a thousands comma. Write {} or use a decimal point.",
                       in_quotes(typed), whole.substr(0, 20)));
    }
    std::ranges::replace(text, ',', '.');
    double value = 0;
    const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (figures.empty() || status != std::errc()) {
        throw Error(tr("{} is not a number. Write one such as 0.15.", in_quotes(typed)));
    }
    value = in_unit(value, trim(std::string_view(text).substr(end - text.data())), unit, typed);
    if (!std::isfinite(value)) {
        throw Error(tr("{} is too large a number.", in_quotes(typed)));
    }
    return negative && value != 0 ? -value : value;
}

std::int64_t parse_whole_number(std::string_view typed, std::int64_t least, std::int64_t most) {
    std::string text = lower_case(plain_text(typed));
    for (const std::string_view counter : {"pcs", "pc", "ea", "units", "个", "個", "片", "件", "只"}) {
        if (text.ends_with(counter)) {
            text = trim(text.substr(0, text.size() - counter.size()));
        }
    }
    text.erase(0, text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
    if (in_groups_of_three(text, '.')) {
        throw Error(
            tr("{} could have a decimal point or a thousands point. Write the digits alone.", in_quotes(typed)));
    }
    for (const char separator : {',', ' ', '\''}) {
        if (in_groups_of_three(text, separator)) {
            std::erase(text, separator);
        }
    }
    const std::size_t point = text.find_first_of(".,");  // spreadsheets write 2.0
    if (point != std::string::npos && text.size() - point <= 3 &&
        text.find_first_not_of('0', point + 1) == std::string::npos) {
        text.resize(point);
    }
    std::int64_t value = 0;
    const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (status != std::errc() || end != text.data() + text.size() || value < least || value > most) {
        throw Error(tr("{} is not a whole number from {} to {}.", in_quotes(typed), least, most));
    }
    return value;
}

std::string format_number(double value, int decimals) {
    std::string text = fmt::format("{:.{}f}", value, decimals);
    if (text.find('.') != std::string::npos) {
        text.erase(text.find_last_not_of('0') + 1);
        text.erase(text.find_last_not_of('.') + 1);
    }
    return text == "-0" ? "0" : text;
}

}  // namespace specs
