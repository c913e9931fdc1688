// One of a few named values, as people type it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "specs/language/text.hpp"

namespace specs {

/// Equal but for letter case, width, and spaces or hyphens in place of underscores.
bool spells_name(std::string_view typed, std::string_view name);

[[noreturn]] void refuse_choice(std::string_view typed, const Text& what, const std::vector<std::string>& names);

template <typename Value>
std::vector<std::string> names_of(const std::vector<Value>& values) {
    std::vector<std::string> names;
    for (const Value value : values) {
        names.emplace_back(name_of(value));
    }
    return names;
}

/// The one of `values` whose name_of() was typed. Throws Error, saying that it is not `what`: tr("a disposition").
template <typename Value>
Value parse_choice(std::string_view typed, const Text& what, const std::vector<Value>& values) {
    for (const Value value : values) {
        if (spells_name(typed, name_of(value))) {
            return value;
        }
    }
    refuse_choice(typed, what, names_of(values));
}

}  // namespace specs
