// SQLite's C interface as two classes that throw. Only db/ uses them.
#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "db/sqlite/value.hpp"
#include "specs/error.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace db {

class Connection {
public:
    /// Makes the file if there is none. An empty path gives a temporary database.
    Connection(std::filesystem::path file, std::chrono::milliseconds patience);
    ~Connection();
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    void run_script(const std::string& sql);
    void run(const std::string& sql, std::vector<Value> values = {});
    std::int64_t integer(const std::string& sql, std::vector<Value> values = {});  ///< 0 when there is no row

    void use_write_ahead_log();
    void keep_log_on_closing();  ///< so that closing writes nothing to the file
    bool read_only() const;
    bool in_transaction() const;
    const std::filesystem::path& file() const { return file_; }

private:
    friend class Query;

    struct Prepared {
        sqlite3_stmt* statement = nullptr;
        std::vector<std::string> columns;
    };

    /// The one place where a result code becomes an error with its cause and remedy.
    [[noreturn]] void fail(int code) const;
    void check(int code) const;

    std::filesystem::path file_;
    std::chrono::milliseconds patience_;
    sqlite3* handle_ = nullptr;
    std::multimap<std::string, Prepared> idle_;  ///< statements that no Query is using, by their SQL
};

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
    Time time(std::string_view column) const { return time_from_iso(text(column)); }
    Row row() const;

    /// The one of `all` whose name_of() the column holds.
    template <typename Enum>
    Enum named(std::string_view column, const std::vector<Enum>& all) const {
        const std::string name = text(column);
        for (const Enum candidate : all) {
            if (name_of(candidate) == name) {
                return candidate;
            }
        }
        throw specs::Error("The database holds the unknown " + std::string(column) + " \"" + name +
                           "\". Run `lcdqc db check`.");
    }

private:
    friend class Connection;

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
