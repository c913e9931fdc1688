#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "db/time.hpp"
#include "specs/language/text.hpp"

namespace db {

using Blob = std::vector<std::uint8_t>;

/// What one column of one row holds.
struct Value {
    std::variant<std::monostate, std::int64_t, double, std::string, Blob> held;
    std::vector<Text> words;  ///< the sentences in it, whose codes append() stores too

    Value() = default;
    template <std::integral Integer>
    Value(Integer number) : held(static_cast<std::int64_t>(number)) {}
    Value(double number) : held(number + 0.0) {}  // SQLite keeps no negative zero
    Value(std::string text) : held(std::move(text)) {}
    Value(std::string_view text) : held(std::string(text)) {}
    Value(const char* text) : held(std::string(text)) {}
    Value(const Text& text) : held(text.english()), words{text} {}
    Value(Blob bytes) : held(std::move(bytes)) {}
    Value(Time time) : held(iso_text(time)) {}
    template <typename T>
    Value(const std::optional<T>& maybe) : Value(maybe ? Value(*maybe) : Value()) {}

    bool is_null() const { return held.index() == 0; }
};

inline Value null_if_empty(const std::string& text) {
    return text.empty() ? Value() : Value(text);
}

inline Value null_if_empty(const Text& text) {
    return text.empty() ? Value() : Value(text);
}

/// An enumerator by its name, or null.
template <typename Enum>
Value name_or_null(const std::optional<Enum>& maybe) {
    return maybe ? Value(name_of(*maybe)) : Value();
}

struct Field {
    std::string column;
    Value value;
};

using Row = std::vector<Field>;

inline const Value& value_in(const Row& row, std::string_view column) {
    for (const Field& field : row) {
        if (field.column == column) {
            return field.value;
        }
    }
    throw std::out_of_range("no column " + std::string(column));
}

inline std::int64_t integer_in(const Row& row, std::string_view column) {
    return std::get<std::int64_t>(value_in(row, column).held);
}

}  // namespace db
