#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "db/sqlite/value.hpp"

struct pg_conn;

namespace db {

/// The server could not be reached, or the talk with it broke off. Trying again may well work.
class ServerUnreachable : public PassingTrouble {
public:
    using PassingTrouble::PassingTrouble;
};

struct ServerOptions {
    /// A libpq connection string or URI, without a password. What it leaves out, libpq takes from PGSERVICE, PGHOST,
    /// ~/.pgpass and the like.
    std::string address;
    std::chrono::milliseconds patience{60'000};  ///< for a server that has gone silent
    std::function<bool()> stop_asked;            ///< polled while waiting; true breaks the talk off
};

/// One connection to the plant's PostgreSQL server.
class Server {
public:
    explicit Server(ServerOptions options);
    ~Server();
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;

    /// One statement, with values for $1, $2, ... Its rows come in the types that SQLite keeps.
    std::vector<Row> run(const std::string& sql, const std::vector<Value>& values = {});
    void run_script(const std::string& sql);

private:
    void wait_for(short events) const;
    std::vector<Row> answer(int sent);
    [[noreturn]] void broke_off(const std::string& cause) const;

    ServerOptions options_;
    pg_conn* handle_ = nullptr;
};

}  // namespace db
