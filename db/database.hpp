#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>

#include "specs/support/error.hpp"

namespace db {

class Connection;

/// Trying again later may well work.
class PassingTrouble : public specs::Error {
public:
    using specs::Error::Error;
};

/// One connection to a station's records. Use it from one thread at a time; any number of threads and programs may
/// each have their own. Every function that takes one throws specs::Error when the file is locked, full or damaged.
class Database {
public:
    struct Options {
        std::string station;                        ///< written into each new record; the host's name when empty
        std::chrono::milliseconds patience{5'000};  ///< how long to wait for another writer
        bool create = true;                         ///< false refuses a file that does not exist
        bool only_read = false;  ///< a file that exists is not changed; of an older one, a temporary copy is read
    };

    /// Makes the file and its folder if need be, and brings an older one up to date. A newer one is left untouched.
    explicit Database(const std::filesystem::path& file);
    Database(const std::filesystem::path& file, Options options);
    Database(Database&&) noexcept;
    Database& operator=(Database&&) noexcept;
    ~Database();

    const std::filesystem::path& path() const { return path_; }
    const std::string& station() const { return station_; }

    /// What the plant's server knows this file by. A backup has the same.
    std::string file_id();

    /// The station that this file's latest test or lot was recorded at; empty when it has none.
    std::string last_station();

    /// Throws now what recording would throw later, so that no module is tested in vain.
    void require_writable();

    Connection& connection() { return *connection_; }

private:
    std::filesystem::path path_;
    std::string station_;
    std::unique_ptr<Connection> connection_;
};

/// All that is written between construction and commit() is on the disk afterwards, or none of it is. They may nest.
class Transaction {
public:
    enum class Mode { write, read };  ///< `read` sees one state of the records and holds up no writer

    explicit Transaction(Database& database, Mode mode = Mode::write);
    explicit Transaction(Connection& connection, Mode mode = Mode::write);
    ~Transaction();
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;

    void commit();

private:
    Connection& connection_;
    bool nested_;
    bool open_ = true;
};

/// For the `limit` of a search.
constexpr int no_limit = -1;

}  // namespace db
