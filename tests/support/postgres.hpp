#pragma once

#include <memory>
#include <string>

#include "tests/support/program.hpp"

namespace tests {

/// Debian's PostgreSQL in a scratch folder, on a Unix socket of its own and no TCP port. Started by root, it runs as
/// `nobody`. It ends with the test program, however that ends.
class Postgres {
public:
    /// One for the whole test program, since making one takes a second. It is running.
    static Postgres& shared();

    ~Postgres();
    Postgres(const Postgres&) = delete;
    Postgres& operator=(const Postgres&) = delete;

    /// Makes an empty database, and returns its libpq connection string.
    std::string new_database();

    void start();
    void crash();  ///< stops at once, as in a power cut: the next start has to recover

private:
    Postgres();

    std::string address_of(const std::string& database) const;

    ScratchFolder folder_;
    std::unique_ptr<Process> server_;
    int databases_ = 0;
};

}  // namespace tests
