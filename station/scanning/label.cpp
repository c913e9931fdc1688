#include "station/scanning/label.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <regex>
#include <utility>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace station {
namespace {

/// Each field's identifier and value.
using Fields = std::vector<std::pair<std::string, std::string>>;

constexpr std::size_t longest_label = 1'000;
constexpr char group_separator = '\x1D';
constexpr std::string_view digits = "0123456789";
constexpr std::string_view message_header = "[)>";

/// GS1's application identifiers that start with two digits from `first` to `last`.
struct IdentifierRange {
    int first;
    int last;
    std::size_t digits;
    std::size_t value_length;  ///< zero when a separator ends the value
};

constexpr auto identifier_ranges = std::to_array<IdentifierRange>({{0, 0, 2, 18},
                                                                   {1, 3, 2, 14},
                                                                   {10, 10, 2, 0},
                                                                   {11, 19, 2, 6},
                                                                   {20, 20, 2, 2},
                                                                   {21, 22, 2, 0},
                                                                   {23, 25, 3, 0},
                                                                   {30, 30, 2, 0},
                                                                   {31, 36, 4, 6},
                                                                   {37, 37, 2, 0},
                                                                   {39, 39, 4, 0},
                                                                   {40, 40, 3, 0},
                                                                   {41, 41, 3, 13},
                                                                   {42, 42, 3, 0},
                                                                   {43, 43, 4, 0},
                                                                   {70, 70, 4, 0},
                                                                   {71, 71, 3, 0},
                                                                   {72, 82, 4, 0},
                                                                   {90, 99, 2, 0}});

bool is_digits(std::string_view text, std::size_t count) {
    return text.size() >= count && text.find_first_not_of(digits) >= count;
}

/// With every kind of separator as the group separator, and none at the ends.
std::string with_one_separator(std::string_view scanned) {
    static const std::regex separators("(?:␝|␞|[\x04\x1C-\x1F])+");
    std::string text = std::regex_replace(specs::plain_text(scanned), separators, std::string(1, group_separator));
    text.erase(text.find_last_not_of(group_separator) + 1);
    return text.erase(0, text.find_first_not_of(group_separator));
}

/// Takes the text up to the next separator, and that too.
std::string take_field(std::string_view& text) {
    const std::string_view field = text.substr(0, text.find(group_separator));
    text.remove_prefix(std::min(text.size(), field.size() + 1));
    return std::string(field);
}

std::optional<Fields> scanned_gs1(std::string_view text) {
    Fields fields;
    while (!text.empty()) {
        const int start = is_digits(text, 2) ? std::stoi(std::string(text.substr(0, 2))) : -1;
        const auto* range = std::ranges::find_if(
            identifier_ranges, [start](const IdentifierRange& one) { return one.first <= start && start <= one.last; });
        if (range == identifier_ranges.end() || !is_digits(text, range->digits + range->value_length)) {
            return std::nullopt;
        }
        const std::string identifier(text.substr(0, range->digits));
        text.remove_prefix(range->digits);
        if (range->value_length == 0) {
            fields.emplace_back(identifier, take_field(text));
        } else {
            fields.emplace_back(identifier, text.substr(0, range->value_length));
            text.remove_prefix(range->value_length);
            text.remove_prefix(text.starts_with(group_separator) ? 1 : 0);
        }
    }
    return fields;
}

std::optional<Fields> printed_gs1(const std::string& text) {
    static const std::regex identifier(R"(\((\d{2,4})\))");
    Fields fields;
    std::string rest = text;
    for (std::smatch next; std::regex_search(rest, next, identifier); rest = next.suffix()) {
        if (!fields.empty()) {
            fields.back().second = specs::trim(next.prefix().str());
        } else if (next.position() > 0) {
            return std::nullopt;
        }
        fields.emplace_back(next[1], specs::trim(next.suffix().str()));
    }
    return fields.empty() ? std::nullopt : std::optional(fields);
}

/// Without a prefix or a separator, only a trade item's or a carton's number with its check digit tells GS1 from a
/// serial of digits.
bool starts_with_gs1_key(std::string_view text) {
    const std::size_t length = text.starts_with("00") ? 20 : text.starts_with("01") || text.starts_with("02") ? 16 : 0;
    if (length == 0 || text.size() == length || !is_digits(text, length)) {
        return false;
    }
    int sum = 0;
    for (std::size_t place = 2; place < length; ++place) {
        sum += (text[place] - '0') * ((length - place) % 2 == 0 ? 3 : 1);
    }
    return sum % 10 == 0;
}

Fields message_fields(std::string_view text) {
    static const std::regex field(R"((\d{0,3}[A-Z])(.*))");
    text.remove_prefix(message_header.size());
    text.remove_prefix(text.starts_with(group_separator) ? 1 : 0);
    const std::string format = take_field(text);
    if (format != "06") {
        throw specs::Error(format.starts_with("06")
                               ? tr("The scanner left out the label's separators. Set it to send control characters.")
                               : tr("Of ISO 15434 labels, only those of format 06 can be read."));
    }
    Fields fields;
    while (!text.empty()) {
        const std::string one = take_field(text);
        if (std::smatch parts; std::regex_match(one, parts, field)) {
            fields.emplace_back(parts[1], specs::trim(parts[2].str()));
        }
    }
    return fields;
}

/// Data identifiers end in a letter and GS1's do not, so one table serves both.
Label label_of(const Fields& fields) {
    const auto values_of = [&](std::initializer_list<std::string_view> identifiers) {
        std::vector<std::string> values;
        for (const std::string_view wanted : identifiers) {
            for (const auto& [identifier, value] : fields) {
                if (identifier == wanted && !value.empty()) {
                    values.push_back(value);
                }
            }
        }
        return values;
    };
    const auto first_of = [&](std::initializer_list<std::string_view> identifiers) {
        const std::vector<std::string> values = values_of(identifiers);
        return values.empty() ? "" : values.front();
    };
    if (values_of({"21", "S"}).size() > 1) {
        throw specs::Error(tr("The label lists several serials. Scan the module's own."));
    }
    std::string quantity = first_of({"37", "30", "Q"});
    quantity.erase(0, std::min(quantity.find_first_not_of('0'), quantity.size() - 1));
    return {.has_fields = true,
            .serial = first_of({"21", "S"}),
            .parts = values_of({"241", "240", "P", "1P"}),
            .quantity = quantity,
            .order_number = first_of({"400", "K"}),
            .date_code = first_of({"11", "10D", "9D"})};
}

}  // namespace

Label read_label(std::string_view scanned) {
    static const std::regex prefix(R"(\][A-Za-z][0-9A-Za-z])");
    if (scanned.size() > longest_label) {
        throw specs::Error(tr("The scan is longer than {} characters.", longest_label));
    }
    std::string text = with_one_separator(scanned);
    const std::string symbology = std::regex_match(text.substr(0, 3), prefix) ? text.substr(0, 3) : "";
    text = with_one_separator(text.substr(symbology.size()));
    if (text.starts_with(message_header)) {
        return label_of(message_fields(text));
    }
    const bool has_separators = text.find(group_separator) != std::string::npos;
    const bool is_gs1_symbol = symbology == "]C1" || symbology == "]d2" || symbology == "]Q3" || symbology == "]e0";
    const bool may_be_gs1 = has_separators || is_gs1_symbol || starts_with_gs1_key(text);
    if (const std::optional<Fields> fields =
            may_be_gs1 && !text.starts_with('(') ? scanned_gs1(text) : printed_gs1(text)) {
        return label_of(*fields);
    }
    if (has_separators) {
        throw specs::Error(tr("The label has several fields, but is neither GS1 nor ISO 15434."));
    }
    return {.serial = text};
}

}  // namespace station
