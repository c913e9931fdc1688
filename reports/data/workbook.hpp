// Tables of typed values, and the files that spreadsheets open.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "db/time.hpp"
#include "reports/languages.hpp"

namespace reports {

/// What one cell holds. Text is never taken for anything else.
struct Value {
    Value() = default;
    Value(Text text) : held(std::move(text)) {}
    Value(const std::string& text) : held(Text(text)) {}
    Value(const char* unmarked) = delete;
    Value(bool yes) : held(yes ? tr("yes") : tr("no")) {}
    Value(db::Time time) : held(time) {}

    template <typename Number>
    requires std::is_arithmetic_v<Number> Value(Number number) : held(static_cast<double>(number)) {}

    template <typename T>
    Value(const std::optional<T>& value) : Value(value ? Value(*value) : Value()) {}

    std::variant<std::monostate, Text, double, db::Time> held;
};

struct Sheet {
    Text name;
    std::vector<Text> columns;
    std::vector<std::vector<Value>> rows;

    /// Those that came after the first release. In CSV they follow "Simulated", so that no column has moved.
    std::vector<Text> added_columns;

    std::vector<Text> all_columns() const {
        std::vector<Text> all = columns;
        all.insert(all.end(), added_columns.begin(), added_columns.end());
        return all;
    }
};

struct Workbook {
    Text title;
    bool simulated = false;
    std::vector<Sheet> sheets;
    std::size_t main_sheet = 0;  ///< the one that a CSV file holds
};

/// Each sheet has a title row, a row of column names and then its rows. Throws specs::Error.
std::string xlsx_of(const Workbook& workbook, Languages languages = {});

/// UTF-8 with a byte-order mark and CRLF, as Excel expects, with a column that says whether it is simulated.
std::string csv_of(const Workbook& workbook, Languages languages = {});

}  // namespace reports
