#include "specs/part.hpp"

#include <algorithm>

#include "specs/support/strings.hpp"

namespace specs {
namespace {

template <typename Item>
const Item* find_named(const std::vector<Item>& items, std::string_view name) {
    const auto found = std::ranges::find_if(items, [&](const Item& item) { return same_name(item.name, name); });
    return found == items.end() ? nullptr : &*found;
}

}  // namespace

bool Part::lights_from_logic() const {
    return display.backlit && controller.bus == Interface::i2c && std::ranges::count(pinout, "A") == 0;
}

bool Part::makes_own_drive_voltage() const {
    return std::ranges::count(pinout, "V0") == 0 && limit_for(Quantity::drive_voltage) == nullptr;
}

const Limit* Part::limit_for(Quantity quantity) const {
    const auto found = std::ranges::find(limits, quantity, &Limit::quantity);
    return found == limits.end() ? nullptr : &*found;
}

const Table* Part::table_named(std::string_view name) const {
    return find_named(tables, name);
}

const OperatorCheck* Part::check_named(std::string_view name) const {
    return find_named(checks, name);
}

bool Part::has_critical_class() const {
    const auto any_in = [](const auto& items) {
        return std::ranges::any_of(items, [](const auto& item) { return item.severity == Severity::critical; });
    };
    return any_in(limits) || any_in(tables) || any_in(dot_tables) || any_in(group_rules) || any_in(checks);
}

void rename_in_references(Part& part, const std::string& old_name, const std::string& new_name) {
    const auto follow = [&](std::string& reference) {
        reference = same_name(reference, old_name) ? new_name : reference;
    };
    for (Table& table : part.tables) {
        std::ranges::for_each(table.rows, follow, &Row::judge_as);
    }
    for (GroupRule& rule : part.group_rules) {
        std::ranges::for_each(rule.tables, follow);
    }
}

std::string_view name_of(Polarity polarity) {
    return polarity == Polarity::positive ? "positive" : "negative";
}

Text label_of(Polarity polarity) {
    constexpr std::array labels{phrase_in("polarity", "positive"), phrase_in("polarity", "negative")};
    return labels.at(static_cast<std::size_t>(polarity));
}

}  // namespace specs
