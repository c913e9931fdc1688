#include "db/sqlite/query.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>

#include "db/sqlite/connection.hpp"
#include "db/sqlite/wordings.hpp"

namespace db {

Query::Query(Connection& connection, const std::string& sql, std::vector<Value> values)
    : connection_(connection), values_(std::move(values)) {
    auto found = connection.idle_.find(sql);
    if (found == connection.idle_.end()) {
        Connection::Prepared fresh;
        connection.check(sqlite3_prepare_v2(connection.handle_, sql.c_str(), -1, &fresh.statement, nullptr));
        for (int column = 0; column < sqlite3_column_count(fresh.statement); ++column) {
            fresh.columns.emplace_back(sqlite3_column_name(fresh.statement, column));
        }
        found = connection.idle_.emplace(sql, std::move(fresh));
        Connection::Prepared& kept = found->second;
        for (std::size_t column = 0; column < kept.columns.size(); ++column) {
            kept.places.emplace(kept.columns[column], column);
        }
    }
    prepared_ = connection.idle_.extract(found);
    statement_ = prepared_.mapped().statement;
    try {
        int place = 0;
        for (const Value& value : values_) {
            bind(++place, value);
        }
    } catch (...) {
        give_back();
        throw;
    }
}

Query::~Query() {
    give_back();
}

void Query::give_back() {
    sqlite3_reset(statement_);
    sqlite3_clear_bindings(statement_);
    connection_.idle_.insert(std::move(prepared_));
}

void Query::bind(int place, const Value& value) {
    int code = SQLITE_OK;
    if (const auto* whole = std::get_if<std::int64_t>(&value.held)) {
        code = sqlite3_bind_int64(statement_, place, *whole);
    } else if (const auto* number = std::get_if<double>(&value.held)) {
        code = sqlite3_bind_double(statement_, place, *number);
    } else if (const auto* words = std::get_if<std::string>(&value.held)) {
        code = sqlite3_bind_text64(statement_, place, words->data(), words->size(), nullptr, SQLITE_UTF8);
    } else if (const auto* bytes = std::get_if<Blob>(&value.held)) {
        code = sqlite3_bind_blob64(statement_, place, bytes->data(), bytes->size(), nullptr);
    }
    connection_.check(code);
}

bool Query::next() {
    const int code = sqlite3_step(statement_);
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        connection_.fail(code);
    }
    return code == SQLITE_ROW;
}

int Query::index_of(std::string_view column) const {
    const auto& places = prepared_.mapped().places;
    const auto found = places.find(column);
    if (found == places.end()) {
        throw std::logic_error(fmt::format("no column {} in {}", column, prepared_.key()));
    }
    return found->second;
}

bool Query::is_null(std::string_view column) const {
    return sqlite3_column_type(statement_, index_of(column)) == SQLITE_NULL;
}

std::int64_t Query::integer(std::string_view column) const {
    return sqlite3_column_int64(statement_, index_of(column));
}

double Query::real(std::string_view column) const {
    return sqlite3_column_double(statement_, index_of(column));
}

std::string Query::text(std::string_view column) const {
    return std::string(view(column));
}

std::string_view Query::view(std::string_view column) const {
    const int index = index_of(column);
    const auto* first = reinterpret_cast<const char*>(sqlite3_column_text(statement_, index));
    return {first, static_cast<std::size_t>(sqlite3_column_bytes(statement_, index))};
}

Text Query::coded(std::string_view column, std::size_t index, std::string english) const {
    return with_stored_code(connection_, integer("seal"), column, index, std::move(english));
}

Blob Query::blob(std::string_view column) const {
    const int index = index_of(column);
    const auto* first = static_cast<const std::uint8_t*>(sqlite3_column_blob(statement_, index));
    return {first, first + sqlite3_column_bytes(statement_, index)};
}

Row Query::row() const {
    Row fields;
    for (const std::string& column : prepared_.mapped().columns) {
        switch (sqlite3_column_type(statement_, static_cast<int>(fields.size()))) {
            case SQLITE_INTEGER:
                fields.push_back({column, integer(column)});
                break;
            case SQLITE_FLOAT:
                fields.push_back({column, real(column)});
                break;
            case SQLITE_TEXT:
                fields.push_back({column, text(column)});
                break;
            case SQLITE_BLOB:
                fields.push_back({column, blob(column)});
                break;
            default:
                fields.push_back({column, {}});
        }
    }
    return fields;
}

void Conditions::add(std::string_view condition, Value value) {
    if (!value.is_null()) {
        sql += fmt::format(" AND {}", condition);
        values.push_back(std::move(value));
    }
}

}  // namespace db
