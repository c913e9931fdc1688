#include "station/settings/setting_values.hpp"

#include <algorithm>

#include "specs/format/values.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace station {

using specs::TomlTable;
using Form = specs::Field::Form;

void require_key(TomlTable& table, const std::string& key, std::string_view example) {
    if (!table.has(key)) {
        table.complain(key, tr("It is missing. Add it, such as {} = {}.", key, example));
    }
}

std::optional<double> read_number(TomlTable& table, const std::string& key, double least, double most,
                                  std::string_view unit) {
    std::optional<double> value;
    table.value(key, Form::number, [&](const std::string& text) {
        const double number = specs::parse_number(text, unit);
        if (number < least || number > most) {
            throw specs::Error(tr("It must be from {:g} to {:g}.", least, most));
        }
        value = number;
    });
    return value;
}

std::optional<bool> read_flag(TomlTable& table, const std::string& key) {
    std::optional<bool> value;
    table.value(key, Form::flag, [&](const std::string& text) { value = specs::parse_flag(text); });
    return value;
}

std::optional<std::string> read_text(TomlTable& table, const std::string& key) {
    std::optional<std::string> value;
    table.value(key, Form::text, [&](const std::string& text) { value = specs::trim(text); });
    return value;
}

std::optional<std::size_t> read_choice(TomlTable& table, const std::string& key,
                                       const std::vector<std::string>& choices) {
    std::optional<std::size_t> index;
    table.value(key, Form::text, [&](const std::string& text) {
        const auto found =
            std::ranges::find_if(choices, [&](const std::string& name) { return specs::same_name(name, text); });
        if (found == choices.end()) {
            throw specs::Error(
                tr("It cannot be {}. Choose {}.", specs::in_quotes(text), specs::list_or(verbatim(choices))));
        }
        index = found - choices.begin();
    });
    return index;
}

std::optional<int> read_whole(TomlTable& table, const std::string& key, int least, int most) {
    std::optional<int> value;
    table.value(key, Form::number,
                [&](const std::string& text) { value = specs::parse_whole_number(text, least, most); });
    return value;
}

}  // namespace station
