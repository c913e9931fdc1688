// With Query, SQLite's C interface as classes that throw. Only db/ uses them.
#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "db/sqlite/value.hpp"
#include "specs/support/error.hpp"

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

    std::unique_ptr<Connection> temporary_copy();

    void use_write_ahead_log();
    bool has_log() const;
    void keep_log_on_closing();  ///< so that closing writes nothing to the file
    bool read_only() const;
    bool in_transaction() const;
    const std::filesystem::path& file() const { return file_; }

private:
    friend class Query;

    struct Prepared {
        sqlite3_stmt* statement = nullptr;
        std::vector<std::string> columns;
        std::unordered_map<std::string_view, int> places;  ///< of those names
    };

    /// The one place where a result code becomes an error with its cause and remedy.
    [[noreturn]] void fail(int code) const;
    void check(int code) const;

    std::filesystem::path file_;
    std::chrono::milliseconds patience_;
    sqlite3* handle_ = nullptr;
    std::multimap<std::string, Prepared> idle_;  ///< statements that no Query is using, by their SQL
};

}  // namespace db
