#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "db/sqlite/connection.hpp"
#include "db/sqlite/value.hpp"
#include "specs/support/error.hpp"

namespace db {

/// A statement with values for its question marks, and the row that it stands at.
class Query {
public:
    Query(Connection& connection, const std::string& sql, std::vector<Value> values = {});
    ~Query();
    Query(const Query&) = delete;
    Query& operator=(const Query&) = delete;

    bool next();

    bool is_null(std::string_view column) const;
    std::int64_t integer(std::string_view column) const;
    int count(std::string_view column) const { return static_cast<int>(integer(column)); }
    bool flag(std::string_view column) const { return integer(column) != 0; }
    double real(std::string_view column) const;
    std::string text(std::string_view column) const;  ///< empty for null
    Blob blob(std::string_view column) const;
    Time time(std::string_view column) const { return time_from_iso(view(column)); }
    std::optional<Time> time_if_any(std::string_view column) const {
        return is_null(column) ? std::nullopt : std::optional(time(column));
    }
    Row row() const;

    /// A sentence with its code, from a whole row of a ledger. One that was stored without a code is verbatim.
    Text words(std::string_view column) const { return coded(column, 0, text(column)); }

    /// The same for one of several sentences in a column, by its place in Value::words.
    Text coded(std::string_view column, std::size_t index, std::string english) const;

    /// The one of `all` whose name_of() the column holds.
    template <typename Enum>
    Enum named(std::string_view column, const std::vector<Enum>& all) const {
        const std::string_view name = view(column);
        for (const Enum candidate : all) {
            if (name_of(candidate) == name) {
                return candidate;
            }
        }
        throw specs::Error(tr("The database holds the unknown {} \"{}\". Run `lcdqc db check`.", column, name));
    }

private:
    friend class Connection;

    std::string_view view(std::string_view column) const;  ///< until the next row
    int index_of(std::string_view column) const;
    void bind(int place, const Value& value);
    void give_back();

    Connection& connection_;
    std::vector<Value> values_;  ///< SQLite reads them in place
    std::multimap<std::string, Connection::Prepared>::node_type prepared_;
    sqlite3_stmt* statement_ = nullptr;
};

/// A WHERE clause, built from the fields of a filter that are set.
struct Conditions {
    std::string sql = "1";
    std::vector<Value> values;

    /// Does nothing for a null value.
    void add(std::string_view condition, Value value);
};

}  // namespace db
