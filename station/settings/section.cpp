#include "station/settings/section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "specs/input/text.hpp"

namespace station {
namespace {

std::optional<int> whole_in(const toml::node& node, int least, int most) {
    const std::optional<std::int64_t> value = node.is_number() ? node.value<std::int64_t>() : std::nullopt;
    return value && least <= *value && *value <= most ? std::optional<int>(*value) : std::nullopt;
}

std::vector<const toml::node*> items_of(const toml::node* node) {
    std::vector<const toml::node*> items;
    if (node != nullptr && node->is_array()) {
        for (const toml::node& item : *node->as_array()) {
            items.push_back(&item);
        }
    } else if (node != nullptr) {
        items.push_back(node);
    }
    return items;
}

}  // namespace

Section::Section(const toml::table* table, std::string name, std::vector<std::string>& mistakes)
    : table_(table), name_(std::move(name)), mistakes_(mistakes) {}

const toml::node* Section::take(std::string_view key) {
    known_.emplace_back(key);
    return table_ != nullptr ? table_->get(key) : nullptr;
}

std::string Section::path_of(std::string_view key) const {
    return fmt::format("{}{}{}", name_, name_.empty() ? "" : ".", key);
}

void Section::complain(std::string_view key, const std::string& what) {
    const toml::node* place = has(key) ? table_->get(key) : table_;
    const std::string line = place != nullptr ? fmt::format("line {}: ", place->source().begin.line) : "";
    mistakes_.push_back(fmt::format("{}{} {}.", line, path_of(key), what));
}

void Section::require(std::string_view key, std::string_view example) {
    if (!has(key)) {
        complain(key, fmt::format("is missing. Add it under [{}], such as {} = {}", name_, key, example));
    }
}

std::optional<bool> Section::flag(std::string_view key) {
    const toml::node* node = take(key);
    if (node != nullptr && !node->is_boolean()) {
        complain(key, "must be true or false, without quotes");
    }
    return node != nullptr ? node->value_exact<bool>() : std::nullopt;
}

std::optional<std::string> Section::text(std::string_view key) {
    const toml::node* node = take(key);
    if (node == nullptr) {
        return std::nullopt;
    }
    if (!node->is_string()) {
        complain(key, "must be text in quotes");
        return std::nullopt;
    }
    return specs::trim(node->as_string()->get());
}

std::optional<double> Section::number(std::string_view key, double least, double most) {
    const toml::node* node = take(key);
    const std::optional<double> value = node != nullptr && node->is_number() ? node->value<double>() : std::nullopt;
    if (node != nullptr && !(value && least <= *value && *value <= most)) {
        complain(key, fmt::format("must be a number from {:g} to {:g}, without quotes or a unit", least, most));
        return std::nullopt;
    }
    return value;
}

std::optional<int> Section::whole(std::string_view key, int least, int most) {
    const toml::node* node = take(key);
    const std::optional<int> value = node != nullptr ? whole_in(*node, least, most) : std::nullopt;
    if (node != nullptr && !value) {
        complain(key, fmt::format("must be a whole number from {} to {}, without quotes", least, most));
    }
    return value;
}

std::optional<std::size_t> Section::choice(std::string_view key, const std::vector<std::string>& choices) {
    const std::optional<std::string> given = text(key);
    if (!given) {
        return std::nullopt;
    }
    const auto found =
        std::ranges::find_if(choices, [&](const std::string& name) { return specs::same_name(name, *given); });
    if (found == choices.end()) {
        complain(key,
                 fmt::format("cannot be {}. Choose {}", specs::in_quotes(*given), specs::join_words(choices, "or")));
        return std::nullopt;
    }
    return found - choices.begin();
}

std::vector<std::string> Section::texts(std::string_view key) {
    std::vector<std::string> values;
    for (const toml::node* item : items_of(take(key))) {
        if (!item->is_string()) {
            complain(key, "must be a list of texts in quotes");
            return {};
        }
        values.push_back(specs::trim(item->as_string()->get()));
    }
    return values;
}

std::vector<int> Section::wholes(std::string_view key, int least, int most) {
    std::vector<int> values;
    for (const toml::node* item : items_of(take(key))) {
        const std::optional<int> value = whole_in(*item, least, most);
        if (!value) {
            complain(key, fmt::format("must be a list of whole numbers from {} to {}", least, most));
            return {};
        }
        values.push_back(*value);
    }
    return values;
}

Section Section::section(std::string_view key) {
    const toml::node* node = take(key);
    if (node != nullptr && !node->is_table()) {
        complain(key, fmt::format("must be a section: [{}]", path_of(key)));
    }
    return {node != nullptr ? node->as_table() : nullptr, path_of(key), mistakes_};
}

void Section::finish() {
    if (table_ == nullptr) {
        return;
    }
    for (const auto& entry : *table_) {
        if (std::ranges::find(known_, entry.first.str()) == known_.end()) {
            complain(entry.first.str(), fmt::format("is not a setting here. There are {}", specs::join_words(known_)));
        }
    }
}

}  // namespace station
