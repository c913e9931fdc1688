#include "db/sqlite/wordings.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <unordered_map>
#include <vector>

#include "db/sqlite/query.hpp"
#include "specs/language/code_json.hpp"

namespace db {
namespace {

/// The codes of one row, in Texts that lack their English.
using CodesByColumn = std::map<std::string, std::vector<Text>, std::less<>>;

CodesByColumn parse_codes(const std::string& stored) {
    CodesByColumn by_column;
    const nlohmann::json all = nlohmann::json::parse(stored, nullptr, false);
    if (!all.is_object()) {
        return by_column;  // the record still reads in English, and `db check` reports the damage
    }
    for (const auto& column : all.items()) {
        for (const nlohmann::json& code : column.value()) {
            by_column[column.key()].push_back(specs::text_from_code("", code));
        }
    }
    return by_column;
}

/// Null for a row that has no codes. It is valid until the next call.
const CodesByColumn* codes_of(Connection& connection, std::int64_t seal) {
    constexpr std::size_t most_kept = 256;
    thread_local std::unordered_map<std::string, CodesByColumn> parsed;  // most lots have the very same sentences
    static const std::string sql = "SELECT codes FROM wordings WHERE id = ?";
    Query row(connection, sql, {seal});
    if (!row.next()) {
        return nullptr;
    }
    const std::string stored = row.text("codes");
    auto found = parsed.find(stored);
    if (found == parsed.end()) {
        if (parsed.size() >= most_kept) {
            parsed.clear();
        }
        found = parsed.emplace(stored, parse_codes(stored)).first;
    }
    return &found->second;
}

}  // namespace

std::optional<Row> wording_row(std::string_view ledger, std::int64_t seal, const Row& row) {
    nlohmann::json codes;
    for (const Field& field : row) {
        if (std::ranges::any_of(field.value.words, &Text::code)) {
            for (const Text& words : field.value.words) {
                codes[field.column].push_back(specs::code_to_json(words));
            }
        }
    }
    if (codes.is_null()) {
        return std::nullopt;
    }
    return Row{{"id", seal},
               {"ledger", ledger},
               {"codes", codes.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)}};
}

Text with_stored_code(Connection& connection, std::int64_t seal, std::string_view column, std::size_t index,
                      std::string english) {
    if (const CodesByColumn* codes = english.empty() ? nullptr : codes_of(connection, seal)) {
        const auto found = codes->find(column);
        if (found != codes->end() && index < found->second.size() && found->second[index].code() != nullptr) {
            return {std::move(english), *found->second[index].code()};
        }
    }
    return english;
}

}  // namespace db
