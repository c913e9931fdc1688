#include "db/sqlite/connection.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <stdexcept>
#include <thread>

#include "db/database.hpp"
#include "db/sqlite/query.hpp"
#include "specs/support/system_message.hpp"

namespace db {
namespace {

/// SQLite hands back the schema's own refusals as text. They are keys here, since a released schema never changes.
Text trigger_message(const std::string& said) {
    constexpr std::array known{phrase("the lot is closed"), phrase("simulated and real results never share a lot"),
                               phrase("the result was judged by another part or spec revision than its lot"),
                               phrase("results by eye and by camera never share a lot")};
    const auto* const found = std::ranges::find(known, said, &Phrase::id);
    return found == known.end() ? Text(said) : Text(*found);
}

}  // namespace

Connection::Connection(std::filesystem::path file, std::chrono::milliseconds patience)
    : file_(std::move(file)), patience_(patience) {
    try {
        check(sqlite3_open_v2(file_.c_str(), &handle_, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                              nullptr));
    } catch (...) {
        sqlite3_close(handle_);
        throw;
    }
    sqlite3_busy_timeout(handle_, static_cast<int>(patience.count()));
}

Connection::~Connection() {
    for (const auto& [sql, prepared] : idle_) {
        sqlite3_finalize(prepared.statement);
    }
    sqlite3_close(handle_);
}

void Connection::fail(int code) const {
    const std::string file = file_.string();
    const std::string said = sqlite3_errmsg(handle_);
    const int cause = sqlite3_system_errno(handle_);
    const Text why = cause != 0 ? specs::system_message(cause) : Text(said);
    if (code == SQLITE_FULL || (code == SQLITE_IOERR && (cause == ENOSPC || cause == EDQUOT || cause == EFBIG))) {
        throw specs::Error(tr(
            "The disk is full, so nothing was added to the database {}. Earlier records are safe. Free some space and "
            "try again.",
            file));
    }
    switch (code) {
        case SQLITE_BUSY:
        case SQLITE_LOCKED:
            throw PassingTrouble(tr(
                "The database {} is locked by another program, and still was after {:g} s. Close that program (an SQL "
                "browser with unsaved changes, say) and try again.",
                file, static_cast<double>(patience_.count()) / 1000));
        case SQLITE_READONLY:
        case SQLITE_PERM:
            throw specs::Error(tr(
                "The database {} cannot be written. Give this user write permission on the file and on its folder, or "
                "choose another with --db.",
                file));
        case SQLITE_CANTOPEN:
            throw specs::Error(tr(
                "The database {} cannot be opened or made ({}). Check that this user has permission to write the file "
                "and its folder, or choose another with --db.",
                file, why));
        case SQLITE_NOTADB:
            throw specs::Error(tr("{} is not a database. Check the name given to --db.", file));
        case SQLITE_CORRUPT:
            throw specs::Error(tr("The database {} is damaged. Keep the file, and restore the latest backup.", file));
        case SQLITE_IOERR:
            throw specs::Error(
                tr("The disk that holds the database {} failed ({}). Check the disk and its free space, then run "
                   "`lcdqc db check`.",
                   file, why));
        case SQLITE_CONSTRAINT:
            throw specs::Error(tr("The database refused the change: {}.", trigger_message(said)));
        default:
            throw specs::Error(tr("The database {} cannot be used: {}. Run `lcdqc db check`.", file, said));
    }
}

void Connection::check(int code) const {
    if (code != SQLITE_OK) {
        fail(code);
    }
}

void Connection::run_script(const std::string& sql) {
    check(sqlite3_exec(handle_, sql.c_str(), nullptr, nullptr, nullptr));
}

void Connection::run(const std::string& sql, std::vector<Value> values) {
    Query query(*this, sql, std::move(values));
    while (query.next()) {
    }
}

std::int64_t Connection::integer(const std::string& sql, std::vector<Value> values) {
    Query query(*this, sql, std::move(values));
    return query.next() ? sqlite3_column_int64(query.statement_, 0) : 0;
}

std::unique_ptr<Connection> Connection::temporary_copy() {
    auto copy = std::make_unique<Connection>("", patience_);
    sqlite3_backup* backup = sqlite3_backup_init(copy->handle_, "main", handle_, "main");
    const int code = backup == nullptr ? sqlite3_errcode(copy->handle_) : sqlite3_backup_step(backup, -1);
    sqlite3_backup_finish(backup);
    check(code == SQLITE_DONE ? SQLITE_OK : code);
    return copy;
}

void Connection::use_write_ahead_log() {
    // SQLite does not wait by itself when two programs change a new file's mode at the same moment.
    const auto deadline = std::chrono::steady_clock::now() + patience_;
    const auto change = [this] {
        return sqlite3_exec(handle_, "PRAGMA journal_mode = WAL", nullptr, nullptr, nullptr);
    };
    int code = change();
    while (code == SQLITE_BUSY && std::chrono::steady_clock::now() < deadline) {
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
        code = change();
    }
    check(code);
}

bool Connection::has_log() const {
    std::error_code no_log;
    return std::filesystem::file_size(file_.string() + "-wal", no_log) > 0 && !no_log;
}

void Connection::keep_log_on_closing() {
    sqlite3_db_config(handle_, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

bool Connection::read_only() const {
    return sqlite3_db_readonly(handle_, "main") == 1;
}

bool Connection::in_transaction() const {
    return sqlite3_get_autocommit(handle_) == 0;
}

}  // namespace db
