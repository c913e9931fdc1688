#include "specs/format/values.hpp"

#include <fmt/core.h>

#include <charconv>
#include <map>

#include "specs/support/choice.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

int parse_hex(std::string_view digits, std::string_view typed, std::string_view example) {
    unsigned value = 0;
    const auto [end, status] = std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
    if (status != std::errc() || end != digits.data() + digits.size() || digits.size() > 6) {
        throw Error(tr("{} is not of the form {}.", in_quotes(typed), example));
    }
    return static_cast<int>(value);
}

}  // namespace

std::pair<std::string, std::string> split_pair(std::string_view typed) {
    std::string text = lower_case(plain_text(typed));
    for (const std::string_view mark : {"(w)", "(h)", "dots"}) {
        if (const std::size_t at = text.find(mark); at != std::string::npos) {
            text.erase(at, mark.size());
        }
    }
    const std::size_t times = text.find_first_of("x*");
    if (times == std::string::npos || text.find_first_of("x*", times + 1) != std::string::npos) {
        throw Error(tr("{} is not two numbers. Write the width and the height, as in 72 x 40.", in_quotes(typed)));
    }
    return {trim(text.substr(0, times)), trim(text.substr(times + 1))};
}

std::optional<double> parse_optional_number(std::string_view typed, std::string_view unit) {
    const bool is_empty = plain_text(typed).find_first_not_of('-') == std::string::npos;
    return is_empty ? std::nullopt : std::optional(parse_number(typed, unit));
}

SizeMm parse_size(std::string_view typed) {
    const auto [width, height] = split_pair(typed);
    if (height.ends_with("um") != width.ends_with("um") || height.ends_with("cm") != width.ends_with("cm")) {
        throw Error(tr("Give both numbers in mm."));
    }
    return {parse_number(width, "mm"), parse_number(height, "mm")};
}

Colour parse_colour(std::string_view typed) {
    std::string text = plain_text(typed);
    text.erase(0, text.starts_with('#') ? 1 : 0);
    const int value = parse_hex(text.size() == 6 ? text : "", typed, "#RRGGBB");
    return {static_cast<std::uint8_t>(value >> 16), static_cast<std::uint8_t>(value >> 8),
            static_cast<std::uint8_t>(value)};
}

std::vector<int> parse_addresses(std::string_view typed) {
    std::vector<int> addresses;
    for (const std::string& word : split_list(typed)) {
        std::string digits = lower_case(word);
        digits.erase(0, digits.starts_with("0x") ? 2 : 0);
        if (digits.ends_with('h')) {
            digits.pop_back();
        }
        addresses.push_back(parse_hex(digits, word, "0x40"));
    }
    return addresses;
}

int parse_address(std::string_view typed) {
    const std::vector<int> addresses = parse_addresses(typed);
    if (addresses.size() != 1) {
        throw Error(tr("It takes one address, such as 0x27."));
    }
    return addresses.front();
}

int parse_bias(std::string_view typed) {
    std::string text = plain_text(typed);
    std::erase(text, ' ');
    if (text != "1/9" && text != "1/7") {
        refuse_choice(typed, tr("a bias"), {"1/9", "1/7"});
    }
    return text == "1/9" ? 9 : 7;
}

std::vector<std::string> parse_pinout(std::string_view typed) {
    static const std::map<std::string, std::string> aliases{
        {"GND", "VSS"}, {"VCC", "VDD"},  {"VO", "V0"},     {"D/I", "RS"},   {"R/W", "RW"}, {"EN", "E"},
        {"RES", "RST"}, {"REST", "RST"}, {"RESET", "RST"}, {"VOUT", "VEE"}, {"LED+", "A"}, {"LED-", "K"},
        {"BLA", "A"},   {"BLK", "K"},    {"LEDA", "A"},    {"LEDK", "K"},   {"A0", "RS"},  {"C/D", "RS"},
        {"CD", "RS"},   {"D/C", "RS"},   {"DC", "RS"},     {"CE", "CS"},    {"/CE", "CS"}, {"/CS", "CS"},
        {"/WR", "WR"},  {"SCLK", "SCL"}, {"SCK", "SCL"},   {"CLK", "SCL"},  {"SI", "SDA"}, {"SID", "SDA"},
        {"SDI", "SDA"}, {"MOSI", "SDA"}, {"FG", "NC"},     {"FGND", "NC"},  {"FS1", "FS"}};
    std::vector<std::string> pinout;
    for (const std::string& word : split_list(typed)) {
        std::string signal = upper_case(word);
        signal.erase(0, signal.starts_with("/R") ? 1 : 0);  // a reset and /RD are always active low
        if (signal.size() == 2 && signal[0] == 'D' && signal != "DC") {
            signal.insert(1, "B");
        }
        const auto alias = aliases.find(signal);
        pinout.push_back(alias == aliases.end() ? signal : alias->second);
    }
    return pinout;
}

Polarity parse_polarity(std::string_view typed) {
    return parse_choice(typed, tr("a polarity"), std::vector{Polarity::positive, Polarity::negative});
}

ControllerType parse_controller_type(std::string_view typed) {
    return parse_choice(typed, tr("a controller type"), all_controller_types());
}

Interface parse_interface(std::string_view typed) {
    return parse_choice(typed, tr("a bus"), all_interfaces());
}

std::vector<std::string> split_list(std::string_view typed) {
    const std::string text = plain_text(typed);
    std::vector<std::string> words;
    for (std::size_t start = text.find_first_not_of(",; "); start != std::string::npos;) {
        const std::size_t end = text.find_first_of(",; ", start);
        words.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(",; ", end);
    }
    return words;
}

Severity parse_severity(std::string_view typed) {
    return parse_choice(typed, tr("a class of defect"), std::vector(all_severities.begin(), all_severities.end()));
}

Uncovered parse_uncovered(std::string_view typed) {
    return parse_choice(typed, tr("a way to treat other sizes"),
                        std::vector{Uncovered::reject, Uncovered::review, Uncovered::accept});
}

CheckDrawing parse_check_drawing(std::string_view typed) {
    return parse_choice(typed, tr("a drawing"), all_check_drawings());
}

DefectKind parse_defect_kind(std::string_view typed) {
    return parse_choice(typed, tr("a kind of defect"), all_defect_kinds());
}

Quantity parse_quantity(std::string_view typed) {
    return parse_choice(typed, tr("a quantity"), all_quantities());
}

bool parse_flag(std::string_view typed) {
    const bool yes = same_name(typed, "yes") || same_name(typed, "true");
    if (!yes && !same_name(typed, "no") && !same_name(typed, "false")) {
        throw Error(tr("{} is neither yes nor no.", in_quotes(typed)));
    }
    return yes;
}

}  // namespace specs
