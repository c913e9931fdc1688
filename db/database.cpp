#include "db/database.hpp"

#include <fmt/core.h>

#include "db/names.hpp"
#include "db/origin.hpp"
#include "db/sqlite/query.hpp"
#include "db/sqlite/schema.hpp"
#include "specs/support/system_message.hpp"

namespace db {
namespace {

/// Absolute, so that SQLite takes no name such as ":memory:" for a database that vanishes.
std::filesystem::path prepared_path(const std::filesystem::path& file, bool create) {
    if (file.empty()) {
        throw specs::Error(tr("The database's name is empty. Give --db a file, or leave it out."));
    }
    std::filesystem::path path = std::filesystem::absolute(file);
    std::error_code problem;
    const std::filesystem::file_status status = std::filesystem::status(path, problem);
    if (std::filesystem::is_directory(status) || !path.has_filename()) {
        throw specs::Error(tr("{} is a folder, not a database. Give --db a file, such as {}.", path.string(),
                              (path / "lcdqc.db").string()));
    }
    if (std::filesystem::exists(status)) {
        if (!std::filesystem::is_regular_file(status)) {
            throw specs::Error(tr("{} is not a file, so no database can be kept in it.", path.string()));
        }
        return path;
    }
    if (!create) {
        throw specs::Error(tr("There is no database at {}. Check the name given to --db.", path.string()));
    }
    std::filesystem::create_directories(path.parent_path(), problem);
    if (problem) {
        throw specs::Error(tr("The folder of the database {} cannot be made ({}). Choose another with --db.",
                              path.string(), specs::system_message(problem.value())));
    }
    return path;
}

}  // namespace

Database::Database(const std::filesystem::path& file) : Database(file, Options{}) {}

Database::Database(const std::filesystem::path& file, Options options)
    : path_(prepared_path(file, options.create)),
      station_(options.station.empty() ? host_name() : clean_name(options.station, tr("The station's name"))) {
    const bool is_new = !std::filesystem::exists(path_);
    connection_ = std::make_unique<Connection>(path_, options.patience);
    if (!options.only_read || is_new) {
        migrate(*connection_);
        return;
    }
    if (connection_->has_log()) {
        connection_->keep_log_on_closing();
    }
    if (!is_up_to_date(*connection_)) {
        connection_ = connection_->temporary_copy();
        migrate(*connection_);
    }
    connection_->run_script("PRAGMA query_only = ON");
}

Database::Database(Database&&) noexcept = default;
Database& Database::operator=(Database&&) noexcept = default;
Database::~Database() = default;

std::string Database::file_id() {
    Query row(*connection_, "SELECT id FROM identity");
    row.next();
    return row.text("id");
}

std::string Database::last_station() {
    Query row(*connection_,
              "SELECT coalesce((SELECT station FROM results WHERE received IS NULL ORDER BY seq DESC LIMIT 1), "
              "(SELECT station FROM lots WHERE NOT received ORDER BY seq DESC LIMIT 1)) AS station");
    row.next();
    return row.text("station");
}

void Database::require_writable() {
    const Transaction never_committed(*this);
    connection_->run("UPDATE identity SET id = id");
}

Transaction::Transaction(Database& database, Mode mode) : Transaction(database.connection(), mode) {}

Transaction::Transaction(Connection& connection, Mode mode)
    : connection_(connection), nested_(connection_.in_transaction()) {
    // A writer takes the lock at once: one that began by reading could not wait for it.
    connection_.run(nested_ ? "SAVEPOINT nested" : mode == Mode::write ? "BEGIN IMMEDIATE" : "BEGIN");
}

Transaction::~Transaction() {
    // After a full disk SQLite has rolled back by itself.
    if (open_ && connection_.in_transaction()) {
        try {
            connection_.run_script(nested_ ? "ROLLBACK TO nested; RELEASE nested" : "ROLLBACK");
        } catch (const specs::Error&) {
            // Nothing was committed, and the error that led here is the one to report.
        }
    }
}

void Transaction::commit() {
    connection_.run(nested_ ? "RELEASE nested" : "COMMIT");
    open_ = false;
}

}  // namespace db
